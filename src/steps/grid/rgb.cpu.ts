import type { Range } from '../../core/options/types.js';
import { clamp } from '../../core/util.js';
import { cellKernel, isEmpty } from './cells.cpu.js';

interface Options {
  span: Range;
  fill: number;
}

const ALPHA = 3;

/** The operands are red, green, blue and perhaps alpha. */
export const recordRgb = cellKernel<Options>('rgb', ({ span: [low, high], fill }, { operands }) => (cell) => {
  let color = operands.length > ALPHA ? 0 : 0xff << 24;
  let isFilled = false;
  for (let i = 0; i < operands.length; i++) {
    const value = operands[i][cell];
    let light = i === ALPHA ? 0 : fill;
    if (!isEmpty(value)) {
      light = clamp((value - low) / (high - low), 0, 1);
      isFilled ||= i !== ALPHA;
    }
    color |= Math.round(255 * light) << (8 * i);
  }
  return isFilled ? color : 0;
});
