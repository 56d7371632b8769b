// Options that are parameters or derived values. Both are signals, and may stand anywhere inside an option.
import { effect } from '@preact/signals-core';
import type { ReactiveController, ReactiveElement } from 'lit';
import { current, currentValue, isSignal, type Live } from '../../params/live.js';

export type LiveOptions<Options> = { [Name in keyof Options]: Live<NonNullable<Options[Name]>> };

const ROWS: PropertyKey[] = ['data', 'nodes', 'paths'];

/** Updates an element whenever a signal among its properties changes, or one that `read` reads. */
export class SignalWatcher implements ReactiveController {
  readonly #host: ReactiveElement;
  readonly #read?: () => unknown;
  readonly #isActive: () => boolean;
  #stop?: () => void;

  /** An element that is not active follows nothing, since that would compute its derived values. */
  constructor(host: ReactiveElement, read?: () => unknown, isActive = (): boolean => true) {
    this.#isActive = isActive;
    this.#read = read;
    this.#host = host;
    host.addController(this);
  }

  hostConnected(): void {
    this.#host.requestUpdate();
  }

  hostUpdated(): void {
    this.#stop?.();
    const host = this.#host;
    if (!host.isConnected || !this.#isActive()) return;
    let isFirst = true;
    this.#stop = effect(() => {
      // A signal has changed. The update that this asks for reads them all, and subscribes again.
      if (!isFirst) return host.requestUpdate();
      isFirst = false;
      this.#read?.();
      for (const name of (host.constructor as typeof ReactiveElement).elementProperties.keys()) {
        const value: unknown = Reflect.get(host, name);
        try {
          // Rows are never searched for signals.
          (ROWS.includes(name) ? current : currentValue)(value);
        } catch {
          // A derived value that throws is reported by the update that reads it.
        }
      }
    });
  }

  hostDisconnected(): void {
    this.#stop?.();
  }
}

/** Sets an option, or if that is a parameter, the parameter. */
export function assignOption(element: object, name: string, value: unknown): void {
  const held: unknown = Reflect.get(element, name);
  if (isSignal(held)) Reflect.set(held, 'value', value);
  else Reflect.set(element, name, value);
}
