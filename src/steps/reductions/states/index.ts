import type { Measure } from '../measure.js';
import { CountState } from './count.js';
import type { MixState } from './mix.js';
import { SelectState } from './select.js';
import { SumsState } from './sums.js';

export type AnyState = CountState | SumsState | SelectState | MixState;

/** An empty state. With `wideCounts`, a count can go beyond 32 bits. */
export function createState(measure: Measure, cells: number, wideCounts: boolean): AnyState {
  if (measure.kind === 'sums') return new SumsState(measure, cells);
  if (measure.kind === 'select') return new SelectState(measure, cells);
  return new CountState(measure, wideCounts ? new Float64Array(cells) : new Uint32Array(cells));
}
