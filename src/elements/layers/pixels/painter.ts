import type { ReactiveElement } from 'lit';
import type { Progress } from '../../../core/task.js';
import { clamp } from '../../../core/util.js';
import type { Picture } from '../../../engine/picture.js';
import { wrapError, type PixelfoldError } from '../../../core/errors.js';
import { isSource, type Frame } from '../../../core/input.js';
import { asSteps, type CheckedSelection } from '../../../core/selection.js';
import { frameOf } from '../../../core/stored.js';
import { toFraction, type FullView } from '../../../core/view.js';
import { holdInput, recoveries, sharedEngine } from '../../data/shared.js';
import { cancelStale } from '../../shared/staleness.js';

export interface Scene {
  input: unknown;
  /** For exact frames, and for previews, whose pixels are PREVIEW_SCALE as many each way. */
  steps: { exact: unknown; preview: unknown };
  view: FullView;
  /** Whether a gesture is under way. */
  moving: boolean;
}

const PREVIEW_SCALE = 0.5;
/** During a gesture, frames slower than this give way to previews, which aim at half of it. */
const SLOW_MS = 80;
/** Frames longer than this are cancelled when their content changes. */
const LONG_MS = 500;
/** Below this, a picture would no longer be worth showing. */
const MIN_WIDTH = 256;
/** Browsers drop or garble a layer that is stretched much further. */
const MAX_STRETCH = 1000;

const sameContent = (a?: Scene, b?: Scene): boolean => a?.input === b?.input && a?.steps === b?.steps;
const samePicture = (a?: Scene, b?: Scene): boolean =>
  sameContent(a, b) && JSON.stringify(a?.view) === JSON.stringify(b?.view);

/** Filters, and then the steps for pixels of a scale. It is `old` if nothing differs, so that nothing is painted again. */
export function pipelineOf(
  selections: CheckedSelection[],
  stepsAt: (scale: number) => unknown[],
  old?: Scene['steps'],
): Scene['steps'] {
  const [exact, preview] = [1, PREVIEW_SCALE].map((scale) => [...asSteps(selections), ...stepsAt(scale)]);
  return old && JSON.stringify(exact) === JSON.stringify(old.exact) ? old : { exact, preview };
}

function scaled(view: FullView, scale: number): FullView {
  return { ...view, width: Math.ceil(view.width * scale), height: Math.ceil(view.height * scale) };
}

/** Keeps a canvas showing the latest scene. One frame runs at a time, and scenes that arrive meanwhile replace each other. */
export class Painter {
  canvas = Object.assign(document.createElement('canvas'), { className: 'pixels' });
  picture?: Picture;
  /** Whether the picture is a preview. */
  rough = false;
  progress?: Progress;
  error?: PixelfoldError;
  /** Set while a frame is running or waiting, and resolves when that frame ends. Never rejects. */
  painting?: Promise<void>;
  readonly #onChange: (finished?: Picture) => void;
  readonly #host: ReactiveElement;
  #scene?: Scene;
  #drawn?: Scene;
  #onCanvas?: { frame: Frame; view: FullView };
  #running?: { controller: AbortController; rough: boolean; start: number };
  /** The picture can be asked about for as long as it shows, so its input stays on the backend. */
  #holding?: AbortController;
  #wasCancelled = false;
  /** The engine's recoveries before the canvas was made. A canvas cannot change to another backend. */
  #recoveries = recoveries.peek();
  #exactMs = 0;
  /** The share of the points that a preview takes. */
  #share = 1;

  constructor(host: ReactiveElement, onChange: (finished?: Picture) => void) {
    this.#host = host;
    this.#onChange = onChange;
    this.#follow();
  }

