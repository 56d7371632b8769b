// Joins a plot to the mouse, to fingers and to the keyboard.
import { wrapError } from '../../core/errors.js';
import { send, type Hit } from '../events.js';
import { AXES, type Layer } from '../contracts.js';
import { offerDownload, type ExportFormat } from '../save/index.js';
import type { FrameSize } from './frame-size.js';
import { listenForGestures } from './gestures.js';
import { Hover } from './hover.js';
import { Keyboard } from './keyboard.js';
import type { PlotHost } from './plot-host.js';
import { listenToPointer } from './pointer.js';
import { yOfLayer } from './right-axis.js';
import { guardScrolling } from './scroll-guard.js';
import { pointAt, Selector, type Spot } from './selector.js';
import { section, type Viewport } from './viewport.js';

/** How many CSS pixels from what is painted the pointer may be. */
export const SNAP = 6;
/** How many steps of the keyboard's cursor cross the frame. */
const STEPS = 41;
const HINT_MS = 1200;
const FAILURE_MS = 8000;
const ZOOM_HINT = `To zoom, click first, or hold ${/Mac|iP/.test(globalThis.navigator?.platform ?? '') ? '⌘' : 'Ctrl'}`;

/** One for each layer that has something at a point, the topmost first. `y` is on the left axis. */
export async function hitsAt(
  layers: Layer[],
  x: number,
  y: number,
  snap = SNAP,
  most = Infinity,
): Promise<Hit[]> {
  const hits: Hit[] = [];
  for (const layer of layers.toReversed()) {
    const hit = layer.hidden ? undefined : await layer.inspect(x, yOfLayer(layer.parentPlot, layer, y), snap);
    if (hit && hits.push(hit) >= most) break;
  }
  return hits;
}

export class Interaction {
  readonly hover: Hover;
  readonly selector: Selector;
  readonly keyboard: Keyboard;
  /** Set while a gesture is moving the view. */
  gesture?: { ended: Promise<void>; end: () => void };
  /** Set while a tap is looking for what it hit. */
  tapping?: Promise<void>;
  /** A message that the plot shows for a moment. */
  hint?: string;
  #hinting?: ReturnType<typeof setTimeout>;
  readonly #plot: PlotHost;
  readonly #viewport: Viewport;
  readonly #size: FrameSize;

