import type { ReactiveControllerHost } from 'lit';
import type { FullView } from '../../core/view.js';
import { send, type Hit } from '../events.js';
import { pointAt, type Spot } from './selector.js';

export interface HoverHost extends ReactiveControllerHost, EventTarget {
  readonly view: FullView | undefined;
}

const summarize = (hit?: Hit): string => JSON.stringify([hit?.x, hit?.y, hit?.index, hit?.value]);

/** Follows the pointer with one look-up at a time. Moves that come meanwhile replace each other. */
export class Hover {
  /** One for each layer that has something there, the topmost first. */
  hits: Hit[] = [];
  readonly #host: HoverHost;
  readonly #find: (x: number, y: number) => Promise<Hit[]>;
  #pointer?: Spot;
  #version = 0;
  #busy = false;
  #paused = false;
  /** Counts the pauses, since a look-up that began before one is about an earlier picture. */
  #pauses = 0;

  constructor(host: HoverHost, find: (x: number, y: number) => Promise<Hit[]>) {
    this.#host = host;
    this.#find = find;
  }

  moveTo(pointer: Spot | undefined): void {
    const { view } = this.#host;
    const [x, y] = pointer && view ? pointAt(view, pointer) : [];
    if (pointer || this.#pointer)
      send(this.#host, 'pf-pointer', x === undefined || y === undefined ? null : { x, y });
    this.#pointer = pointer;
    if (pointer) void this.refresh();
    else this.#show([]);
  }

  /** While the picture is behind the view, nothing under the pointer is known. */
  setPaused(paused: boolean): void {
    if (paused === this.#paused) return;
    this.#paused = paused;
    this.#pauses++;
    if (paused) this.#show([]);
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
      const pauses = this.#pauses;
      const hits = await this.#find(...pointAt(view, this.#pointer));
      if (this.#pointer && pauses === this.#pauses) this.#show(hits);
    }
    this.#busy = false;
  }

  #show(hits: Hit[]): void {
    const old = this.hits;
    const isSame = (i: number): boolean =>
      old[i]?.layer === hits[i]?.layer && summarize(old[i]) === summarize(hits[i]);
    if (old.length === hits.length && hits.every((_, i) => isSame(i))) return;
    this.hits = hits;
    this.#host.requestUpdate();
    if (!isSame(0)) send(this.#host, 'pf-hover', hits[0] ?? null);
  }
}
