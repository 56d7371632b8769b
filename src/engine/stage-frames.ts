// Where a stage's pixels lie, for the stage after it.
import { checkInput } from '../core/input.js';
import type { View } from '../core/view.js';
import { inheriting } from './inherit.js';

/** Ranges that were given as times are times again. */
export const withRanges = (made: unknown, original: unknown): unknown =>
  inheriting(made, original, ['xRange', 'yRange']);

export function frameIn(pixels: unknown): Pick<View, 'xRange' | 'yRange'> | undefined {
  const [item] = [checkInput(pixels)].flat();
  const first = item.kind === 'grids' ? Object.values(item.grids)[0] : item;
  return 'xRange' in first ? { xRange: first.xRange, yRange: first.yRange } : undefined;
}
