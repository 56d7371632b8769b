import type { Primitives } from '../steps/glyphs/glyph.js';
import { adopt } from '../core/derived.js';
import { loadPart } from '../core/on-demand.js';
import { paced } from '../core/pace.js';
import { remember } from '../core/util.js';
import { abortError, throwIfAborted } from '../core/errors.js';

interface Entry {
  built?: Primitives;
  building: Promise<void>;
  controller: AbortController;
  waiting: number;
}

/** An engine's spatial indexes, by the coordinates that they order. Each lasts no longer than those. */
export class Indexes {
  #entries = new WeakMap<object, WeakMap<object, Entry>>();

  /** The same primitives, indexed if they have been. */
  best(primitives: Primitives): Primitives {
    const built = this.#entries.get(primitives.x)?.get(primitives.y)?.built;
    return built?.kind === primitives.kind ? built : primitives;
  }

  /** Callers share one build, which stops when the last of them has aborted. Resolves to whether this call started it. */
  async build(primitives: Primitives, signal?: AbortSignal): Promise<boolean> {
    throwIfAborted(signal);
    const byY = remember(this.#entries, primitives.x, () => new WeakMap<object, Entry>());
    const isNew = !byY.has(primitives.y);
    const entry = remember(byY, primitives.y, (): Entry => {
      const controller = new AbortController();
      const building = loadPart(() => import('../steps/glyphs/spatial/spatial-index.js'))
        .then(({ buildIndex }) => paced(buildIndex(primitives), controller.signal))
        .then((built) => void adopt([primitives.x, primitives.y], (entry.built = built)));
      return { building, controller, waiting: 0 };
    });
    entry.waiting++;
    let leave = (): void => {};
    try {
      await new Promise((resolve, reject) => {
        leave = () => reject(abortError(signal));
        signal?.addEventListener('abort', leave);
        entry.building.then(resolve, reject);
      });
    } finally {
      signal?.removeEventListener('abort', leave);
      if (--entry.waiting === 0 && !entry.built) {
        entry.controller.abort();
        byY.delete(primitives.y);
      }
    }
    return isNew;
  }

  /** Forgets the indexes with any of these as their x, or all. */
  drop(columns?: Iterable<object>): void {
    if (!columns) this.#entries = new WeakMap();
    for (const column of columns ?? []) this.#entries.delete(column);
  }
}
