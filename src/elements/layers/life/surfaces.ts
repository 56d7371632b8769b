// Where a layer paints. It has one surface for all its rows, and over that one for the selected rows.
import { nothing, render, type ReactiveElement } from 'lit';
import type { FullView } from '../../../core/view.js';
import type { Ranges } from '../../events.js';
import { UNSELECTED } from './unselected.js';

export interface SurfaceFrame {
  view: FullView;
  pixelRatio: number;
  isUnselected: boolean;
}

export interface Surface<Target> {
  /** What the layer's `compute` and `paint` are given. */
  readonly target: Target;
  /** Set if the engine has drawn straight into it: the ranges of what it drew. Clearing it then loses the result. */
  readonly drawn?: Ranges;
  /** Readies it for `paint`. */
  show(frame: SurfaceFrame): void;
  /** Removes it from the page, and frees its memory. */
  clear(): void;
}

export function createCanvas(className = ''): HTMLCanvasElement {
  return Object.assign(document.createElement('canvas'), { className });
}

/** Blanks a canvas, and gives it the size of the view. */
export function contextFor(canvas: HTMLCanvasElement, { width, height }: FullView): CanvasRenderingContext2D {
  Object.assign(canvas, { width, height });
  return canvas.getContext('2d') as CanvasRenderingContext2D;
}

export function removeCanvas(canvas: HTMLCanvasElement): void {
  if (!canvas.parentNode) return;
  // A canvas keeps its pixels for as long as it has a size.
  Object.assign(canvas, { width: 1, height: 1 }).remove();
}

/** A 2D canvas, in CSS pixels. */
export class CanvasSurface implements Surface<CanvasRenderingContext2D> {
  readonly #host: ReactiveElement;
  readonly #canvas = createCanvas();

  constructor(host: ReactiveElement) {
    this.#host = host;
  }

  get target(): CanvasRenderingContext2D {
    return this.#canvas.getContext('2d') as CanvasRenderingContext2D;
  }

  show({ view, pixelRatio, isUnselected }: SurfaceFrame): void {
    this.#canvas.classList.toggle(UNSELECTED, isUnselected);
    if (!this.#canvas.parentNode) this.#host.renderRoot.append(this.#canvas);
    contextFor(this.#canvas, view).scale(pixelRatio, pixelRatio);
  }

  clear(): void {
    removeCanvas(this.#canvas);
  }
}

/** Renders a Lit template in place of the last one. */
export type RenderMarkup = (content: unknown) => void;

/** HTML or SVG in the layer's shadow root. */
export class MarkupSurface implements Surface<RenderMarkup> {
  readonly #host: ReactiveElement;
  /** The content goes in front of this node, so that two surfaces can share the root. */
  #end?: Comment;

  constructor(host: ReactiveElement) {
    this.#host = host;
  }

  readonly target: RenderMarkup = (content) => {
    if (this.#end) render(content, this.#host.renderRoot, { renderBefore: this.#end });
  };

  show(): void {
    this.#end ??= this.#host.renderRoot.appendChild(document.createComment(''));
  }

  clear(): void {
    this.target(nothing);
  }
}
