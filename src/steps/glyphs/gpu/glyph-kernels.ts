// The shaders that draw a part of a scene, and what they need to know of the view.
import points from '../../../../shaders/glyphs/points.wgsl';
import { onDemand } from '../../../core/on-demand.js';
import type { Job } from '../../../gpu/job.js';
import { bindAxes } from './axes.js';
import type { Points } from '../glyph.js';
import type { ReductionPlan } from '../../reductions/plan.js';
import type { PrimitiveSet } from '../scene.js';
import type { GlyphKernels } from './shape-kernels.js';
import { LEAF } from '../spatial/blocks.js';

const shapes = onDemand(() => import('./shape-kernels.js'));

export function glyphKernels(job: Job, part: PrimitiveSet, plan: ReductionPlan): GlyphKernels {
  const { primitives, x, y } = part;
  const own =
    primitives.kind === 'points'
      ? pointKernels(job, part, primitives)
      : shapes().shapeKernels(job, { ...part, primitives }, plan);
  const screen = { size: [x.bins, y.bins], reversed: [x.reversed, y.reversed].map(Number) };
  return {
    ...own,
    constants: { X_WIDE: primitives.x.wide, Y_WIDE: primitives.y.wide, ...own.constants },
    bindings: { screen, ...own.bindings },
  };
}

function pointKernels(job: Job, { x, y }: PrimitiveSet, primitives: Points): GlyphKernels {
  const { constants, bindings } = bindAxes(job, [x, y], [primitives.x.wide, primitives.y.wide]);
  const shader = primitives.unlessCovered ? shapes().centres : bindings.quick ? points : shapes().pointsExact;
  const SORTED = shader === points && primitives.blocks !== undefined;
  return {
    first: [shader],
    constants: { ...constants, SORTED, ITEMS_PER_LANE: SORTED ? 16 * LEAF : LEAF },
    bindings,
  };
}
