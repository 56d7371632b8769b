// Sums are whole numbers of several digits, each digit in a float64 with room to add up every sample's. They neither
// round nor depend on the order of rows.
//
// A cell holds: its count, the sum's digits from the highest down, for a variance twice as many of the sum of squares,
// for antialiased lines its number of supplements, and if it follows its own largest value, its level.
import type { SumsOrder } from './orders.js';

/** Makes every level positive, so that 0 can stand for a cell with no value yet. */
export const LEVEL_BIAS = 100;

export interface SumsLayout {
  digits: number;
  digitBits: number;
  /** 2^digitBits. */
  base: number;
  /** Places within a cell. Each is 0 if there is no such part. */
  squares: number;
  supplements: number;
  level: number;
  stride: number;
  /** Without levels, the sum's highest digit counts in units of 2^unit. */
  unit: number;
}

export function layoutOf({ statistic, digits, digitBits, top, hasSupplements }: SumsOrder): SumsLayout {
  let stride = 1 + digits;
  const part = (size: number): number => (size > 0 ? (stride += size) - size : 0);
  return {
    digits,
    digitBits,
    base: 2 ** digitBits,
    squares: part(statistic === 'variance' || statistic === 'std' ? 2 * digits : 0),
    supplements: part(Number(hasSupplements)),
    level: part(Number(top === undefined)),
    stride,
    unit: (top ?? 0) - digitBits,
  };
}

/** The `unit` of the cell that starts at `at`. */
export const unitAt = (state: Float64Array, at: number, { level, digitBits, unit }: SumsLayout): number =>
  level > 0 ? ((state[at + level] - LEVEL_BIAS - 1) * digitBits) | 0 : unit;
