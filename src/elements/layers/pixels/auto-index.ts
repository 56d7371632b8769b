import type { FullView } from '../../../core/view.js';
import { sharedEngine } from '../../data/shared.js';
import type { Drawn } from './staging.js';

/** Fewer primitives than this are drawn quickly enough as they are. */
const MIN_INDEXED = 200_000;

/** Builds the spatial index of what a layer draws, once for each input, first step and pair of scales. */
export class AutoIndex {
  #latest?: { input: unknown; key: string; done: Promise<void> };

  get done(): Promise<void> | undefined {
    return this.#latest?.done;
  }

  build({ input, steps }: Drawn, view: FullView, signal: AbortSignal): void {
    const key = JSON.stringify([steps.find(({ op }) => op !== 'filter'), view.xScale, view.yScale]);
    if (this.#latest && this.#latest.input === input && this.#latest.key === key) return;
    // Without the index the pictures are the same, so a failure to build it is no error.
    const done = sharedEngine()
      .then((engine) => engine.indexFor(input, steps, view, MIN_INDEXED, { signal }))
      .catch(() => {});
    this.#latest = { input, key, done };
  }

  clear(): void {
    this.#latest = undefined;
  }
}
