// The requests that are under way on a backend. One may use a result that an earlier one is still making.
import type { Stored } from '../core/stored.js';
import type { Node } from './graph.js';

/** One try at a request. */
export class Attempt {
  readonly made = new Map<string, { node: Node; value: Stored<unknown> }>();
  /** The keys of the nodes that it makes or reads. */
  readonly inUse = new Set<string>();
  /** The attempts whose unfinished results it reads. */
  readonly lenders = new Set<Attempt>();
  /** Whether another was under way at the same time, so that a fault may be the other's. */
  hadCompany = false;
  /** Resolves to whether it succeeded. */
  readonly outcome: Promise<boolean>;
  readonly #controller = new AbortController();
  /** Aborted when it is cancelled or has failed, and when any of its lenders is or has. */
  readonly signal = this.#controller.signal;
  readonly #unfollow: (() => void)[] = [];
  #settle!: (succeeded: boolean) => void;

  constructor() {
    this.outcome = new Promise((resolve) => (this.#settle = resolve));
  }

  follow(signal: AbortSignal | undefined): void {
    const stop = (): void => this.stop(signal?.reason);
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    this.#unfollow.push(() => signal?.removeEventListener('abort', stop));
  }

  stop(reason?: unknown): void {
    this.#controller.abort(reason);
  }

  end(succeeded: boolean): void {
    for (const unfollow of this.#unfollow) unfollow();
    if (!succeeded) this.stop();
    this.#settle(succeeded);
  }
}

export class Attempts {
  readonly active = new Set<Attempt>();

  begin(signal: AbortSignal | undefined): Attempt {
    const attempt = new Attempt();
    attempt.follow(signal);
    this.active.add(attempt);
    if (this.active.size > 1) for (const each of this.active) each.hadCompany = true;
    return attempt;
  }

  end(attempt: Attempt, succeeded: boolean): void {
    this.active.delete(attempt);
    attempt.end(succeeded);
  }

  /** A node's value, if any attempt under way has recorded it. */
  valueFor(attempt: Attempt, key: string): Stored<unknown> | undefined {
    const maker = [...this.active].find(({ made }) => made.has(key));
    if (maker && maker !== attempt && !attempt.lenders.has(maker)) {
      attempt.lenders.add(maker);
      attempt.follow(maker.signal);
    }
    return maker?.made.get(key)?.value;
  }

  /** The results that the cache must keep. */
  keysInUse(): Set<string> {
    return new Set([...this.active].flatMap(({ inUse }) => [...inUse]));
  }

  async allEnded(): Promise<void> {
    for (const { outcome } of this.active) await outcome;
  }
}
