// Pixels are RGBA bytes in one word, not premultiplied. Channels are worked on from 0 to 255, and rounded down.
import type { Operator } from '../spread-plan.js';

/** The margin is the GPU's, where it keeps a whole number whole despite float32. */
const channel = (value: number): number => Math.min((value + 0.002) | 0, 255);

export function packColor(red: number, green: number, blue: number, alpha: number): number {
  const opacity = channel(alpha);
  return opacity === 0 ? 0 : channel(red) | (channel(green) << 8) | (channel(blue) << 16) | (opacity << 24);
}

/** Cairo's operators. */
export function blend(top: number, bottom: number, how: Operator): number {
  let over = top >>> 24;
  let under = bottom >>> 24;
  if (over === 0) return bottom;
  if (under === 0 || how === 'source' || (how === 'over' && over === 255)) return top;
  if (how === 'over') under *= 1 - over / 255;
  else if (how === 'saturate') over = Math.min(over, 255 - under);
  const alpha = Math.min(over + under, 255);
  return packColor(
    ((top & 255) * over + (bottom & 255) * under) / alpha,
    (((top >> 8) & 255) * over + ((bottom >> 8) & 255) * under) / alpha,
    (((top >> 16) & 255) * over + ((bottom >> 16) & 255) * under) / alpha,
    alpha,
  );
}
