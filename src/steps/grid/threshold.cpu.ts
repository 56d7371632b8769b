import { cellKernel, isEmpty } from './cells.cpu.js';

interface Options {
  level: number;
  low: number;
  high: number;
}

export const recordThreshold = cellKernel<Options>(
  'threshold',
  ({ level, low, high }, { operands: [values] }) =>
    (cell) => {
      if (isEmpty(values[cell])) return NaN;
      return values[cell] > level ? high : low;
    },
);
