import { wrapError, type PixelfoldError } from '../../../core/errors.js';
import { isSource } from '../../../core/input.js';
import type { Progress } from '../../../core/task.js';
import { abortWhenStale } from '../../shared/latest.js';
import type { RowSubset } from './row-subset.js';
import type { Subsets } from './unselected.js';

export type Role = keyof Subsets;

export interface FrameRun {
  signal: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Set during a gesture, when the next frame need not wait for the GPU to report this one as done. */
  isHurried?: boolean;
  /** Set if a quick, rough result is wanted: with `scale` as many pixels each way. */
  preview?: { scale: number };
}

/** What is to be shown. */
export interface Scene<Result> extends Subsets {
  /** Stands for all that the results depend on besides their rows, such as the view. */
  key: string;
  /** Whether a gesture is under way. */
  moving: boolean;
  /** Whether `compute` heeds a run's `preview`. */
  hasPreviews: boolean;
  /** Whether its previews come from a pyramid. */
  hasPyramid?: boolean;
  compute(role: Role, rows: RowSubset, run: FrameRun): Result | Promise<Result>;
  /** Whether another scene is about to replace it, so that its failure is no error. */
  isOutdated(): boolean;
}

export interface Computed<Result> {
  all: Result;
  selected?: Result;
  isPreview: boolean;
}

const PREVIEW_SCALE = 0.5;
/** During a gesture, frames slower than this give way to previews. */
const SLOW_MS = 80;
/** A pyramid's previews lose so little that they are shown as soon as a frame would miss the screen's. */
const SCREEN_MS = 16;
/** Frames longer than this are cancelled when their rows change. */
const LONG_MS = 500;

const sameRows = (a?: Subsets, b?: Subsets): boolean => a?.all === b?.all && a?.selected === b?.selected;
const sameScene = <R>(a?: Scene<R>, b?: Scene<R>): boolean => sameRows(a, b) && a?.key === b?.key;

interface Running {
  controller: AbortController;
  startedAt: number;
  isPreview: boolean;
  /** Set if the scheduler was stopped meanwhile. */
  isDropped?: boolean;
}

/** Computes the latest scene. One frame runs at a time, and scenes that arrive meanwhile replace each other. */
export class FrameScheduler<Result> {
  /** Of the last frame that ended, which may be of an earlier scene. */
  value?: Computed<Result>;
  error?: PixelfoldError;
  progress?: Progress;
  /** Set while a frame is running, and resolves when that frame ends. Never rejects. */
  pending?: Promise<void>;
  readonly #onEnd: () => void;
  readonly #onProgress: () => void;
  #scene?: Scene<Result>;
  /** The scene of the last frame, unless that was cancelled. */
  #finished?: Scene<Result>;
  /** Whether `value` is what that frame gave. */
  #isReusable = false;
  #running?: Running;
  #wasCancelled = false;
  /** How long the last exact result of each subset took. */
  readonly #exactMs = { all: 0, selected: 0 };

  constructor(onEnd: () => void, onProgress: () => void) {
    this.#onEnd = onEnd;
    this.#onProgress = onProgress;
  }

  /** Whether `value` is not yet the exact result of the latest scene, nor a preview that will do for now. */
  get isBehind(): boolean {
    const scene = this.#scene;
    if (!scene) return false;
    const isPreview = this.#isReusable && this.value?.isPreview === true;
    return !sameScene(scene, this.#finished) || (isPreview && !scene.moving);
  }

  request(scene: Scene<Result>): void {
    const old = this.#scene;
    this.#scene = scene;
    const running = this.#running;
    if (running && !sameScene(old, scene)) {
      // A frame of an earlier view is still the best picture to move about, unless a preview would come sooner.
      const isOvertaken = this.#wantsPreview(scene) && !running.isPreview;
      // Rows that keep changing, as under a brush or when they are live, must not cancel every frame.
      const isLong = (!this.value || this.#slowestMs(scene) > LONG_MS) && !this.#wasCancelled;
      if (isOvertaken || (isLong && !sameRows(old, scene))) running.controller.abort();
      else if (isSource(scene.all.input)) abortWhenStale(running.controller, running.startedAt);
    }
    if (!running && this.isBehind) this.pending = this.#run(scene);
  }

  /** Cancels any frame, and keeps the last value. */
  stop(): void {
    this.#scene = undefined;
    if (!this.#running) return;
    this.#running.isDropped = true;
    this.#running.controller.abort();
  }

  clear(): void {
    this.stop();
    this.value = this.error = this.#finished = undefined;
  }

  #slowestMs(scene: Subsets): number {
    return Math.max(this.#exactMs.all, scene.selected ? this.#exactMs.selected : 0);
  }

  #wantsPreview(scene: Scene<Result>): boolean {
    const isSlow = this.#slowestMs(scene) > (scene.hasPyramid ? SCREEN_MS : SLOW_MS);
    // Fewer pixels would save a data source nothing.
    return scene.hasPreviews && scene.moving && !isSource(scene.all.input) && isSlow;
  }

  async #run(scene: Scene<Result>): Promise<void> {
    const isPreview = this.#wantsPreview(scene);
    const running: Running = { controller: new AbortController(), startedAt: performance.now(), isPreview };
    this.#running = running;
    // Both must have ended before the next frame draws into the same canvases.
    const [selected, all] = await Promise.allSettled([
      scene.selected && this.#compute(scene, 'selected', scene.selected, running),
      this.#compute(scene, 'all', scene.all, running),
    ]);
    this.#running = this.progress = undefined;
    this.#wasCancelled = running.controller.signal.aborted;
    this.#finished = undefined;
    this.#isReusable = false;

    if (all.status === 'fulfilled' && selected.status === 'fulfilled' && !running.isDropped) {
      this.value = { all: all.value, selected: selected.value, isPreview };
      this.error = undefined;
      this.#finished = scene;
      this.#isReusable = true;
    } else if (!this.#wasCancelled) {
      this.#finished = scene;
      if (sameRows(scene, this.#scene) && !scene.isOutdated()) {
        const failure = [all, selected].find((outcome) => outcome.status === 'rejected');
        this.error = wrapError(failure?.reason, 'gpu-failed', 'Drawing failed');
        this.value = undefined;
      }
    }
    this.pending = this.#scene && this.isBehind ? this.#run(this.#scene) : undefined;
    this.#onEnd();
  }

  async #compute(scene: Scene<Result>, role: Role, rows: RowSubset, running: Running): Promise<Result> {
    const { value } = this;
    const isSame = this.#isReusable && this.#finished?.[role] === rows && this.#finished.key === scene.key;
    if (value && isSame && (running.isPreview || !value.isPreview)) return value[role] as Result;

    const onProgress = (progress: Progress): void => {
      // Of rows in memory only the first frame, which uploads the columns, is slow enough to need a bar.
      if (role !== 'all' || (this.value && !isSource(rows.input)) || progress.total === 1) return;
      this.progress = progress;
      this.#onProgress();
    };
    const preview = running.isPreview ? { scale: PREVIEW_SCALE } : undefined;
    const result = await scene.compute(role, rows, {
      signal: running.controller.signal,
      onProgress,
      isHurried: scene.moving,
      preview,
    });
    if (!preview) this.#exactMs[role] = performance.now() - running.startedAt;
    return result;
  }
}
