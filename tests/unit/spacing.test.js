import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Binning } from '../../src/core/binning.js';
import { fittedBins, spacingOf } from '../../src/core/spacing.js';
import { Numbers } from '../../src/core/table/numbers.js';
import { holds } from '../support/arbitraries.js';
import { seeded } from '../support/random.js';

const column = (length, valueAt, Type = Float64Array) =>
  new Numbers(Type.from({ length }, (_, i) => valueAt(i)));
const random = seeded(3);

test.each([
  ['whole numbers', column(1e5, () => Math.floor(random() * 2000) - 500), 1],
  ['tenths in float32', column(1e5, () => 900 + Math.floor(random() * 3000) / 10, Float32Array), 0.1],
  ['sums of tenths', column(300, (i) => (i % 2 ? i * 0.1 : (i - 1) * 0.1 + 0.1)), 0.1],
  ['thirds with three digits', column(500, (i) => Number((i / 3).toFixed(3))), 1 / 3],
  ['hours', column(5000, (i) => Date.UTC(2020, 0, 1, i)), 3_600_000],
  ['a lattice with gaps', column(65_536, (i) => (i % 7 ? 5 * (i % 256) : NaN)), 5],
])('%s have a step', (_, numbers, step) => {
  expect(spacingOf(numbers).step / step).toBeCloseTo(1, 4);
});

test.each([
  ['measurements', column(1e4, random)],
  ['months', column(120, (i) => Date.UTC(2000, i) + 3_600_000 * random())],
  ['a flag', column(100, (i) => i % 2)],
  ['nothing', column(0, random)],
])('%s have none', (_, numbers) => {
  expect(spacingOf(numbers)).toBeUndefined();
});

test('fitted bins cover the range, and each holds as many steps', () =>
  holds(
    200,
    fc.integer({ min: -500, max: 500 }),
    fc.integer({ min: 1, max: 9000 }),
    fc.integer({ min: 20, max: 900 }),
    fc.constantFrom(1, 0.1, 60_000),
    async (from, length, pixels, step) => {
      const range = [(from / 7) * step, ((from + length) / 7) * step];
      const fitted = fittedBins(range, pixels, { origin: 0, step });
      if (!fitted) return void expect(length / 7 / pixels).toBeGreaterThan(64);
      expect(fitted.range[0]).toBeLessThanOrEqual(range[0]);
      expect(fitted.range[1]).toBeGreaterThanOrEqual(range[1]);
      expect(fitted.bins).toBeLessThanOrEqual(pixels + 1);
      const binning = new Binning(fitted.bins, fitted.range, 'linear');
      const counts = new Array(fitted.bins).fill(0);
      for (let k = -200; k < 1600; k++) if (binning.binOf(k * step) >= 0) counts[binning.binOf(k * step)]++;
      expect(new Set(counts).size).toBe(1);
    },
  ));
