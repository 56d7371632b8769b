// Folds a glyph's rows into a grid, on any backend.
import { loadOnce } from '../../core/on-demand.js';
import {
  checkSize,
  frameOf,
  storesOf,
  type GridShape,
  type Stored,
  type StoredGrid,
} from '../../core/stored.js';
import type { FullView } from '../../core/view.js';
import { mapInTurn, type Operation, type Recording } from '../operation.js';
import { outputOf, partsOf, planReduction, type ReductionPlan } from '../reductions/plan.js';
import type { Reduction } from '../reductions/reductions.js';
import type { Glyph, Primitives } from './glyph.js';
import { planParts, type PrimitiveSet, type Scene, type Sketch } from './scene.js';

/** Its one input, if it has any, is a mask. Then only the primitives of the mask's rows give samples. */
export const aggregation: Operation<Scene> = {
  webgpu: async () => (await import('./aggregate.gpu.js')).recordAggregate,
  cpu: async () => (await import('./aggregate.cpu.js')).recordAggregate,
};

const categoryPlan = (): Promise<typeof import('../reductions/category-plan.js')> =>
  import('../reductions/category-plan.js');

const copies = (): Promise<typeof import('./copies.js')> => import('./copies.js');

/** Blocks of primitives: read by a kernel, passed over as out of view, or drawn from their bounding boxes alone. */
export type BlockCounts = Record<'drawn' | 'skipped' | 'folded', number>;

export interface AggregateRequest {
  /** The step's name, for errors. */
  op: string;
  glyph: Glyph;
  agg: Reduction;
  view: FullView;
  /** Stands for the mask. Without it, a masked aggregation takes no shortcut. */
  filter?: string;
}

/** What has been merged beforehand of some primitives. */
export interface Shortcuts {
  /** A scene with the same result as the plain one and fewer blocks to read, if there is one. */
  sceneOf(sketch: Sketch, filter?: string): Scene | undefined;
}

export async function planGrid(glyph: Glyph, reduction: Reduction, op: string): Promise<ReductionPlan> {
  const plan = planReduction(glyph, reduction, op);
  const colors = reduction.type === 'by' && reduction.colors;
  return colors ? (await loadOnce(categoryPlan)).planMix(plan, colors) : plan;
}

/** What the engine lends to an aggregation. */
export interface AggregateContext {
  /** The same primitives, in the order of their spatial index if they have one. */
  indexed(primitives: Primitives): Primitives;
  /** By the primitives' x. */
  shortcuts: WeakMap<object, Shortcuts>;
  /** The aggregation adds to these. */
  blocks: BlockCounts;
}

export async function aggregate<S>(
  recording: Recording<S>,
  { op, glyph, agg, view, filter = '' }: AggregateRequest,
  context: AggregateContext,
  mask?: Stored<S>,
): Promise<Stored<S>> {
  const primitives = glyph.primitives(view).map((each) => context.indexed(each));
  const views = view.wrap ? (await loadOnce(copies)).viewsOfPrimitives(op, view, primitives) : [view];
  const shortcuts =
    primitives.length * views.length === 1 ? context.shortcuts.get(primitives[0].x) : undefined;
  const reduce = async (reduction: Reduction): Promise<StoredGrid<S>> => {
    const plan = await planGrid(glyph, reduction, op);
    const shape: GridShape = {
      kind: 'grid',
      ...frameOf(view),
      ...outputOf(plan),
      categories: plan.groups?.labels,
    };
    checkSize(op, shape, recording.maxBytes);
    const common = { view: views[0], plan, rows: glyph.table.length };
    const scene = shortcuts?.sceneOf({ ...common, primitives: primitives[0] }, mask && filter) ?? {
      ...common,
      parts: views.flatMap((each) => planParts(primitives, each, plan, mask !== undefined)),
    };
    countBlocks(scene.parts, context.blocks);
    return { ...shape, ...(await recording.record(aggregation, scene, mask && storesOf(mask))) };
  };
  const named = partsOf(agg);
  return named ? { kind: 'grids', grids: await mapInTurn(named, reduce) } : reduce(agg);
}

function countBlocks(parts: PrimitiveSet[], counts: BlockCounts): void {
  for (const { visible } of parts) {
    counts.drawn += visible.blocks.length;
    counts.folded += visible.folded;
    counts.skipped += visible.total - visible.blocks.length - visible.folded;
  }
}
