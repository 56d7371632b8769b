// A reduction as plain data, so that it can be sent to a worker.
import type { CategoryFold, Counting, Selecting, Summing } from '../measure.js';

export type CountOrder = Counting & { cells: number };
export type SelectOrder = Selecting & { cells: number };
export type SumsOrder = Summing & {
  cells: number;
  /** A sum has this many digits, of so many bits each. */
  digits: number;
  digitBits: number;
  /** Every value is below 2^top. Without it, each cell follows its own largest value. */
  top?: number;
  hasSupplements: boolean;
  /** Whether most cells get a single sample, as those of a mesh do. */
  keepsFirst: boolean;
};
export type MixOrder = Extract<CategoryFold, { kind: 'mix' }> & { cells: number };
export type OnePixelOrder = Extract<CategoryFold, { kind: 'onePixel' }> & { cells: number };
export type ReductionOrder = CountOrder | SelectOrder | SumsOrder | MixOrder | OnePixelOrder;
