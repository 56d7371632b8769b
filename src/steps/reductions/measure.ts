// A measure says which state a reduction keeps in each cell, and how that state is finished. It is plain data, and it
// is all that kernels, workers and data sources are told of a reduction.
import type { GridFormat } from '../../core/stored.js';

/** The state is the number of samples. */
export interface Counting {
  kind: 'count';
  /** Finishes as 1 wherever the count is above 0. */
  once: boolean;
}

/** The state is the samples' moments: their number, their sum and, if needed, the sum of their squares. */
export interface Summing {
  kind: 'sums';
  /** Finishes from the sum of squared deviations from the mean, in place of the plain sum. */
  squares: boolean;
  /** Then divides by the number of samples. */
  divides: boolean;
  /** Then takes the square root. */
  root: boolean;
}

/** The state is the n samples that rank best. Of equal values, the one in the earlier row wins. */
export interface Selecting {
  kind: 'select';
  /** Ranks samples by their row numbers, not by their values. */
  byRow: boolean;
  /** The highest ranks best, not the lowest. */
  highest: boolean;
  n: number;
  /** What a selected sample finishes as: its value, its row number, or its row's value in another column. */
  gives: 'value' | 'row' | 'lookup';
}

export type Measure = Counting | Summing | Selecting;

/**
 * In place of a layer of counts for each category: the sums of their colours for each pixel, or the layers of only one
 * pixel. A sample's value is then its category's number.
 */
export type CategoryFold =
  { kind: 'mix'; colors: number[]; depth: number } | { kind: 'onePixel'; pixel: number; layers: number };

/** Whether it reads its column's numbers. Otherwise it asks only where they are missing, so text will do too. */
export function needsNumbers(measure: Measure): boolean {
  if (measure.kind === 'select') return measure.gives === 'value' || !measure.byRow;
  return measure.kind === 'sums';
}

/** How many results it gives for each cell. */
export const depthOf = (measure: Measure): number => (measure.kind === 'select' ? measure.n : 1);

export function formatOf(measure: Measure): GridFormat {
  if (measure.kind === 'count') return 'counts';
  return measure.kind === 'select' && measure.gives === 'row' ? 'rows' : 'floats';
}

/** Whether it is a plain sum. A series gives 0 for the sum of no values, where other statistics are missing. */
export const isTotal = (measure: Measure): boolean => measure.kind === 'sums' && !measure.divides;

/** For values that come in the order of their rows: which of the best so far and the next one a selector keeps. */
export function pickerOf({ byRow, highest }: Selecting): (best: number, next: number) => number {
  if (byRow) return highest ? (_, next) => next : (best) => best;
  return highest ? Math.max : Math.min;
}
