import { batch as holdEffects, untracked, type Signal } from '@preact/signals-core';

/** What undoes each write of the batches that are running, oldest first. */
const undos: (() => void)[] = [];
let depth = 0;

/** Makes several changes as one. Watchers run once, afterwards. If `change` throws, no parameter has changed. */
export function batch<T>(change: () => T): T {
  return holdEffects(() => {
    const start = undos.length;
    depth++;
    try {
      return change();
    } catch (error) {
      for (const undo of undos.splice(start).reverse()) undo();
      throw error;
    } finally {
      if (--depth === 0) undos.length = 0;
    }
  });
}

/** A batch that subscribes to nothing, so that an effect which sets a parameter does not follow its limits. */
export const transact = (change: () => void): void => untracked(() => batch(change));

/** A write that a failing batch takes back. */
export function write<T>(target: Signal<T>, value: T): void {
  const old = target.peek();
  if (depth > 0) undos.push(() => (target.value = old));
  target.value = value;
}
