import type { ReactiveController, ReactiveElement } from 'lit';

/** Work starts this far from the window, so that a plot is ready as it scrolls in. */
const MARGIN = '200px';
/** By then, two whole frames have begun since the wait did. */
const MAX_LIVE_ROUNDS = 6;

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
    (this.#host = host).addController(this);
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

  /** Keeps the element at work until `pending` has nothing left. With live rows that may never be, so it ends sooner. */
  async settle(pending: () => unknown[], isLive: () => boolean): Promise<void> {
    this.#waiting++;
    try {
      this.#host.requestUpdate();
      for (let waits: unknown[] = [true], rounds = 0; waits.length > 0 && rounds < MAX_LIVE_ROUNDS;) {
        await Promise.all([this.#host.updateComplete, ...waits]);
        waits = pending().filter(Boolean);
        // A round with updates alone has waited for no frame.
        if (isLive() && waits.length > 0) rounds += Number(waits.some((wait) => wait !== true));
        if (this.#host.isUpdatePending) waits.push(true);
      }
    } finally {
      if (--this.#waiting === 0 && !this.#onScreen) this.#host.requestUpdate();
    }
  }
}