  constructor(plot: PlotHost, viewport: Viewport, size: FrameSize) {
    this.#plot = plot;
    this.#viewport = viewport;
    this.#size = size;
    this.hover = new Hover(plot, (x, y) =>
      this.#find(
        plot.layers.filter(({ common }) => common?.hover),
        x,
        y,
      ),
    );
    this.selector = new Selector(plot, size);
    this.keyboard = new Keyboard({
      selector: this.selector,
      canPan: () => this.canMove,
      move: (...part) => this.move(...part),
      reset: () => plot.reset(),
      steps: () =>
        AXES.map(
          (axis) => plot.contentsOf(axis).find((each) => each.categories)?.categories?.length || STEPS,
        ),
      point: (spot) => {
        this.hover.moveTo(spot);
        plot.requestUpdate();
      },
      tap: (spot, event) => this.#tap(spot, event, this.#selects),
      clearSelection: () => {
        if (!plot.selectionGroup.selection) return false;
        plot.selectionGroup.select(null);
        return true;
      },
    });
  }

  get canMove(): boolean {
    return this.#plot.movingAxes !== 'none';
  }

  listen(frame: HTMLElement): void {
    const plot = this.#plot;
    const { selector, hover } = this;
    guardScrolling(frame, {
      takesWheel: () => plot.settings.wheel === 'zoom',
      canZoom: () => this.canMove,
      showsEverything: () => this.#showsEverything(),
      usesVertical: () =>
        plot.movingAxes.includes('y') || (this.#selects && plot.selectable?.axisColumns.y !== undefined),
      hint: () => this.#showHint(ZOOM_HINT, HINT_MS),
    });
    listenForGestures(frame, {
      canMove: () => this.canMove,
      pans: (event) => !selector.selectsBy(event),
      move: (...part) => {
        this.beginGesture();
        this.move(...part);
      },
      end: () => this.endGesture(),
      reset: () => plot.reset(),
    });
    listenToPointer(frame, {
      selector,
      point: (spot) => hover.moveTo(spot),
      tap: (spot, event) => this.#tap(spot, event),
    });
    this.keyboard.listen(frame);
    frame.addEventListener('pointerenter', () => {
      if (plot.currentTool !== 'pan') void plot.selectionGroup.prepareBrush(plot.selectable);
    });
  }

  beginGesture(): void {
    let end = (): void => {};
    this.gesture ??= { ended: new Promise((resolve) => (end = resolve)), end };
  }

  endGesture(): void {
    this.gesture?.end();
    this.gesture = undefined;
    for (const plot of this.#plot.link?.plots ?? [this.#plot]) plot.requestUpdate();
  }

  /** Shows the part of the frame from `left` and `bottom` on that is `size` as large, all as fractions of it. */
  move(left: number, bottom: number, size: number): void {
    const { view, movingAxes } = this.#plot;
    const entries = AXES.flatMap((axis) => {
      const start = axis === 'x' ? left : bottom;
      const range =
        view &&
        movingAxes.includes(axis) &&
        section(view[`${axis}Range`], view[`${axis}Scale`], start, start + size);
      return range ? [[`${axis}Range`, range]] : [];
    });
    if (entries.length > 0) this.#plot.setZoom({ ...this.#viewport.zoomed, ...Object.fromEntries(entries) });
  }

  async save(format: ExportFormat): Promise<void> {
    this.#showHint('Saving…');
    try {
      const file = await this.#plot.export(format);
      offerDownload(file, file.name);
      this.#showHint(undefined);
    } catch (fault) {
      const error = wrapError(fault, 'write-failed', 'Saving failed');
      this.#showHint(error.message, FAILURE_MS);
      send(this.#plot, 'pf-error', { error });
    }
  }

  /** Outside a link, taps and fingers select only once a tool for that has been chosen. */
  get #selects(): boolean {
    return this.#plot.link !== undefined || this.#plot.currentTool !== 'pan';
  }

  #showsEverything(): boolean {
    try {
      return this.#viewport.showsEverything;
    } catch (error) {
      send(this.#plot, 'pf-error', { error: wrapError(error, 'invalid-view', this.#plot.localName) });
      return false;
    }
  }

  #showHint(hint: string | undefined, ms?: number): void {
    clearTimeout(this.#hinting);
    this.hint = hint;
    if (ms) this.#hinting = setTimeout(() => this.#showHint(undefined), ms);
    this.#plot.requestUpdate();
  }

  #tap(spot: Spot, { shiftKey, altKey }: PointerEvent | KeyboardEvent, picks?: boolean): void {
    const { view, layers } = this.#plot;
    if (!view) return;
    const [x, y] = pointAt(view, spot);
    // In turn, so that quick taps take effect in their order.
    const tapping: Promise<void> = Promise.all([this.#find(layers, x, y), this.tapping]).then(([hits]) => {
      if (this.tapping === tapping) this.tapping = undefined;
      send(this.#plot, 'pf-tap', { x, y, hit: hits[0] ?? null });
      const selectable = hits.find(({ layer }) => (layer as Layer).common?.selectable);
      this.selector.tap(selectable, { shiftKey, altKey }, picks);
    });
    this.tapping = tapping;
  }

  async #find(layers: Layer[], x: number, y: number): Promise<Hit[]> {
    const { width, height } = this.#size;
    try {
      // The keyboard's cursor reaches all that lies between its steps.
      return await hitsAt(layers, x, y, this.keyboard.cursor ? Math.hypot(width, height) / STEPS / 2 : SNAP);
    } catch (error) {
      send(this.#plot, 'pf-error', { error: wrapError(error, 'gpu-failed', 'Hover failed') });
      return [];
    }
  }
}
