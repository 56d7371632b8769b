// How elements wait for a data source, and when they give up on what they have asked it.
import { NotYet } from '../../core/not-yet.js';

/** A query that is quicker than this may finish, so that a gesture which never rests still gets pictures. */
const PATIENCE_MS = 250;

/** Work for a data source that has been overtaken, and is stopped unless it ends soon. */
export function cancelStale(controller: AbortController, startedAt: number): void {
  setTimeout(() => controller.abort(), startedAt + PATIENCE_MS - performance.now());
}

/** Updates an element again once a data source knows what the element has asked about. */
export class SourceWait {
  pending?: Promise<void>;
  readonly #host: { requestUpdate(): void };

  constructor(host: { requestUpdate(): void }) {
    this.#host = host;
  }

  /** Whether what was thrown only means that there is no answer yet. */
  catches(thrown: unknown): boolean {
    if (!(thrown instanceof NotYet)) return false;
    const pending = (this.pending = thrown.wait().then(() => {
      if (this.pending === pending) this.pending = undefined;
      this.#host.requestUpdate();
    }));
    return true;
  }
}
