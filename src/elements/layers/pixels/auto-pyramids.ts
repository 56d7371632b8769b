// Keeps pyramids of what a layer draws, and gives a gesture the views that they serve.
import type { Table } from '../../../core/table/table.js';
import { idOf } from '../../../core/util.js';
import type { FullView } from '../../../core/view.js';
import type { Plan } from '../../../engine/plan.js';
import type { TablePyramid } from '../../../engine/table-pyramid.js';
import type { Scales } from '../../../steps/glyphs/glyph.js';
import { shade } from '../../../steps/image/shade.js';
import { isGlyph, isStep, leadingFilters } from '../../../steps/traits.js';
import type { Layer, RenderContext } from '../../contracts.js';
import type { RowSubset } from '../life/row-subset.js';
import type { Fit } from './pixel-canvas.js';

/** Snapped, it has cells of one to two pixels. The browser would drop some that are smaller, and an outlier with them. */
const coarser = (view: FullView): FullView => ({
  ...view,
  width: Math.max(Math.floor(view.width * Math.SQRT1_2), 1),
  height: Math.max(Math.floor(view.height * Math.SQRT1_2), 1),
});

interface Shown {
  rows: RowSubset;
  plan: Plan;
}

interface Host extends Pick<Layer, 'dataLoader'> {
  readonly lifeCycle: {
    readonly context: RenderContext;
    readonly results?: { table?: Table; all: Shown; selected?: Shown };
  };
}

interface Held {
  rows: RowSubset;
  controller: AbortController;
  pyramid?: TablePyramid;
}

/** Stands for all that a pyramid is made of. The colours of a `by` may be among that. */
function keyOf({ input, steps }: Plan, { xScale, yScale }: FullView): string {
  const end = steps.findIndex(isGlyph) + 1;
  const glyph = steps[end - 1];
  const shading = isGlyph(glyph) && glyph.agg?.type === 'by' && steps.find((step) => isStep(step, shade));
  return JSON.stringify([idOf(input as object), steps.slice(0, end), shading, xScale, yScale]);
}

export class AutoPyramids {
  readonly #held = new Map<string, Held>();

  get isReady(): boolean {
    return [...this.#held.values()].some(({ pyramid }) => pyramid?.bytes);
  }

  /** Keeps pyramids of what a layer shows, if that is of at least `minRows`, and lets go of all others. */
  follow({ lifeCycle: { results, context }, dataLoader }: Host, minRows: number): void {
    const { view, moving: isMoving } = context;
    const isLasting = !dataLoader.loading && !dataLoader.isLive;
    if (!view || !results || !isLasting || !(Number(results.table?.length) >= minRows)) return this.clear();
    const shown = [results.all, results.selected].flatMap((drawn) => drawn ?? []);
    const wanted = new Map(shown.map((each) => [keyOf(each.plan, view), each]));
    for (const [key, { pyramid }] of this.#held)
      if (!wanted.has(key) || (!isMoving && pyramid?.suits(view) === false)) this.#drop(key);
    for (const [key, { rows, plan }] of wanted) {
      const held = this.#held.get(key);
      if (held) held.rows = rows;
      // A brush or a slider changes a filter more often than the view, so that one waits for a gesture.
      else if (isMoving || leadingFilters(plan.steps).filters.length === 0)
        this.#build(key, rows, plan, view);
    }
  }

  /**
   * The bins that a gesture shows, once these rows have a pyramid. An axis whose bins follow its values, by `fit` or by a
   * sampling interval, keeps them, since others would show stripes.
   */
  latticeFit(rows: RowSubset, scales: Scales, fit: Fit): Fit | undefined {
    const { pyramid } =
      [...this.#held.values()].find((held) => held.rows === rows && held.pyramid?.bytes) ?? {};
    if (!pyramid?.hasScalesOf(scales)) return undefined;
    return (view) => {
      const fitted = fit(view);
      const { width, height, xRange, yRange } = pyramid.snap(coarser(view));
      return {
        ...fitted,
        ...(fitted.xRange === view.xRange && !view.xSampling && { width, xRange }),
        ...(fitted.yRange === view.yRange && !view.ySampling && { height, yRange }),
      };
    };
  }

  clear(): void {
    for (const key of this.#held.keys()) this.#drop(key);
  }

  #build(key: string, rows: RowSubset, plan: Plan, view: FullView): void {
    const held: Held = { rows, controller: new AbortController() };
    const { signal } = held.controller;
    this.#held.set(key, held);
    plan.pyramid(coarser(view), { signal }).then(
      (pyramid) => (signal.aborted ? pyramid.release() : void (held.pyramid = pyramid)),
      // Without it a gesture is only slower, so a failure to build it is no error.
      () => {},
    );
  }

  #drop(key: string): void {
    const held = this.#held.get(key);
    held?.controller.abort();
    held?.pyramid?.release();
    this.#held.delete(key);
  }
}
