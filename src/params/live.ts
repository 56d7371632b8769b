import { Signal, type ReadonlySignal } from '@preact/signals-core';
import { isRecord } from '../data/util.js';

/** By brand, since a page may hold a second copy of the signals library. */
export const isSignal = (value: unknown): value is ReadonlySignal<unknown> =>
  isRecord(value) && value.brand === Signal.prototype.brand;

/** What a signal holds now, or a plain value itself. */
export const current = (value: unknown): unknown => (isSignal(value) ? value.value : value);
