// Sums are whole numbers of several digits, each digit in a float64 with room to add up every sample's. They neither
// round nor depend on the order of rows.
//
// A cell holds, in this order:
//   - its count, and the digits of the sum from the highest down;
//   - with squares, twice as many digits of the sum of squares;
//   - for antialiased lines, the number of supplements: samples that add to the sum but not to a mean's count;
//   - if the column spans too many bits for one unit, the level: the cell's own unit, set by its largest value.
import type { SumsOrder } from './orders.js';

/** Makes every level positive, so that 0 can stand for a cell with no value yet. */
export const LEVEL_BIAS = 100;

export interface SumsLayout {
  digits: number;
  digitBits: number;
  /** 2^digitBits. */
  base: number;
  /** Offsets within a cell. Each is 0 if there is no such part. */
  squares: number;
  supplements: number;
  level: number;
  stride: number;
  /** Without levels, the sum's highest digit counts in units of 2^unit. */
  unit: number;
}

export function layoutOf({ squares, digits, digitBits, top, hasSupplements }: SumsOrder): SumsLayout {
  let stride = 1 + digits;
  const reserve = (size: number): number => {
    const offset = stride;
    stride += size;
    return offset;
  };
  return {
    digits,
    digitBits,
    base: 2 ** digitBits,
    squares: squares ? reserve(2 * digits) : 0,
    supplements: hasSupplements ? reserve(1) : 0,
    level: top === undefined ? reserve(1) : 0,
    stride,
    unit: (top ?? 0) - digitBits,
  };
}

/** The `unit` of the cell that starts at `at`. */
export const unitAt = (state: Float64Array, at: number, { level, digitBits, unit }: SumsLayout): number =>
  level > 0 ? ((state[at + level] - LEVEL_BIAS - 1) * digitBits) | 0 : unit;
