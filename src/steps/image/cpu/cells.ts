import type { Shape } from '../../../core/stored.js';

/** Counts, row indexes and colours are all read as unsigned words, as on the GPU. */
export type Cells = Uint32Array | Float64Array;

export const viewCells = (buffer: ArrayBuffer, { format }: Pick<Shape, 'format'>): Cells =>
  format === 'floats' ? new Float64Array(buffer) : new Uint32Array(buffer);

export const MAX_WORD = 2 ** 32 - 1;
export const EMPTY = { counts: 0, rows: MAX_WORD, floats: NaN, colors: 0 };

/** A cell is filled if it lies from the first of these to the second, which NaN does not. */
export const FILLED = {
  counts: [1, MAX_WORD],
  rows: [0, MAX_WORD - 1],
  floats: [-Infinity, Infinity],
  colors: [2 ** 24, MAX_WORD],
};
