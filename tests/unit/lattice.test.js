import { describe, expect, test } from 'vitest';
import { Binning } from '../../src/core/binning.js';
import {
  binOfCell,
  cellOf,
  cellSize,
  edgeOf,
  isNearEdge,
  latticeAxis,
  levelFor,
  snapView,
  STRADDLES,
} from '../../src/core/lattice.js';
import { fromFraction, toFraction, TRANSFORMS } from '../../src/core/view.js';
import { seeded } from '../support/random.js';

const AXES = [
  ['units', [0, 1], 'linear'],
  ['whole numbers around 0', [-4096, 4096], 'linear'],
  ['times', [1.7e12, 1.7e12 + 3e10], 'linear'],
  ['tiny values', [1e-22, 5e-20], 'linear'],
  ['huge values', [-1e30, 3e31], 'linear'],
  ['decades', [1e-3, 1e6], 'log'],
  ['near 1 on a log axis', [0.99, 1.01], 'log'],
  ['latitudes', [-80, 84], 'mercator'],
  ['a city', [40.5, 41], 'mercator'],
];

/** Views from a little wider than the bulk to a thousandth of it, some reversed. */
function* viewsOf(bulk, scale, random) {
  for (let i = 0; i < 40; i++) {
    const length = 1.1 * 2 ** (-10 * random() ** 2);
    const start = random() * (1.1 - length) - 0.05;
    const range = [start, start + length].map((fraction) => fromFraction(fraction, bulk, scale));
    const yRange = random() < 0.3 ? range.toReversed() : range;
    const height = 1 + Math.floor(600 * random());
    yield { width: 1, height, xRange: [0, 1], yRange, xScale: 'linear', yScale: scale };
  }
}

describe.each(AXES)('a lattice of %s', (_, bulk, scale) => {
  const axis = latticeAxis(bulk, scale);
  const lattice = { x: latticeAxis([0, 1], 'linear'), y: axis };
  const { forward, inverse } = TRANSFORMS[scale];

  test('snaps a view to cells of about a pixel, which cover it', () => {
    for (const view of viewsOf(bulk, scale, seeded(1))) {
      const snapped = snapView(lattice, view);
      const [from, to] = snapped.yRange.map((value) => toFraction(value, view.yRange, scale));
      expect(from).toBeLessThanOrEqual(0);
      expect(to).toBeGreaterThanOrEqual(1);
      const pixelsInCell = ((to - from) * view.height) / snapped.height;
      expect(pixelsInCell).toBeGreaterThan(0.7);
      expect(pixelsInCell).toBeLessThan(1.42);
      expect(snapView(lattice, snapped)).toEqual(snapped);
    }
  });

  test("puts each cell in the snapped view's bin of its rows", () => {
    const random = seeded(2);
    for (const view of viewsOf(bulk, scale, random)) {
      const { height, yRange } = snapView(lattice, view);
      const binning = new Binning(height, yRange, scale);
      const level = levelFor(axis, yRange, height) + Math.floor(3 * random());
      const first = cellOf(axis, level, forward(binning.low)) - 2;
      const last = cellOf(axis, level, forward(binning.high)) + 2;
      const wrong = [];
      for (let cell = first; cell <= last; cell++) {
        if (binOfCell(axis, level, cell, binning) === STRADDLES) wrong.push({ cell });
        const distance = cellSize(axis, level) * 2 ** (-50 * random()) * (random() < 0.5 ? -1 : 1);
        const value = inverse(edgeOf(axis, level, cell) + distance);
        if (isNearEdge(axis, level, forward(value))) continue;
        const bin = binOfCell(axis, level, cellOf(axis, level, forward(value)), binning);
        if (bin !== binning.binOf(value)) wrong.push({ value, bin });
      }
      expect(wrong).toEqual([]);
    }
  });

  test('says which cells straddle the bins of another view', () => {
    const binning = new Binning(7, bulk, scale);
    const first = cellOf(axis, 8, forward(bulk[0])) - 2;
    const bins = Array.from({ length: 300 }, (_, i) => binOfCell(axis, 8, first + i, binning));
    expect(bins.filter((bin) => bin === STRADDLES)).toHaveLength(8);
  });
});

test('no round number is near an edge', () => {
  const axis = latticeAxis([-4096, 4096], 'linear');
  for (let value = -4096; value <= 4096; value += 0.25) expect(isNearEdge(axis, 24, value)).toBe(false);
});
