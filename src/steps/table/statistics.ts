// Ranges and weighted moments of some rows, found by scanning them on the host.
import { nextTo } from '../../core/floats.js';
import type { Floats } from '../../core/table/numbers.js';
import type { Range } from '../../core/options/types.js';
import { extentOf } from '../column-facts.js';
import type { Rows } from './rows.js';

/** The range of a column's finite values, or of those above 0. Undefined if there are none. */
export async function rangeOf(rows: Rows, name: string, positive = false): Promise<Range | undefined> {
  let { min: low, max: high } = await extentOf(rows.table, name, rows.op, rows.signal, positive);
  if (!rows.isWhole && rows.table.source && low <= high) {
    const rule = { column: name, edges: [low, nextTo(high, 1)] };
    const ends = await Promise.all(
      (['min', 'max'] as const).map((type) => rows.aggregateBins(rule, { type, column: name })),
    );
    [low, high] = ends.map(({ data }) => data[0]);
  } else if (!rows.isWhole && low <= high) {
    const values = rows.values(name);
    const kept = await rows.numbers();
    const floor = positive ? 0 : -Infinity;
    low = Infinity;
    high = -Infinity;
    await rows.loop(kept.length, (from, to) => {
      let least = low;
      let most = high;
      for (let i = from; i < to; i++) {
        const value = values[kept[i]];
        if (value < least && value > floor) least = value;
        if (value > most && value < Infinity) most = value;
      }
      low = least;
      high = most;
    });
  }
  return low <= high ? [low, high] : undefined;
}

/** Weighted points, with the moments that SciPy's `gaussian_kde` takes of them. */
export interface Sample {
  /** The rows whose coordinates are finite, and whose weight is finite and above 0. */
  rows: Uint32Array;
  totalWeight: number;
  /** Kish's effective sample size: (Σw)² / Σw². */
  effectiveCount: number;
  xRange: Range;
  yRange: Range;
  /** The covariance matrix. It is NaN for fewer than two rows. */
  xx: number;
  xy: number;
  yy: number;
}

export async function sampleOf(
  rows: Rows,
  given: Uint32Array,
  x: Floats,
  y: Floats,
  weights?: Floats,
): Promise<Sample> {
  const kept = new Uint32Array(given.length);
  // Σw and Σw², the weighted sums of x and y, and those of the products xx, xy and yy of their deviations.
  const sums = new Float64Array(7);
  const xRange: Range = [Infinity, -Infinity];
  const yRange: Range = [Infinity, -Infinity];
  let count = 0;
  await rows.loop(given.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const row = given[i];
      const weight = weights ? weights[row] : 1;
      if (!(weight > 0 && Number.isFinite(x[row] - x[row] + (y[row] - y[row]) + weight))) continue;
      kept[count++] = row;
      if (x[row] < xRange[0]) xRange[0] = x[row];
      if (x[row] > xRange[1]) xRange[1] = x[row];
      if (y[row] < yRange[0]) yRange[0] = y[row];
      if (y[row] > yRange[1]) yRange[1] = y[row];
      sums[0] += weight;
      sums[1] += weight * weight;
      // From the first row, so that a large offset such as a time's costs no digits.
      sums[2] += weight * (x[row] - x[kept[0]]);
      sums[3] += weight * (y[row] - y[kept[0]]);
    }
  });
  const [totalWeight, squares] = sums;
  const meanX = x[kept[0]] + sums[2] / totalWeight;
  const meanY = y[kept[0]] + sums[3] / totalWeight;
  await rows.loop(count, (from, to) => {
    for (let i = from; i < to; i++) {
      const weight = weights ? weights[kept[i]] : 1;
      const across = x[kept[i]] - meanX;
      const up = y[kept[i]] - meanY;
      sums[4] += weight * across * across;
      sums[5] += weight * across * up;
      sums[6] += weight * up * up;
    }
  });
  const [xx, xy, yy] = sums
    .subarray(4)
    .map((sum) => (count > 1 ? sum / (totalWeight - squares / totalWeight) : NaN));
  const effectiveCount = totalWeight ** 2 / squares;
  return { rows: kept.subarray(0, count), totalWeight, effectiveCount, xRange, yRange, xx, xy, yy };
}

/** What a sample's standard deviations are multiplied by. */
export function bandwidthFactor(
  rule: 'scott' | 'silverman' | number,
  { effectiveCount }: Sample,
  dimensions: number,
): number {
  if (typeof rule === 'number') return rule;
  return (effectiveCount * (rule === 'scott' ? 1 : (dimensions + 2) / 4)) ** (-1 / (dimensions + 4));
}

export const leastPositive = async (rows: Rows, name: string): Promise<number> =>
  (await rangeOf(rows, name, true))?.[0] ?? Infinity;
