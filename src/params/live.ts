import { Signal, type ReadonlySignal } from '@preact/signals-core';
import { withoutProxy } from '../core/proxies.js';
import { isRecord, mapValues } from '../core/util.js';

/** By brand, since a page may hold a second copy of the signals library. */
export const isSignal = (value: unknown): value is ReadonlySignal<unknown> =>
  isRecord(value) && value.brand === Signal.prototype.brand;

/** What a signal holds now, or a plain value itself. */
export const current = (value: unknown): unknown =>
  withoutProxy(isSignal(value) ? withoutProxy(value).value : value);

/** A value with each signal in it replaced by what that holds now. Inside an effect, this subscribes to them. */
export function currentValue(value: unknown): unknown {
  if (isSignal(value)) return currentValue(withoutProxy(value).value);
  if (Array.isArray(value)) return value.map(currentValue);
  // Pixels are never searched for signals.
  return isRecord(value) && value.constructor === Object && !('kind' in value && 'data' in value)
    ? mapValues(value, currentValue)
    : value;
}

/** An option's value, or a parameter or derived value that holds one. */
export type Live<T> = T | ReadonlySignal<T | null>;
