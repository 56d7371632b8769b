import { clamp } from '../../core/util.js';
import { cellKernel, isEmpty } from './cells.cpu.js';

/** A weight, and how far across and up the cell lies that it multiplies. */
export type Tap = [x: number, y: number, weight: number];

export interface Convolution {
  taps: Tap[];
  edge: 'reflect' | 'nearest' | 'wrap' | 'zero';
  normalize: boolean;
}

/** The column or row that stands for a place, which may be beyond the edge. It is -1 among the zeros there. */
function placeInside(place: number, size: number, edge: Convolution['edge']): number {
  if (place >= 0 && place < size) return place;
  if (edge === 'zero') return -1;
  if (edge === 'nearest') return clamp(place, 0, size - 1);
  const inTwoLengths = ((place % (2 * size)) + 2 * size) % (2 * size);
  return edge === 'wrap' ? inTwoLengths % size : Math.min(inTwoLengths, 2 * size - 1 - inTwoLengths);
}

export const recordConvolve = cellKernel<Convolution>(
  'convolve',
  ({ taps, edge, normalize }, { operands: [values], shape }) => {
    const { width, height, depth } = shape;
    const [across, up, weights] = [0, 1, 2].map((i) => Float64Array.from(taps, (tap) => tap[i]));
    return (cell) => {
      const pixel = Math.floor(cell / depth);
      const x = pixel % width;
      const y = Math.floor(pixel / width);
      const layer = cell % depth;
      let total = 0;
      let divisor = 0;
      let isFilled = false;
      for (let i = 0; i < weights.length; i++) {
        const column = placeInside(x + across[i], width, edge);
        const row = placeInside(y + up[i], height, edge);
        const value = column < 0 || row < 0 ? -0 : values[(row * width + column) * depth + layer];
        if (!Number.isFinite(value)) continue;
        total += weights[i] * value;
        divisor += weights[i];
        isFilled ||= !isEmpty(value);
      }
      if (!isFilled) return NaN;
      if (!normalize) return total;
      return divisor === 0 ? NaN : total / divisor;
    };
  },
);
