// A cache for values computed from immutable data. An entry lives no longer than its data. Each also records what it was
// derived from, so that releasing a table can free what a backend holds of everything derived from it.
import { remember } from './util.js';

/** How many variants the same sources keep. Each may hold GPU memory, and a slider can ask for endless ones. */
const MAX_VARIANTS = 8;

interface Branch {
  next: WeakMap<object, Branch>;
  variants: Map<string, unknown>;
}

const newBranch = (): Branch => ({ next: new WeakMap(), variants: new Map() });
const root = newBranch();
const derivedFrom = new WeakMap<object, WeakRef<object>[]>();

/** `key` tells apart the things that are made from the same `sources`. */
export function derive<T>(sources: readonly object[], key: string, make: () => T): T {
  const { variants } = sources.reduce<Branch>(
    (branch, source) => remember(branch.next, source, newBranch),
    root,
  );
  const value = remember(variants, key, () => noteDerived(sources, make()));
  // A Map keeps the order of insertion, so this makes the first key the least recently used.
  variants.delete(key);
  variants.set(key, value);
  if (variants.size > MAX_VARIANTS) variants.delete([...variants.keys()][0]);
  return value as T;
}

/** Notes that something was made from these sources. */
export function noteDerived<T>(sources: readonly object[], made: T): T {
  const parts = instancesIn(made).map((part) => new WeakRef(part));
  for (const source of sources)
    derivedFrom.set(source, [...(derivedFrom.get(source) ?? []).filter((old) => old.deref()), ...parts]);
  return made;
}

/** These objects and all that were derived from them, directly or not. */
export function withDerived(sources: readonly object[]): Set<object> {
  const all = new Set(sources);
  for (const source of all)
    for (const child of derivedFrom.get(source) ?? []) all.add(child.deref() ?? source);
  return all;
}

/** Instances of our own classes in a value or, if it is a plain object or a short list, in its parts. */
function instancesIn(value: unknown): object[] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  if (Array.isArray(value)) return value.length > 4 ? [] : value.flatMap(instancesIn);
  return value.constructor === Object ? Object.values(value).flatMap(instancesIn) : [value];
}
