import { cellKernel } from '../grid/cells.cpu.js';

interface Options {
  /** Of red, green, blue and alpha. */
  weights: number[];
  divisor: number;
  keepsTransparent: boolean;
}

export const recordChannel = cellKernel<Options>(
  'channel',
  ({ weights, divisor, keepsTransparent }, { operands: [colors] }) =>
    (cell) => {
      const color = colors[cell];
      if (color >>> 24 === 0 && !keepsTransparent) return NaN;
      let sum = 0;
      for (let i = 0; i < 4; i++) sum += weights[i] * ((color >>> (8 * i)) & 255);
      return sum / divisor;
    },
);
