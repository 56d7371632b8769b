import { effect } from '@preact/signals-core';
import type { ReactiveController, ReactiveElement } from 'lit';
import { wrapError, type PixelfoldError } from '../../core/errors.js';
import { send } from '../events.js';

/** Runs the part of an update that reads parameters. Its host updates again when any of them changes. */
export class FieldReader implements ReactiveController {
  /** Why the last read gave nothing. */
  error?: PixelfoldError;
  readonly #host: ReactiveElement;
  #stop?: () => void;

  constructor(host: ReactiveElement) {
    this.#host = host;
    host.addController(this);
  }

  read<T>(make: () => T): T | undefined {
    const before = this.error;
    let result: T | undefined;
    let isFirst = true;
    this.#stop?.();
    this.#stop = effect(() => {
      if (!isFirst) return this.#host.requestUpdate();
      isFirst = false;
      try {
        result = make();
        this.error = undefined;
      } catch (error) {
        this.error = wrapError(error, 'invalid-option', this.#host.localName);
      }
    });
    // Parameters outlive elements, and must not hold on to a removed one.
    if (!this.#host.isConnected) this.#stop();
    const { error } = this;
    if (error && error.message !== before?.message) send(this.#host, 'pf-error', { error });
    return result;
  }

  hostConnected(): void {
    this.#host.requestUpdate();
  }

  hostDisconnected(): void {
    this.#stop?.();
  }
}
