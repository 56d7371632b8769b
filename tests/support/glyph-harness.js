import { beforeAll, expect } from 'vitest';
import { toleranceFor } from './arbitraries.js';
import { expectResult } from './compare.js';
import { reduceRows } from './model.js';
import { useHarness } from './page.js';

export function useGlyphHarness() {
  const tab = useHarness();
  beforeAll(() => tab.call(async () => void (pf.cramped = await pf.crampedEngine({ chunkRows: 64 }))));

  /** Checks a step against the rows that a model puts in each pixel. */
  tab.expectRows = async (input, step, view, table, pixels) => {
    const expected = reduceRows(
      table,
      pixels.map((rows) => rows.toSorted((a, b) => a - b)),
      step.agg,
    );
    expectResult(await tab.run(input, [step], view), expected, {
      ...toleranceFor(step.agg),
      absolute: 1e-13,
    });
  };

  /** Chunks of 64 primitives must give the very same bytes. */
  tab.expectSameInChunks = async (...args) => {
    expect(await tab.call((...given) => pf.cramped.run(...given), ...args)).toEqual(await tab.run(...args));
  };

  /** A grid as lines of text, top row first, with a dot where it is empty. */
  tab.sketch = async (input, step, view) => {
    const { width, height, data } = await tab.run(input, [step], view);
    const line = (row) =>
      Array.from(data.subarray(row * width, (row + 1) * width), (cell) => cell || '.').join('');
    return Array.from({ length: height }, (_, i) => line(height - 1 - i));
  };
  return tab;
}

/** A view in which pixel (i, j) spans i to i + 1 and j to j + 1. */
export const lattice = (width, height) => ({ width, height, xRange: [0, width], yRange: [0, height] });
