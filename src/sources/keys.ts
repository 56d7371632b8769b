// What a source is asked: to reduce its rows into the cells that some keys span.
import type { Binning } from '../core/binning.js';
import type { Category } from '../core/table/categories.js';
import { nextTo } from '../core/floats.js';
import type { CheckedSelection } from '../core/selection.js';
import type { By, PlainReduction } from '../steps/reductions/reductions.js';

/** Bin i holds the values from `edges[i]` up to the next, and the last also its upper edge. */
export interface BinKey {
  column: string;
  edges: Float64Array;
  /** Set if the bins are those of an axis from bin `first` on, so that its arithmetic finds them. */
  axis?: { binning: Binning; first: number };
}

export interface GroupKey {
  by: Omit<By, 'reduction'>;
  labels: Category[];
}

export type Key = BinKey | GroupKey;

/** The first key varies slowest. Requests that share their array of keys are served by one pass or one query. */
export interface Request {
  keys: Key[];
  reduction: PlainReduction;
  /** Asks, in place of a count, for the sums of the colours of the rows' categories. Only points can give those. */
  mix?: { group: GroupKey; colors: number[] };
}

export const isBinKey = (key: Key): key is BinKey => 'edges' in key;
export const sizeOfKey = (key: Key): number =>
  isBinKey(key) ? key.edges.length - 1 : Math.max(key.labels.length, 1);
export const cellsOf = (keys: Key[]): number => keys.reduce((cells, key) => cells * sizeOfKey(key), 1);

/** Some of an axis's bins. Each value falls in exactly the bin that it has on the whole axis. */
export function axisKey(column: string, binning: Binning, first = 0, count = binning.bins): BinKey {
  const isLast = first + count === binning.bins;
  const edges = new Float64Array(count + 1).fill(binning.high);
  edges.set(binning.edges(first, count + Number(!isLast)));
  if (!isLast) edges[count] = nextTo(Math.min(edges[count], nextTo(binning.high, 1)), -1);
  return { column, edges, axis: { binning, first } };
}

/** The rows that fall in any of a key's bins. */
export function withinKeys(keys: Key[]): CheckedSelection[] {
  return keys
    .filter(isBinKey)
    .map(({ column, edges }) => ({ ranges: { [column]: [edges[0], edges[edges.length - 1]] } }));
}

/** Finds a label's index among a key's labels, or -1. */
export function labelFinder({ labels }: GroupKey): (label: Category) => number {
  const places = new Map(labels.map((label, place) => [label, place]));
  return (label) => places.get(label) ?? -1;
}

/** Pixels count up to 2^32 - 1, as on the backends. Totals, bars and bins go beyond. */
export const hasWideCounts = (keys: Key[]): boolean => !keys.some((key) => isBinKey(key) && key.axis);
