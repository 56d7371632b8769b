// Sums of up to three digits, read straight from the column of indexed points.
import type { Floats } from '../../../core/table/numbers.js';
import { timesPower } from '../../../cpu/arithmetic.js';
import type { Folder } from './reduction.js';
import type { SumsLayout } from './sums-layout.js';

export function shortcuts(state: Float64Array, layout: SumsLayout): Pick<Folder, 'foldRun' | 'foldEach'> {
  const { unit, stride } = layout;
  // In two factors, since 2^-unit may itself be out of range.
  const scales = Float64Array.of(timesPower(1, -unit >> 1), timesPower(1, -unit - (-unit >> 1)));
  return {
    foldRun: (cell, { values }, from, to) =>
      sumRun(state, cell * stride, layout, scales, values as Floats, from, to),
    foldEach: (cells, { values }, from, to) =>
      sumEach(state, cells, layout, scales, values as Floats, from, to),
  };
}

/** The digits stay in registers until the run ends. */
function sumRun(
  state: Float64Array,
  at: number,
  { digits, base }: SumsLayout,
  scales: Float64Array,
  values: Floats,
  from: number,
  to: number,
): void {
  const scale = scales[0];
  const rest = scales[1];
  let count = 0;
  let first = 0;
  let second = 0;
  let third = 0;
  for (let i = from; i < to; i++) {
    const value = values[i] * scale * rest;
    if (value !== value) continue;
    const whole = Math.trunc(value);
    const fraction = (value - whole) * base;
    const next = Math.trunc(fraction);
    count++;
    first += whole;
    second += next;
    third += (fraction - next) * base;
  }
  state[at] += count;
  state[at + 1] += first;
  if (digits > 1) state[at + 2] += second;
  if (digits > 2) state[at + 3] += third;
}

function sumEach(
  state: Float64Array,
  cells: Int32Array,
  { digits, base, stride }: SumsLayout,
  scales: Float64Array,
  values: Floats,
  from: number,
  to: number,
): void {
  const scale = scales[0];
  const rest = scales[1];
  for (let i = from; i < to; i++) {
    const value = values[i] * scale * rest;
    if (value !== value) continue;
    const at = Math.imul(cells[i - from], stride);
    const whole = Math.trunc(value);
    const fraction = (value - whole) * base;
    const next = Math.trunc(fraction);
    state[at]++;
    state[at + 1] += whole;
    if (digits > 1) state[at + 2] += next;
    if (digits > 2) state[at + 3] += (fraction - next) * base;
  }
}
