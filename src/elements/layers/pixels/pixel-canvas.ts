import { css, type ReactiveElement } from 'lit';
import type { PixelfoldError } from '../../../core/errors.js';
import { throwIfAborted } from '../../../core/errors.js';
import type { Frame } from '../../../core/input.js';
import { frameOf } from '../../../core/stored.js';
import { toFraction, type FullView } from '../../../core/view.js';
import type { Picture } from '../../../engine/picture.js';
import type { Plan } from '../../../engine/plan.js';
import { holdInput, recoveries } from '../../data/engine.js';
import type { Ranges } from '../../events.js';
import type { FrameRun } from '../life/frame-scheduler.js';
import { createCanvas, removeCanvas, type Surface, type SurfaceFrame } from '../life/surfaces.js';
import { UNSELECTED } from '../life/unselected.js';

/** Below this, a picture would no longer be worth showing. */
const MIN_WIDTH = 256;
/** Browsers drop or garble a layer that is stretched much further. */
const MAX_STRETCH = 1000;

export type Fit = (view: FullView) => FullView;

export const pixelStyles = css`
  canvas {
    transform-origin: 0 0;
  }
  .pixels {
    image-rendering: pixelated;
  }
`;

export function scaledView(view: FullView, scale: number): FullView {
  return { ...view, width: Math.ceil(view.width * scale), height: Math.ceil(view.height * scale) };
}

/** A canvas that the engine draws into. Between frames, its picture is moved and stretched to follow the view. */
export class PixelCanvas implements Surface<PixelCanvas> {
  readonly target = this;
  readonly #host: ReactiveElement;
  #canvas: HTMLCanvasElement;
  /** The plot's view. Undefined while the canvas is cleared. */
  #view?: FullView;
  #onCanvas?: { frame: Frame; view: FullView };
  /** Hover can ask about the picture for as long as it shows, so its input stays on the backend. */
  #shown?: { picture: Picture; view: FullView; holding: AbortController };
  /** How often the engine had recovered when the canvas was made. A canvas cannot change to another backend. */
  #recoveries = recoveries.peek();

  constructor(host: ReactiveElement, className = 'pixels') {
    this.#host = host;
    this.#canvas = createCanvas(className);
  }

  get drawn(): Ranges | undefined {
    return this.#shown?.view;
  }

  /** `fit` gives the bins for a view's pixels, which may cover a little more than it. */
  async draw(plan: Plan, view: FullView, run: FrameRun, fit: Fit = (pixels) => pixels): Promise<Picture> {
    throwIfAborted(run.signal);
    if (this.#recoveries !== recoveries.peek()) this.#replaceCanvas();
    // A data source would answer those first.
    this.#shown?.picture.cancelInspections();
    this.#view ??= view;
    const holding = new AbortController();
    holdInput(plan.input, holding.signal);
    try {
      const picture = await this.#drawLargest(plan, scaledView(view, run.preview?.scale ?? 1), run, fit);
      if (this.#view) {
        this.#shown?.holding.abort();
        this.#shown = { picture, view, holding };
      }
      return picture;
    } finally {
      if (this.#shown?.holding !== holding) holding.abort();
    }
  }

  show({ view, isUnselected }: SurfaceFrame): void {
    this.#canvas.classList.toggle(UNSELECTED, isUnselected);
    this.#view = view;
    this.#follow();
  }

  clear(): void {
    this.#shown?.holding.abort();
    this.#view = this.#onCanvas = this.#shown = undefined;
    removeCanvas(this.#canvas);
  }

  #replaceCanvas(): void {
    this.#recoveries = recoveries.peek();
    this.#canvas.remove();
    this.#canvas = this.#canvas.cloneNode() as HTMLCanvasElement;
  }

  async #drawLargest(plan: Plan, view: FullView, run: FrameRun, fit: Fit): Promise<Picture> {
    const canvas = this.#canvas;
    const onDraw = (frame: Frame): void => {
      if (!this.#view) return;
      if (!canvas.parentNode) this.#host.renderRoot.append(canvas);
      this.#onCanvas = { frame: frameOf(frame), view };
      this.#follow();
    };
    const { signal, onProgress, isHurried } = run;
    const options = { signal, onProgress, isHurried };
    try {
      return await plan.draw(fit(view), { canvas, onDraw }, options);
    } catch (error) {
      // Many categories on a dense screen can outgrow a buffer, and fewer pixels are better than none.
      if ((error as PixelfoldError).code !== 'too-large' || view.width < 2 * MIN_WIDTH) throw error;
      return this.#drawLargest(plan, scaledView(view, Math.SQRT1_2), run, fit);
    }
  }

  /** Moves and stretches the last picture to where its data lies in the current view. */
  #follow(): void {
    const { style } = this.#canvas;
    const view = this.#view;
    const shown = this.#onCanvas;
    style.visibility = 'hidden';
    if (!view || !shown || shown.view.xScale !== view.xScale || shown.view.yScale !== view.yScale) return;
    const [left, right] = shown.frame.xRange.map((x) => toFraction(x, view.xRange, view.xScale));
    const [bottom, top] = shown.frame.yRange.map((y) => toFraction(y, view.yRange, view.yScale));
    if (![left, right, bottom, top].every((fraction) => Math.abs(fraction) < MAX_STRETCH)) return;
    style.visibility = '';
    style.transform = `translate(${100 * left}%, ${100 * (1 - top)}%) scale(${right - left}, ${top - bottom})`;
  }
}
