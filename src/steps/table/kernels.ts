// What `kde` and `kde2d` share: the samples of each group, and the points at which their Gaussians stand.
import type { Floats } from '../../core/table/numbers.js';
import { gather } from '../../core/table/row-map.js';
import type { Range } from '../../core/options/types.js';
import type { Reduction } from '../reductions/reductions.js';
import { widened } from './edges.js';
import type { Rows } from './rows.js';
import type { Checked } from '../../core/options/schema.js';
import type { estimateSchema } from './shared-options.js';
import { bandwidthFactor, sampleOf, type Sample } from './statistics.js';

/** In standard deviations. Beyond it, a Gaussian is below 2e-8 of its peak. */
export const REACH = 6;
/** Up to this many rows each have their own Gaussian. More are first counted into fine bins, by the backend. */
const MAX_UNBINNED = 50_000;

export type EstimateOptions = Checked<typeof estimateSchema>;

/** A group's sample, with the covariance of its Gaussians in place of its own. */
export type Estimate = Sample & { layer: number };

/** Without weights, each is 1. */
export interface Points {
  x: Floats;
  y: Floats;
  weights?: Floats;
}

export async function estimatesOf(rows: Rows, step: EstimateOptions, names: string[]): Promise<Estimate[]> {
  const [x, y = x] = names.map((name) => rows.values(name));
  const weights = step.weight === undefined ? undefined : rows.values(step.weight);
  const estimates: Estimate[] = [];
  for (const group of await rows.groups(step.by)) {
    const sample = await sampleOf(rows, group.rows, x, y, weights);
    const square = bandwidthFactor(step.bandwidth, sample, names.length) ** 2;
    const [xx, xy, yy] = [sample.xx, sample.xy, sample.yy].map((moment) => moment * square);
    estimates.push({ ...sample, layer: group.layer, xx, xy, yy });
  }
  return estimates;
}

/** The data's range, and `cut` bandwidths more each way. On a log scale it stays above 0. */
export function rangeAround(
  estimates: Estimate[],
  axis: 'x' | 'y',
  cut: number,
  minPositive?: number,
): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const estimate of estimates) {
    const margin = cut * Math.sqrt(axis === 'x' ? estimate.xx : estimate.yy) || 0;
    low = Math.min(low, estimate[`${axis}Range`][0] - margin);
    high = Math.max(high, estimate[`${axis}Range`][1] + margin);
  }
  if (minPositive !== undefined && low <= 0) low = minPositive;
  return widened(low <= high ? [low, high] : [1, 1], minPositive === undefined ? 'linear' : 'log');
}

/** Where there are points whose Gaussians reach into a range. It is empty if its ends are the wrong way round. */
export function reaching(estimates: Estimate[], axis: 'x' | 'y', [low, high]: Range): Range {
  const [from, to] = rangeAround(estimates, axis, 0);
  const widest = estimates.reduce((most, { xx, yy }) => Math.max(most, axis === 'x' ? xx : yy), 0);
  return [Math.max(from, low - REACH * Math.sqrt(widest)), Math.min(to, high + REACH * Math.sqrt(widest))];
}

export function pointsOf(
  rows: Rows,
  { rows: own }: Estimate,
  { weight }: EstimateOptions,
  names: string[],
): Points {
  const [x, y = x] = names.map((name) => gather(rows.values(name), own));
  return { x, y, weights: weight === undefined ? undefined : gather(rows.values(weight), own) };
}

/** The rows that count, and the reduction that adds up their weights. */
export function weighing(rows: Rows, { weight }: EstimateOptions): [Rows, Reduction] {
  return weight === undefined
    ? [rows, { type: 'count' }]
    : [rows.where({ ranges: { [weight]: [0, Number.MAX_VALUE] } }), { type: 'sum', column: weight }];
}

export const isLarge = (estimates: Estimate[]): boolean =>
  estimates.reduce((count, { rows }) => count + rows.length, 0) > MAX_UNBINNED;
