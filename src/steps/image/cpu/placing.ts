// Places pixels on the colour scale. Pixels share a few thousand slots, so that what follows is a look-up.
import { inSlices } from '../../../core/pace.js';
import type { Work } from '../../../cpu/worker/commands.js';
import { RAMP_STEPS } from '../shade-plan.js';
import type { Levels } from './levels.js';

export interface Placing {
  /** By pixel. Slot 0 is for the empty ones. */
  slots: Int32Array;
  /** By slot, from 0 to 1. */
  positions: Float64Array;
  /** Under eq_hist: the last pixel of each slot, or -1. */
  lastPixels?: Int32Array;
}

/** Counts up to here get their slots from a table, rather than each by a logarithm. */
const TABLE = 4096;

/** From 0 at the scale's low end to 1 at its high end. Halved where their difference would overflow. */
export function shareOf(value: number, low: number, high: number): number {
  if (value >= high) return 1;
  if (value <= low) return 0;
  return high - low < Infinity ? (value - low) / (high - low) : (value / 2 - low / 2) / (high / 2 - low / 2);
}

export function* placeByCurve(
  levels: Levels,
  how: 'linear' | 'log' | 'cbrt',
  slots: Int32Array,
): Work<Placing> {
  const { values, low, high } = levels;
  const range = Math.min(high - low, Number.MAX_VALUE);
  const logRange = Math.log1p(range);
  const slotOf = (value: number): number => {
    let position = range === 0 ? 1 : shareOf(value, low, high);
    if (how === 'cbrt') position = Math.cbrt(position);
    // Over a tiny range, log1p is a straight line.
    else if (how === 'log' && range > 2 ** -20) position = Math.log1p(position * range) / logRange;
    return (position * RAMP_STEPS + 1.5) | 0;
  };
  if (values instanceof Uint32Array) {
    const table = Int32Array.from({ length: TABLE }, (_, count) => count && slotOf(count));
    yield* inSlices(0, slots.length, (from, to) => {
      for (let i = from; i < to; i++) slots[i] = values[i] < TABLE ? table[values[i]] : slotOf(values[i]);
    });
  } else {
    yield* inSlices(0, slots.length, (from, to) => {
      for (let i = from; i < to; i++) slots[i] = values[i] === values[i] ? slotOf(values[i]) : 0;
    });
  }
  return { slots, positions: new Float64Array(RAMP_STEPS + 2).map((_, slot) => (slot - 1) / RAMP_STEPS) };
}
