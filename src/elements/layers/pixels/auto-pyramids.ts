// Keeps pyramids of what a layer draws, and gives a gesture the views that they serve.
import type { Table } from '../../../core/table/table.js';
import { idOf, remember } from '../../../core/util.js';
import type { FullView } from '../../../core/view.js';
import type { Plan } from '../../../engine/plan.js';
import type { TablePyramid } from '../../../engine/table-pyramid.js';
import type { Scales } from '../../../steps/glyphs/glyph.js';
import { shade } from '../../../steps/image/shade.js';
import { dependsOnView, isFilter, isGlyph, isStep } from '../../../steps/traits.js';
import type { Layer, RenderContext } from '../../contracts.js';
import type { RowSubset } from '../life/row-subset.js';
import type { Fit } from './pixel-canvas.js';

/** A frame of some rows, with the plan of each series if it has several. */
interface Shown {
  rows: RowSubset;
  plan: Plan;
  plans?: Plan[];
}

interface Host extends Pick<Layer, 'dataLoader'> {
  readonly lifeCycle: {
    readonly context: RenderContext;
    readonly results?: { table?: Table; all: Shown; selected?: Shown };
  };
}

interface Held {
  /** The latest frame that it is for. */
  shown: Shown;
  series: number;
  building?: AbortController;
  pyramid?: TablePyramid;
}

/** Snapped, it has cells of one to two pixels. The browser would drop some that are smaller, and an outlier with them. */
export const coarser = (view: FullView): FullView => ({
  ...view,
  width: Math.max(Math.floor(view.width * Math.SQRT1_2), 1),
  height: Math.max(Math.floor(view.height * Math.SQRT1_2), 1),
});

/** Stands for all that a pyramid is made of, which may include the colours of a `by`. Undefined if that changes with the view. */
function keyOf({ input, steps }: Plan, { xScale, yScale }: Scales): string | undefined {
  const glyph = steps.find(dependsOnView);
  if (!glyph || !isGlyph(glyph)) return undefined;
  const shading = glyph.agg?.type === 'by' && steps.find((step) => isStep(step, shade));
  return JSON.stringify([
    idOf(input as object),
    steps.slice(0, steps.indexOf(glyph) + 1),
    shading,
    xScale,
    yScale,
  ]);
}

export class AutoPyramids {
  readonly #held = new Map<string, Held>();

  /** Whether a gesture can show views on a lattice. */
  get isReady(): boolean {
    return [...this.#held.values()].some(({ pyramid }) => pyramid?.latticeAxes.size);
  }

  /** Keeps pyramids of what a layer shows, if that is of at least `minRows`, and lets go of all others. */
  follow({ lifeCycle: { results, context }, dataLoader }: Host, minRows: number): void {
    const { view, moving } = context;
    const isLasting = !dataLoader.loading && !dataLoader.isLive;
    if (!view || !results || !isLasting || (results.table?.length ?? 0) < minRows) return this.clear();
    const unwanted = new Set(this.#held.keys());
    for (const shown of results.selected ? [results.all, results.selected] : [results.all]) {
      for (const [series, plan] of (shown.plans ?? [shown.plan]).entries()) {
        const key = keyOf(plan, view);
        if (key === undefined) continue;
        unwanted.delete(key);
        if (!moving && this.#held.get(key)?.pyramid?.suits(view) === false) this.#drop(key);
        const held = remember(this.#held, key, (): Held => ({ shown, series }));
        // A brush or a slider changes a filter at every frame, so that has to outlast a frame of a gesture.
        const isDue = !plan.steps.some(isFilter) || (moving && held.shown !== shown);
        if (isDue && !held.building) build(held, plan, view);
        held.shown = shown;
      }
    }
    for (const key of unwanted) this.#drop(key);
  }

  /**
   * The bins that a gesture shows, once a series of these rows has a pyramid. An axis whose bins follow its values, by
   * `fit` or by a sampling interval, keeps them, since others would show stripes.
   */
  latticeFit(rows: RowSubset, series: number, scales: Scales, fit: Fit): Fit | undefined {
    const isOwn = (held: Held): boolean => held.shown.rows === rows && held.series === series;
    const pyramid = [...this.#held.values()].find((held) => isOwn(held) && held.pyramid?.bytes)?.pyramid;
    if (!pyramid?.hasScalesOf(scales)) return undefined;
    return (view) => {
      const fitted = fit(view);
      const isFree = (axis: 'x' | 'y'): boolean =>
        pyramid.latticeAxes.has(axis) &&
        fitted[`${axis}Range`] === view[`${axis}Range`] &&
        !view[`${axis}Sampling`];
      const { width, height, xRange, yRange } = pyramid.snap(coarser(view));
      return { ...fitted, ...(isFree('x') && { width, xRange }), ...(isFree('y') && { height, yRange }) };
    };
  }

  clear(): void {
    for (const key of this.#held.keys()) this.#drop(key);
  }

  #drop(key: string): void {
    const held = this.#held.get(key);
    held?.building?.abort();
    held?.pyramid?.release();
    this.#held.delete(key);
  }
}

function build(held: Held, plan: Plan, view: FullView): void {
  const { signal } = (held.building = new AbortController());
  plan.pyramid(coarser(view), { signal }).then(
    (pyramid) => (signal.aborted ? pyramid.release() : void (held.pyramid = pyramid)),
    // Without it a gesture is only slower, so a failure to build it is no error.
    () => {},
  );
}
