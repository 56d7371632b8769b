import type { Progress } from '../data/read/source.js';
import type { Picture } from '../engine/picture.js';
import { wrapError, type PixelfoldError } from '../errors.js';
import type { Frame } from '../pipeline/input.js';
import { frameOf } from '../pipeline/stored.js';
import { toFraction, type FullView } from '../pipeline/view.js';
import { sharedEngine } from './shared.js';

export interface Scene {
  input: unknown;
  steps: unknown;
  view: FullView;
}

/** Below this, a picture would no longer be worth showing. */
const MIN_WIDTH = 256;
/** Browsers drop or garble a layer that is stretched much further. */
const MAX_STRETCH = 1000;

/** Keeps a canvas showing the latest scene. One frame runs at a time, and scenes that arrive meanwhile replace each other. */
export class Painter {
  readonly canvas = document.createElement('canvas');
  picture?: Picture;
  progress?: Progress;
  error?: PixelfoldError;
  /** Set while a frame is running or waiting. Never rejects. */
  painting?: Promise<void>;
  readonly #onChange: (finished?: Picture) => void;
  #scene?: Scene;
  #onCanvas?: { frame: Frame; view: FullView };
  #controller = new AbortController();

  constructor(onChange: (finished?: Picture) => void) {
    this.#onChange = onChange;
    this.#follow();
  }

  paint(scene: Scene | undefined): void {
    const old = this.#scene;
    const sameContent = old?.input === scene?.input && old?.steps === scene?.steps;
    if (sameContent && JSON.stringify(old?.view) === JSON.stringify(scene?.view)) return;
    // A frame of an earlier view is still the best picture to move about; a frame of earlier content is useless.
    if (!sameContent) {
      this.#controller.abort();
      this.#controller = new AbortController();
    }
    this.#scene = scene;
    if (scene) this.painting ??= this.#catchUp();
    else this.picture = this.error = this.#onCanvas = undefined;
    this.#follow();
  }

  async #catchUp(): Promise<void> {
    let done: Scene | undefined;
    while (this.#scene && this.#scene !== done) {
      const { signal } = this.#controller;
      const outcome = await this.#draw((done = this.#scene), signal).then(
        (picture) => ({ picture, error: undefined }),
        (error) => ({ picture: undefined, error: wrapError(error, 'gpu-failed', 'Drawing failed') }),
      );
      this.progress = undefined;
      if (signal.aborted) continue;
      Object.assign(this, outcome);
      if (outcome.error) this.#onCanvas = undefined;
      this.#follow();
      this.#onChange(outcome.picture);
    }
    this.painting = undefined;
    this.#onChange();
  }

  async #draw(scene: Scene, signal: AbortSignal): Promise<Picture> {
    const { input, steps, view } = scene;
    const onDraw = (frame: Frame): void => {
      this.#onCanvas = { frame: frameOf(frame), view };
      this.#follow();
    };
    const onProgress = (progress: Progress): void => {
      // Only the first frame, which uploads the columns, is slow enough to need a bar.
      if (this.picture || progress.total === 1) return;
      this.progress = progress;
      this.#onChange();
    };
    try {
      return await (
        await sharedEngine()
      ).draw(input, steps, view, { canvas: this.canvas, onDraw }, { signal, onProgress });
    } catch (error) {
      // Many categories on a dense screen can outgrow a buffer, and fewer pixels are better than none.
      if ((error as PixelfoldError).code !== 'too-large' || view.width < 2 * MIN_WIDTH) throw error;
      const [width, height] = [view.width, view.height].map((side) => Math.ceil(side / Math.SQRT2));
      return this.#draw({ ...scene, view: { ...view, width, height } }, signal);
    }
  }

  /** Moves and stretches the last picture to where its data lies in the current view. */
  #follow(): void {
    const { style } = this.canvas;
    const view = this.#scene?.view;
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
