// The shaders that draw a part of a scene, and what they need to know of the view.
import points from '../../../../shaders/glyphs/points.wgsl';
import marked from '../../../../shaders/glyphs/points-marked.wgsl';
import sortedPoints from '../../../../shaders/glyphs/sorted-points.wgsl';
import { loadOnce } from '../../../core/on-demand.js';
import type { Job } from '../../../gpu/job.js';
import { bindAxes } from './axes.js';
import { kernelShape } from './kernel-shape.js';
import type { Points } from '../glyph.js';
import type { ReductionPlan } from '../../reductions/plan.js';
import type { PrimitiveSet } from '../scene.js';
import type { GlyphKernels } from './glyph-passes.js';
import { LEAF } from '../spatial/blocks.js';

/** A plain plot of points does not download these. */
const shapes = (): Promise<typeof import('./shape-kernels.js')> => import('./shape-kernels.js');

export async function glyphKernels(
  job: Job,
  part: PrimitiveSet,
  plan: ReductionPlan,
  masked: boolean,
): Promise<GlyphKernels> {
  const { primitives, x, y } = part;
  const own =
    primitives.kind === 'points'
      ? await pointKernels(job, part, primitives)
      : (await loadOnce(shapes)).shapeKernels(job, { ...part, primitives }, plan, masked);
  const screen = { size: [x.bins, y.bins], reversed: [x.reversed, y.reversed].map(Number) };
  return {
    ...own,
    constants: { X_WIDE: primitives.x.wide, Y_WIDE: primitives.y.wide, ...own.constants },
    bindings: { screen, ...own.bindings },
  };
}

async function pointKernels(job: Job, { x, y }: PrimitiveSet, primitives: Points): Promise<GlyphKernels> {
  const { constants, bindings } = bindAxes(job, [x, y], [primitives.x.wide, primitives.y.wide]);
  const unsorted = { constants: { ...constants, SORTED: false, ITEMS_PER_LANE: LEAF }, bindings };
  if (primitives.unlessCovered) return { ...unsorted, first: [(await loadOnce(shapes)).centres] };
  if (!bindings.quick) return { ...unsorted, first: [(await loadOnce(shapes)).pointsExact], marked };
  if (!primitives.blocks) return { ...unsorted, first: [points], marked };
  const { leaves, leafThreads, merge } = await kernelShape(job.gpu.device);
  const shape = { LEAVES: leaves, LEAF_THREADS: leafThreads, ITEMS_PER_LANE: (leaves * LEAF) / leafThreads };
  return {
    first: [sortedPoints],
    constants: { ...constants, SORTED: true, ...shape },
    bindings,
    marked,
    merge,
  };
}
