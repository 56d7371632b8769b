import type { ReactiveController, ReactiveElement } from 'lit';

/** Work starts this far from the window, so that a plot is ready as it scrolls in. */
const MARGIN = '200px';
/** With live rows, this many waits are enough for a layer to prepare and draw all that it had at the start. */
const MAX_LIVE_ROUNDS = 8;

/** Tells whether an element should do any work: it is on screen, or a program is waiting for it. */
export class Visibility implements ReactiveController {
  readonly #host: ReactiveElement;
  readonly #observer = new IntersectionObserver(
    (entries) => {
      this.#onScreen = entries[entries.length - 1].isIntersecting;
      this.#host.requestUpdate();
    },
    { rootMargin: MARGIN },
  );
  #onScreen = false;
  #waiting = 0;

  constructor(host: ReactiveElement) {
    this.#host = host;
    host.addController(this);
  }

  get active(): boolean {
    return this.#host.isConnected && (this.#onScreen || this.#waiting > 0);
  }

  hostConnected(): void {
    this.#observer.observe(this.#host);
  }

  hostDisconnected(): void {
    this.#observer.disconnect();
  }

  /** Keeps the element active until `pending` lists nothing. Live rows may never let that happen, so with those it ends sooner. */
  async settle(pending: () => unknown[], isLive: () => boolean): Promise<void> {
    this.#waiting++;
    try {
      this.#host.requestUpdate();
      for (let waits: unknown[] = [true], rounds = 0; waits.length > 0 && rounds < MAX_LIVE_ROUNDS;) {
        await Promise.all([this.#host.updateComplete, ...waits]);
        waits = pending().filter(Boolean);
        // `true` stands for an update of the host. A round with nothing else has waited for no work, and does not count.
        if (isLive() && waits.length > 0) rounds += Number(waits.some((wait) => wait !== true));
        if (this.#host.isUpdatePending) waits.push(true);
      }
    } finally {
      if (--this.#waiting === 0 && !this.#onScreen) this.#host.requestUpdate();
    }
  }
}
