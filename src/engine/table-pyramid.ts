// Builds the pyramids of a plan's first step, and gives the views that they serve.
import { PixelfoldError } from '../core/errors.js';
import { isSource } from '../core/input.js';
import { snapView, type Lattice } from '../core/lattice.js';
import { tagInstances } from '../core/proxies.js';
import { isRecord } from '../core/util.js';
import { checkView, inPixels, type FullView, type View } from '../core/view.js';
import type { Grid } from '../core/values.js';
import { definitionOf, type AnyCheckedStep } from '../steps/definition.js';
import { planGrid } from '../steps/glyphs/aggregate.js';
import type { Primitives, Scales } from '../steps/glyphs/glyph.js';
import { latticeOf, Pyramids, suits, type Entry } from '../steps/glyphs/pyramid/pyramids.js';
import { canIndex } from '../steps/glyphs/spatial/blocks.js';
import { partsOf } from '../steps/reductions/plan.js';
import { isGlyph } from '../steps/traits.js';
import { buildGraph } from './build-graph.js';
import type { Flow, Run } from './flow.js';
import type { Node, Origin } from './graph.js';

/** Merged states of a table's rows. While it lasts, a run in a view from `snap` costs its pixels and not its rows. */
export class TablePyramid {
  static {
    tagInstances(this, 'TablePyramid');
  }

  /** The memory that it takes. It is 0 if nothing could be merged. */
  readonly bytes: number;
  /**
   * The axes along which it needs a view to be on the lattice.
   * @internal
   */
  readonly latticeAxes: Set<string>;
  readonly #lattice: Lattice;
  readonly #view: FullView;
  /** Weakly, so that the states go with their table. */
  readonly #held: WeakRef<Entry>[];
  readonly #owner: WeakRef<Pyramids>;

  /** @internal */
  constructor(lattice: Lattice, view: FullView, owner: Pyramids, held: Entry[]) {
    this.bytes = [...new Set(held)].reduce((sum, { built }) => sum + (built?.bytes ?? 0), 0);
    this.latticeAxes = new Set(held.flatMap(({ built }) => built?.latticeAxes ?? []));
    this.#lattice = lattice;
    this.#view = view;
    this.#held = held.map((entry) => new WeakRef(entry));
    this.#owner = new WeakRef(owner);
  }

  /** The nearest view on the lattice, which covers this one with cells of 0.7 to 1.4 pixels. On other scales it stays as it is. */
  snap(view: View): FullView {
    const { xScale, yScale } = this.#view;
    const checked = checkView(isRecord(view) ? { xScale, yScale, ...view } : view);
    const { xRange = this.#view.xRange, yRange = this.#view.yRange } = checked;
    const full = inPixels({ ...checked, xRange, yRange });
    return this.hasScalesOf(full) ? snapView(this.#lattice, full) : full;
  }

  /** @internal */
  hasScalesOf({ xScale, yScale }: Scales): boolean {
    return xScale === this.#view.xScale && yScale === this.#view.yScale;
  }

  /**
   * Whether a view's pixels have about the shape that it was built for.
   * @internal
   */
  suits(view: FullView): boolean {
    return this.#held.map((each) => each.deref()).every((entry) => !entry || suits(entry, view));
  }

  /** Frees it now, rather than with its table. */
  release(): void {
    for (const entry of this.#held.splice(0).map((each) => each.deref()))
      if (entry) this.#owner.deref()?.release(entry);
  }
}

const originsOf = (node: Node): Node['origin'][] =>
  node.origin ? [node.origin] : node.inputs.flatMap(originsOf);

/** How a pipeline fills its view, and with which primitives. Nothing is aggregated. */
async function drawingOf(
  run: Run,
  start: Flow,
  steps: readonly AnyCheckedStep[],
): Promise<Extract<Origin, { glyph: unknown }> & { drawn: Primitives }> {
  const first = steps.findIndex(isGlyph);
  // The steps on pixels decide whether a `by` keeps its layers.
  const end = steps.findIndex((step, i) => i > first && definitionOf(step).kind !== 'pixels');
  if (first >= 0 && !isSource(start.host.checked)) {
    const { pixels } = (await buildGraph(run, start, end < 0 ? steps : steps.slice(0, end))).flow;
    const [origin, ...others] = pixels?.nodes.flatMap(originsOf) ?? [];
    if (origin && 'glyph' in origin && others.length === 0) {
      const [drawn, ...more] = origin.glyph.primitives(origin.view);
      if (['points', 'lines'].includes(drawn?.kind) && more.length === 0) return { ...origin, drawn };
    }
  }
  throw new PixelfoldError(
    'invalid-step',
    'pyramid: needs points() or lines() of one x and one y, over one table in memory.',
  );
}

export async function buildPyramid(
  run: Run,
  start: Flow,
  steps: readonly AnyCheckedStep[],
): Promise<TablePyramid> {
  const { runner, options } = run;
  const { glyph, step, agg, view, mask, drawn } = await drawingOf(run, start, steps);
  // A live table's columns change too often to repay an index or a pyramid.
  const isLive = drawn.x.lineage !== undefined;
  if (!isLive && canIndex(drawn)) await runner.index(drawn, options);
  const primitives = runner.indexed(drawn);
  const lattice = latticeOf(primitives, view);
  const pyramids = (runner.shortcuts.get(primitives.x) as Pyramids | undefined) ?? new Pyramids();
  runner.shortcuts.set(primitives.x, pyramids);
  const filter = mask && {
    key: mask.key,
    read: async (signal: AbortSignal) =>
      ((await runner.read([mask], { signal }))[0] as Grid).data as Uint32Array,
  };

  const held: Entry[] = [];
  try {
    for (const reduction of isLive ? [] : Object.values(partsOf(agg) ?? { agg })) {
      const plan = await planGrid(glyph, reduction, step.op);
      const given = { primitives, plan, rows: glyph.table.length, lattice, view };
      const entry = await pyramids.hold(given, filter, options.signal);
      if (entry) held.push(entry);
    }
    runner.throwIfDestroyed();
  } catch (error) {
    for (const entry of held) pyramids.release(entry);
    throw error;
  }
  return new TablePyramid(lattice, view, pyramids, held);
}
