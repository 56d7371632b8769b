import type { ReactiveControllerHost } from 'lit';
import { fromFraction, type FullView } from '../pipeline/view.js';
import { send, type Hit } from './events.js';

export interface HoverHost extends ReactiveControllerHost, EventTarget {
  readonly view: FullView | undefined;
}

/** Follows the pointer with one look-up at a time. Moves that come meanwhile replace each other. */
export class Hover {
  hit?: Hit;
  readonly #host: HoverHost;
  readonly #find: (x: number, y: number) => Promise<Hit | undefined>;
  /** As fractions of the frame, from its bottom left. */
  #pointer?: [number, number];
  #version = 0;
  #busy = false;
  #paused = false;
  /** An answer from before a pause is about an earlier picture. */
  #pauses = 0;

  constructor(host: HoverHost, find: (x: number, y: number) => Promise<Hit | undefined>) {
    this.#host = host;
    this.#find = find;
  }

  listen(frame: HTMLElement): void {
    const track = ({ clientX, clientY }: PointerEvent): void => {
      const { left, bottom, width, height } = frame.getBoundingClientRect();
      this.#pointer = [(clientX - left) / width, (bottom - clientY) / height];
      void this.refresh();
    };
    frame.addEventListener('pointermove', track);
    frame.addEventListener('pointerdown', track);
    // A finger leaves when it lifts, and what it tapped should stay readable.
    frame.addEventListener('pointerleave', ({ pointerType }) => pointerType === 'touch' || this.clear());
  }

  clear(): void {
    this.#pointer = undefined;
    this.#show(undefined);
  }

  /** While the picture is behind the view, nothing under the pointer is known. */
  setPaused(paused: boolean): void {
    if (paused === this.#paused) return;
    this.#paused = paused;
    this.#pauses++;
    if (paused) this.#show(undefined);
    else void this.refresh();
  }

  async refresh(): Promise<void> {
    this.#version++;
    if (this.#busy) return;
    this.#busy = true;
    for (let done = -1; done !== this.#version;) {
      done = this.#version;
      const { view } = this.#host;
      if (!view || !this.#pointer || this.#paused) break;
      const x = fromFraction(this.#pointer[0], view.xRange, view.xScale);
      const y = fromFraction(this.#pointer[1], view.yRange, view.yScale);
      const pauses = this.#pauses;
      const hit = await this.#find(x, y);
      if (this.#pointer && pauses === this.#pauses) this.#show(hit);
    }
    this.#busy = false;
  }

  #show(hit: Hit | undefined): void {
    const old = this.hit;
    if (old?.layer === hit?.layer && old?.x === hit?.x && old?.y === hit?.y && old?.index === hit?.index)
      return;
    this.hit = hit;
    this.#host.requestUpdate();
    send(this.#host, 'pf-hover', hit ?? null);
  }
}
