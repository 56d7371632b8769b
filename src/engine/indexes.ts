import type { Shortcuts } from '../steps/glyphs/aggregate.js';
import type { Primitives } from '../steps/glyphs/glyph.js';
import { noteDerived } from '../core/derived.js';
import { loadPart } from '../core/on-demand.js';
import type { Progress, TaskOptions } from '../core/task.js';
import { remember } from '../core/util.js';
import { abortError, throwIfAborted } from '../core/errors.js';

interface Entry {
  built?: Primitives;
  building: Promise<void>;
  controller: AbortController;
  /** The options of each call that waits for it. */
  callers: Set<TaskOptions>;
}

/** An engine's spatial indexes, by the coordinates that they order. Each lasts no longer than those. */
export class Indexes {
  /** The pyramids over them, and over lines, by their x. */
  shortcuts = new WeakMap<object, Shortcuts>();
  #entries = new WeakMap<object, WeakMap<object, Entry>>();
  readonly #building = new Set<AbortController>();

  /** The same primitives, indexed if they have been. */
  best(primitives: Primitives): Primitives {
    const built = this.#entries.get(primitives.x)?.get(primitives.y)?.built;
    return built?.kind === primitives.kind ? built : primitives;
  }

  /** Callers share one build, which stops when the last of them has aborted. Resolves to whether this call started it. */
  async build(primitives: Primitives, device?: GPUDevice, options?: TaskOptions): Promise<boolean> {
    const caller = { ...options };
    const { signal } = caller;
    throwIfAborted(signal);
    const byY = remember(this.#entries, primitives.x, () => new WeakMap<object, Entry>());
    const isNew = !byY.has(primitives.y);
    const entry = remember(byY, primitives.y, (): Entry => {
      const controller = new AbortController();
      const callers = new Set<TaskOptions>();
      const onProgress = (progress: Progress): void => callers.forEach((each) => each.onProgress?.(progress));
      this.#building.add(controller);
      const building = loadPart(() => import('../steps/glyphs/spatial/spatial-index.js'))
        .then(({ buildIndex }) => buildIndex(primitives, device, { signal: controller.signal, onProgress }))
        .then((built) => void noteDerived([primitives.x, primitives.y], (entry.built = built)))
        .finally(() => this.#building.delete(controller));
      return { building, controller, callers };
    });
    entry.callers.add(caller);
    let leave = (): void => {};
    try {
      await new Promise((resolve, reject) => {
        leave = () => reject(abortError(signal));
        signal?.addEventListener('abort', leave);
        entry.building.then(resolve, reject);
      });
    } finally {
      signal?.removeEventListener('abort', leave);
      entry.callers.delete(caller);
      if (entry.callers.size === 0 && !entry.built) {
        entry.controller.abort();
        byY.delete(primitives.y);
      }
    }
    return isNew;
  }

  /** Forgets the indexes with any of these as their x. Without any, it forgets all, and stops those being built. */
  drop(columns?: Iterable<object>): void {
    if (!columns) {
      this.#entries = new WeakMap();
      this.shortcuts = new WeakMap();
      for (const controller of this.#building) controller.abort();
    }
    for (const column of columns ?? []) {
      this.#entries.delete(column);
      this.shortcuts.delete(column);
    }
  }
}
