import type { Grid } from '../core/values.js';

const ARRAYS = { counts: Uint32Array, rows: Int32Array, floats: Float64Array, colors: Uint32Array };

export const viewCells = (format: keyof typeof ARRAYS, bytes: ArrayBuffer): Grid['data'] =>
  new ARRAYS[format](bytes);
