// Where a value lies along a colour map, for what is coloured on the host.
import type { Range } from '../../core/options/types.js';
import { clamp } from '../../core/util.js';
import type { RampScale } from '../../steps/image/color-scale.js';

type Placing = Pick<RampScale, 'how' | 'low' | 'high' | 'center'>;

const CURVES = { linear: Number, eq_hist: Number, log: Math.log1p, cbrt: Math.cbrt };
const INVERSES = { linear: Number, eq_hist: Number, log: Math.expm1, cbrt: (x: number) => x ** 3 };

/** With a centre, the range is widened to reach equally far to each side. */
export function aroundCenter([low, high]: Range, center: number | undefined): Range {
  if (center === undefined || !(low <= high)) return [low, high];
  const reach = Math.max(center - low, high - center);
  return [center - reach, center + reach];
}

/** From 0 to 1. Ranks are not known here, so eq_hist counts as linear. */
export function positionOf({ how, low, high, center }: Placing, value: number): number {
  if (!(low < high)) return center === undefined ? 1 : 0.5;
  const origin = center ?? low;
  const offset = clamp(value, low, high) - origin;
  const share = CURVES[how](Math.abs(offset)) / CURVES[how](high - origin);
  return center === undefined ? share : (1 + Math.sign(offset) * share) / 2;
}

export function valueAtPosition({ how, low, high, center }: Placing, position: number): number {
  const origin = center ?? low;
  const share = center === undefined ? position : 2 * position - 1;
  return origin + Math.sign(share) * INVERSES[how](Math.abs(share) * CURVES[how](high - origin));
}
