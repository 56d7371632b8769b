// Values that follow parameters, and code that runs when they change.
import { computed, effect, untracked, type ReadonlySignal } from '@preact/signals-core';
import { OptionPath } from '../core/options/schema.js';
import { isParam } from './handle.js';
import { current, isSignal } from './live.js';
import { same } from './same.js';
import type { Derived } from './types.js';

type Current<T> = T extends ReadonlySignal<infer Value> ? Value : T;

function checkFunction(value: unknown, user: string, name: string): void {
  if (typeof value !== 'function') new OptionPath('invalid-option', user, name).expected('a function', value);
}

/** A read-only value. It is computed when read, and again only if something that it read has changed. */
export function derived<T>(compute: () => T): Derived<T> {
  checkFunction(compute, 'derived', 'its argument');
  return computed(compute);
}

/** What a function returns for the current values of its arguments, which may be signals or plain values. */
export function bind<const Args extends readonly unknown[], T>(
  compute: (...values: { -readonly [I in keyof Args]: Current<Args[I]> }) => T,
  ...args: Args
): Derived<T> {
  checkFunction(compute, 'bind', 'its first argument');
  return computed(() => compute(...(args.map(current) as Parameters<typeof compute>)));
}

/** Calls back after each change, until the function that it returns is called. */
export function watch<T, Immediate extends boolean = false>(
  source: ReadonlySignal<T> | (() => T),
  changed: (value: T, old: Immediate extends true ? T | undefined : T) => void,
  { immediate }: { immediate?: Immediate } = {},
): () => void {
  const watched = typeof source === 'function' ? computed(source) : source;
  if (!isSignal(watched)) {
    const path = new OptionPath('invalid-option', 'watch', 'its first argument');
    path.expected('a parameter, a derived value or a function', source);
  }
  checkFunction(changed, 'watch', 'its second argument');
  // A parameter's arrays may be equal copies after a batch that failed. Derived values may be too large to compare.
  const equal = isParam(source) ? same : Object.is;
  let seen: { value: T } | undefined;
  return effect(() => {
    const before = seen;
    const { value } = watched;
    seen = { value };
    if (before ? !equal(value, before.value) : immediate) untracked(() => changed(value, before?.value as T));
  });
}
