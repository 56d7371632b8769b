import { remember } from '../../core/util.js';
import type { Bounds, Scale } from '../../core/view.js';
import type { AxisContent } from '../contracts.js';

/** A failure is shown for at least this long. After that, the plot's next update asks again. */
const RETRY_MS = 2000;

interface Query {
  controller: AbortController;
  /** Never rejects. */
  done?: Promise<void>;
  outcome?: { bounds: Bounds[] } | { error: unknown; at: number };
}

/** The bounds of what lies along a plot's axes. Rows in memory give theirs at once, and a data source takes a query. */
export class BoundsLoader {
  readonly #onSettled: () => void;
  readonly #queries = new WeakMap<AxisContent['bounds'], Map<Scale, Query>>();
  /** The running queries, and whether each has been asked for since `abortUnused` was last called. */
  readonly #running = new Map<Query, boolean>();

  constructor(onSettled: () => void) {
    this.#onSettled = onSettled;
  }

  get pending(): Promise<void> | undefined {
    return [...this.#running.keys()][0]?.done;
  }

  /** Undefined while a query is running. If that has failed, it throws its error. */
  get(content: AxisContent, scale: Scale): Bounds[] | undefined {
    const byScale = remember(this.#queries, content.bounds, () => new Map<Scale, Query>());
    const known = byScale.get(scale);
    if (known && this.#running.has(known)) {
      this.#running.set(known, true);
      return undefined;
    }
    const outcome = known?.outcome;
    if (outcome && 'bounds' in outcome) return outcome.bounds;
    if (outcome && performance.now() - outcome.at < RETRY_MS) throw outcome.error;

    const query: Query = { controller: new AbortController() };
    const bounds = content.bounds(scale, query.controller.signal);
    if (Array.isArray(bounds)) return bounds;
    byScale.set(scale, query);
    this.#running.set(query, true);
    query.done = bounds.then(
      (found) => this.#finish(query, { bounds: found }),
      (error) => this.#finish(query, { error, at: performance.now() }),
    );
    return undefined;
  }

  /** Aborts the queries that `get` has not been asked for since the last call. */
  abortUnused(): void {
    for (const [query, isUsed] of this.#running) {
      if (isUsed) {
        this.#running.set(query, false);
      } else {
        this.#running.delete(query);
        query.controller.abort();
      }
    }
  }

  #finish(query: Query, outcome: Query['outcome']): void {
    if (!this.#running.delete(query)) return;
    query.outcome = outcome;
    this.#onSettled();
  }
}
