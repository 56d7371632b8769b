import { wrapError, type PixelfoldError } from '../../core/errors.js';

/** A query that is quicker than this may finish, so that a gesture which never rests still gets pictures. */
const STALE_QUERY_MS = 250;

/** Aborts a query to a data source that newer work has replaced, unless it ends soon. */
export function abortWhenStale(controller: AbortController, startedAt: number): void {
  setTimeout(() => controller.abort(), startedAt + STALE_QUERY_MS - performance.now());
}

interface Request<T> {
  key: string;
  work(signal: AbortSignal): T | Promise<T>;
  isRemote: boolean;
}

/** The result of the latest request. One runs at a time, and those that come meanwhile replace each other. */
export class Latest<T> {
  /** While a request is pending, these are of an earlier one. */
  value?: T;
  error?: PixelfoldError;
  /** Resolves when the running request ends, and never rejects. */
  pending?: Promise<void>;
  readonly #onSettled: () => void;
  #wanted?: Request<T>;
  #running?: { request: Request<T>; controller: AbortController; startedAt: number };

  /** `onSettled` is not called for work that returns its value within `request`. */
  constructor(onSettled: () => void) {
    this.#onSettled = onSettled;
  }

  /** It does nothing if `key` is that of the last request. Work that `isRemote` is aborted once it is stale. */
  request(key: string, work: Request<T>['work'], isRemote = false): void {
    if (key === this.#wanted?.key) return;
    this.#wanted = { key, work, isRemote };
    if (!this.#running) this.#start(this.#wanted);
    else if (this.#running.request.isRemote)
      abortWhenStale(this.#running.controller, this.#running.startedAt);
  }

  /** Has the next request run, even with the same key. */
  expire(): void {
    if (!this.#running) this.#wanted = undefined;
  }

  clear(): void {
    this.#running?.controller.abort();
    this.#wanted = this.value = this.error = undefined;
  }

  #start(request: Request<T>): void {
    const controller = new AbortController();
    let result: T | Promise<T>;
    try {
      result = request.work(controller.signal);
    } catch (error) {
      return this.#fail(error);
    }
    if (!(result instanceof Promise)) return this.#succeed(result);
    this.#running = { request, controller, startedAt: performance.now() };
    this.pending = this.#finish(request, result, controller.signal);
  }

  async #finish(request: Request<T>, result: Promise<T>, signal: AbortSignal): Promise<void> {
    try {
      const value = await result;
      if (!signal.aborted) this.#succeed(value);
    } catch (error) {
      if (request === this.#wanted) this.#fail(error);
    }
    this.#running = this.pending = undefined;
    if (this.#wanted && this.#wanted !== request) this.#start(this.#wanted);
    this.#onSettled();
  }

  #succeed(value: T): void {
    this.value = value;
    this.error = undefined;
  }

  #fail(error: unknown): void {
    this.value = undefined;
    this.error = wrapError(error, 'gpu-failed', 'Drawing failed');
  }
}