  paint(scene: Scene | undefined): void {
    const old = this.#scene;
    this.#scene = scene;
    // A frame of an earlier view is still the best picture to move about, unless a preview would come sooner.
    const overtaken = this.#wantsPreview() && !this.#running?.rough && !samePicture(old, scene);
    // Content that keeps changing, as under a brush or with live rows, must not cancel every frame.
    const isLong = (!this.picture || this.#exactMs > LONG_MS) && !this.#wasCancelled;
    if (!scene || overtaken || (isLong && !sameContent(old, scene))) this.#running?.controller.abort();
    else if (this.#running && isSource(scene.input) && !samePicture(old, scene))
      cancelStale(this.#running.controller, this.#running.start);
    if (!scene) this.#clear();
    else if (this.isBehind) this.painting ??= this.#nextFrame();
    this.#follow();
  }

  #clear(): void {
    this.picture = this.error = this.#drawn = this.#onCanvas = undefined;
    this.#holding?.abort();
    if (!this.canvas.parentNode) return;
    // A canvas keeps its pixels for as long as it has a size.
    Object.assign(this.canvas, { width: 1, height: 1 }).remove();
  }

  #wantsPreview(): boolean {
    // Fewer pixels would save a data source nothing.
    return this.#scene?.moving === true && !isSource(this.#scene.input) && this.#exactMs > SLOW_MS;
  }

  get isBehind(): boolean {
    return (
      this.#scene !== undefined &&
      (this.#isLost || !samePicture(this.#scene, this.#drawn) || (this.rough && !this.#scene.moving))
    );
  }

  get #isLost(): boolean {
    return this.#recoveries !== recoveries.peek();
  }

  #replaceCanvas(): void {
    this.#recoveries = recoveries.peek();
    this.canvas.remove();
    this.canvas = this.canvas.cloneNode() as HTMLCanvasElement;
  }

  async #nextFrame(): Promise<void> {
    if (this.#isLost) this.#replaceCanvas();
    // A data source would answer those first.
    this.picture?.cancelInspections();
    const scene = this.#scene as Scene;
    const { controller, rough, start } = (this.#running = {
      start: performance.now(),
      controller: new AbortController(),
      rough: this.#wantsPreview(),
    });
    const holding = new AbortController();
    holdInput(scene.input, holding.signal);
    const view = rough ? scaled(scene.view, PREVIEW_SCALE) : scene.view;
    const outcome = await this.#draw(scene, view, rough, controller.signal).then(
      (picture) => ({ picture, rough, error: undefined }),
      (error) => ({
        picture: undefined,
        rough: false,
        error: wrapError(error, 'gpu-failed', 'Drawing failed'),
      }),
    );
    this.progress = this.#running = undefined;
    this.#wasCancelled = controller.signal.aborted;
    const counts =
      !this.#wasCancelled && (!outcome.error || (sameContent(scene, this.#scene) && !this.#isLost));
    // A cancelled frame may have reached the canvas all the same.
    this.#drawn = counts ? scene : undefined;
    (counts ? this.#holding : holding)?.abort();
    if (counts) {
      this.#holding = holding;
      this.#learn(performance.now() - start, rough);
      Object.assign(this, outcome);
      if (outcome.error) this.#onCanvas = undefined;
      this.#follow();
    }
    this.painting = this.isBehind ? this.#nextFrame() : undefined;
    this.#onChange(counts ? outcome.picture : undefined);
  }

  #learn(ms: number, rough: boolean): void {
    if (!rough) this.#exactMs = ms;
    this.#share = clamp(((rough ? this.#share : 1) * SLOW_MS) / 2 / ms, 1 / 16, 1);
  }

  async #draw(scene: Scene, view: FullView, rough: boolean, signal: AbortSignal): Promise<Picture> {
    const onDraw = (frame: Frame): void => {
      if (!this.#scene) return;
      if (!this.canvas.parentNode) this.#host.renderRoot.append(this.canvas);
      this.#onCanvas = { frame: frameOf(frame), view };
      this.#follow();
    };
    const onProgress = (progress: Progress): void => {
      // Of rows in memory only the first frame, which uploads the columns, is slow enough to need a bar.
      if ((this.picture && !isSource(scene.input)) || progress.total === 1) return;
      this.progress = progress;
      this.#onChange();
    };
    try {
      const options = { signal, onProgress, share: rough ? this.#share : 1 };
      const steps = scene.steps[rough ? 'preview' : 'exact'];
      return await (
        await sharedEngine()
      ).draw(scene.input, steps, view, { canvas: this.canvas, onDraw }, options);
    } catch (error) {
      // Many categories on a dense screen can outgrow a buffer, and fewer pixels are better than none.
      if ((error as PixelfoldError).code !== 'too-large' || view.width < 2 * MIN_WIDTH) throw error;
      return this.#draw(scene, scaled(view, Math.SQRT1_2), rough, signal);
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
