import type { Range } from '../../core/options/types.js';
import { clamp } from '../../core/util.js';
import { cellKernel, isEmpty } from './cells.cpu.js';

interface Options {
  /** Without it, cell i takes its own from slot `i % slots` of the extremes. */
  span?: Range;
  slots: number;
  clip: boolean;
}

export const recordNormalize = cellKernel<Options>(
  'normalize',
  ({ span, slots, clip }, { operands: [values], extras }) => {
    const ends = span ?? new Float64Array(extras.extremes);
    return (cell) => {
      let value = values[cell];
      if (isEmpty(value)) return NaN;
      const at = span ? 0 : 2 * (cell % slots);
      const length = ends[at + 1] - ends[at];
      if (Number.isFinite(value)) value = length > 0 ? (value - ends[at]) / length : 0;
      return clip ? clamp(value, 0, 1) : value;
    };
  },
);
