import type { FullView } from '../../../core/view.js';
import type { Outline } from '../../../engine/plan.js';

/** Fewer primitives than this are drawn quickly enough as they are. */
const MIN_INDEXED = 200_000;

/** Builds the spatial index of what a layer draws, once for each input, first step and pair of scales. */
export class AutoIndex {
  #latest?: { input: unknown; key: string; done: Promise<void> };

  get done(): Promise<void> | undefined {
    return this.#latest?.done;
  }

  build({ plan, steps }: Outline, view: FullView, signal: AbortSignal): void {
    const key = JSON.stringify([steps[0], view.xScale, view.yScale]);
    if (this.#latest && this.#latest.input === plan.input && this.#latest.key === key) return;
    // Without the index the pictures are the same, so a failure to build it is no error.
    const done = plan.index(view, MIN_INDEXED, { signal }).catch(() => {});
    this.#latest = { input: plan.input, key, done };
  }

  clear(): void {
    this.#latest = undefined;
  }
}
