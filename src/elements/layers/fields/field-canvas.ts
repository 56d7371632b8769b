import type { ReactiveElement } from 'lit';
import type { FullView } from '../../../core/view.js';
import { contextFor, createCanvas, removeCanvas, type Surface } from '../life/surfaces.js';

/** The canvas of a field. The page paints one that is on the host, and a model draws its own on the GPU. */
export class FieldCanvas implements Surface<FieldCanvas> {
  readonly target = this;
  drawn?: FullView;
  readonly #host: ReactiveElement;
  #canvas?: { element: HTMLCanvasElement; owner: 'host' | 'device' };

  constructor(host: ReactiveElement) {
    this.#host = host;
  }

  /** A blank 2D context, in device pixels. */
  onHost(view: FullView): CanvasRenderingContext2D {
    return contextFor(this.#canvasOf('host'), view);
  }

  async onDevice(view: FullView, draw: (canvas: HTMLCanvasElement) => Promise<void>): Promise<void> {
    const canvas = this.#canvasOf('device');
    await draw(canvas);
    if (canvas === this.#canvas?.element) this.drawn = view;
  }

  show(): void {}

  clear(): void {
    if (this.#canvas) removeCanvas(this.#canvas.element);
    this.#canvas = this.drawn = undefined;
  }

  /** A canvas keeps the kind of context that it was first asked for. */
  #canvasOf(owner: 'host' | 'device'): HTMLCanvasElement {
    if (this.#canvas?.owner !== owner) {
      this.clear();
      this.#canvas = { element: this.#host.renderRoot.appendChild(createCanvas()), owner };
    }
    return this.#canvas.element;
  }
}
