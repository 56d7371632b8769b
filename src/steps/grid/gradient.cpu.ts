import { cellKernel, isEmpty } from './cells.cpu.js';

interface Options {
  component: 'magnitude' | 'x' | 'y';
  period?: number;
  /** What a difference along each axis is multiplied by. */
  factors: number[];
}

/** The same change, the shorter way round. A tie goes to the even number of turns, as WGSL rounds. */
function shortestWay(change: number, period: number): number {
  let turns = Math.round(change / period);
  if (turns - change / period === 0.5) turns -= Math.abs(turns % 2);
  return change - period * turns;
}

export const recordGradient = cellKernel<Options>(
  'gradient',
  ({ component, period, factors }, { operands: [values], shape }) => {
    const { width, height, depth } = shape;
    let isFilled = false;
    /** The mean of the differences to the neighbours that there are along one axis. */
    const slope = (cell: number, place: number, length: number, stride: number): number => {
      let total = 0;
      let count = 0;
      for (let side = -1; side <= 1; side += 2) {
        const other = place + side >= 0 && place + side < length ? values[cell + side * stride] : NaN;
        if (!Number.isFinite(other)) continue;
        const change = side * (other - values[cell]);
        total += period ? shortestWay(change, period) : change;
        count++;
        isFilled ||= !isEmpty(other);
      }
      return total / Math.max(count, 1);
    };
    return (cell) => {
      const pixel = Math.floor(cell / depth);
      isFilled = !isEmpty(values[cell]);
      const x = factors[0] * slope(cell, pixel % width, width, depth);
      const y = factors[1] * slope(cell, Math.floor(pixel / width), height, width * depth);
      if (!isFilled || !Number.isFinite(values[cell])) return NaN;
      if (component === 'magnitude') return Math.hypot(x, y);
      return (component === 'x' ? x : y) + 0;
    };
  },
);
