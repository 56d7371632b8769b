// `hidden` and `title` are the browser's own properties, which would take a parameter for "true" or for its text.
import { effect, untracked, type ReadonlySignal } from '@preact/signals-core';
import type { ReactiveController, ReactiveElement } from 'lit';
import { current, isSignal } from '../../params/live.js';

export const NATIVE_PROPERTIES = ['hidden', 'title'] as const;
type Name = (typeof NATIVE_PROPERTIES)[number];

/** Keeps an element's native properties at the values of the signals that they were set to. */
export class NativeBindings implements ReactiveController {
  readonly signals = new Map<Name, ReadonlySignal<unknown>>();
  readonly #host: ReactiveElement;
  #stop?: () => void;

  constructor(host: ReactiveElement) {
    this.#host = host;
    bindings.set(host, this);
    host.addController(this);
  }

  set(name: Name, value: unknown): void {
    if (isSignal(value)) this.signals.set(name, value);
    else this.signals.delete(name);
    untracked(() => this.#write(name, value));
    if (this.#host.isConnected) this.hostConnected();
  }

  hostConnected(): void {
    this.#stop?.();
    if (this.signals.size === 0) return;
    this.#stop = effect(() => this.signals.forEach((signal, name) => this.#write(name, signal)));
  }

  hostDisconnected(): void {
    this.#stop?.();
  }

  #write(name: Name, value: unknown): void {
    // A missing title would otherwise show as "undefined".
    Reflect.set(HTMLElement.prototype, name, current(value) ?? '', this.#host);
  }
}

const bindings = new WeakMap<object, NativeBindings>();

/** Reading one still gives the present boolean or text. */
export const nativeAccessor = (name: Name): PropertyDescriptor => ({
  configurable: true,
  enumerable: true,
  get(this: HTMLElement) {
    return Reflect.get(HTMLElement.prototype, name, this);
  },
  set(this: HTMLElement, value: unknown) {
    bindings.get(this)?.set(name, value);
  },
});

/** Hides or shows an element, through its parameter if `hidden` is one. A derived value decides alone. */
export function toggleHidden(element: HTMLElement): void {
  const signal = bindings.get(element)?.signals.get('hidden');
  Reflect.set(signal ?? element, signal ? 'value' : 'hidden', !element.hidden);
}
