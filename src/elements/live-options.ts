// Options that are parameters or derived values. Both are signals, and may stand anywhere inside an option.
import { Signal } from '@preact/signals-core';
import { isRecord, mapValues } from '../data/util.js';

/** By brand, since a page may hold a second copy of the signals library. */
export const isSignal = (value: unknown): value is Signal<unknown> =>
  isRecord(value) && value.brand === Signal.prototype.brand;

/** A value with each signal in it replaced by what that holds now. Inside an effect, this subscribes to them. */
export function currentValue(value: unknown): unknown {
  if (isSignal(value)) return currentValue(value.value);
  if (Array.isArray(value)) return value.map(currentValue);
  return isRecord(value) && value.constructor === Object ? mapValues(value, currentValue) : value;
}
