// The shaders that draw all but ordinary points.
import areas from '../../../../shaders/glyphs/areas.wgsl';
import bins from '../../../../shaders/glyphs/bins.wgsl';
import centres from '../../../../shaders/glyphs/centres.wgsl';
import densePass from '../../../../shaders/glyphs/dense-pass.wgsl';
import firstPass from '../../../../shaders/glyphs/first-pass.wgsl';
import lines from '../../../../shaders/glyphs/lines.wgsl';
import pointsExact from '../../../../shaders/glyphs/points-exact.wgsl';
import rectangles from '../../../../shaders/glyphs/rectangles.wgsl';
import secondPass from '../../../../shaders/glyphs/second-pass.wgsl';
import smoothLines from '../../../../shaders/glyphs/smooth-lines.wgsl';
import trianglesExact from '../../../../shaders/glyphs/triangles-exact.wgsl';
import trianglesSmall from '../../../../shaders/glyphs/triangles-small.wgsl';
import type { Bindings, Job } from '../../../gpu/job.js';
import type { Constants, Shader } from '../../../gpu/shader.js';
import { float64Words } from '../../../gpu/uniforms.js';
import { bindAxes } from './axes.js';
import { blockCosts } from './block-costs.js';
import { GivenBinning, type Binning } from '../../../core/binning.js';
import type { Points, Primitives } from '../glyph.js';
import type { GlyphKernels } from './glyph-passes.js';
import { countByColumns, spanShortcuts } from './line-shortcuts.js';
import { describeProjection } from './projection.js';
import { tinyTriangles } from './tiny-triangles.js';
import { onceALineRounds, WorkBuffer } from './work.js';
import type { ReductionPlan } from '../../reductions/plan.js';
import type { PrimitiveSet } from '../scene.js';
import { LEAF } from '../spatial/blocks.js';

export { centres, pointsExact };

const WEIGHS = { nothing: 0, coverage: 1, product: 2 };

export function shapeKernels(
  job: Job,
  { primitives, x, y, visible }: PrimitiveSet & { primitives: Exclude<Primitives, Points> },
  plan: ReductionPlan,
  masked: boolean,
): GlyphKernels {
  const xWide = primitives.x.wide;
  const yWide = primitives.y.wide;
  const twoPasses = (small: Shader, any: Shader, constants: Constants, bindings: Bindings): GlyphKernels => ({
    first: [small, firstPass],
    second: { shaders: [any, secondPass], workFor: (...given) => new WorkBuffer(...given) },
    constants: { ITEMS_PER_LANE: 4, ...constants },
    bindings,
    costs: blockCosts({ primitives, x, y, visible }),
  });
  const projections = (): Bindings => ({
    projections: { x: describeProjection(x, xWide), y: describeProjection(y, yWide) },
  });
  const pairs = (of: (axis: Binning) => number[]): Bindings[string] => ({
    x: of(x).flatMap(float64Words),
    y: of(y).flatMap(float64Words),
  });
  const window = pairs(({ low, high }) => [low, high]);

  switch (primitives.kind) {
    case 'bins': {
      const axis = primitives.edges ? new GivenBinning(primitives.edges) : x;
      const { constants, bindings } = bindAxes(job, [axis, y], [xWide, yWide]);
      return {
        first: [bins],
        constants: { ...constants, CATEGORICAL: !primitives.edges, ITEMS_PER_LANE: 64 },
        bindings,
      };
    }
    case 'lines': {
      const CLOSED = primitives.closed === true;
      if (!plan.smoothing) {
        const { constants, bindings } = bindAxes(job, [x, y], [xWide, yWide]);
        const passes = twoPasses(lines, lines, { ...constants, CLOSED }, { ...bindings, window });
        passes.shortcuts = (foldsSpans) => spanShortcuts(job, visible, foldsSpans);
        if (!visible.dense || !bindings.quick) return passes;
        const dense = {
          ...passes,
          first: [lines, densePass],
          firstConstants: { ITEMS_PER_LANE: LEAF, SORTED: false },
        };
        const { measure, value, groups } = plan;
        if (measure.kind !== 'count' || measure.once || value || groups || masked) return dense;
        const { rest, shortcuts } = countByColumns(job, { primitives, x, y, visible });
        return {
          ...dense,
          rest,
          shortcuts: () => shortcuts,
          costs: blockCosts({ primitives, x, y, visible: rest }),
        };
      }
      const { joins, weighs } = plan.smoothing;
      const constants = {
        SHARES_JOINS: joins === 'shared',
        ONCE_A_LINE: joins === 'once',
        WEIGHS: WEIGHS[weighs],
        CLOSED,
      };
      const pen = { reach: (Math.max(primitives.width, 1) + 1) / 2, strength: Math.min(primitives.width, 1) };
      const rounds = joins === 'once' ? [...onceALineRounds(primitives, x.bins * y.bins)] : undefined;
      return { ...twoPasses(smoothLines, smoothLines, constants, { ...projections(), pen }), rounds };
    }
    case 'areas': {
      const scaling = pairs(({ factor, offset }) => [factor, offset]);
      return twoPasses(areas, areas, { INCLUDES_BASE: primitives.includesBase }, { window, scaling });
    }
    case 'triangles': {
      const bindings = projections();
      const tiny = tinyTriangles(job, { primitives, x, y, visible }, plan.corners, bindings);
      const constants = {
        IS_MESH: primitives.of === 'mesh',
        INTERPOLATES: plan.corners !== undefined,
        AFTER_TINY: tiny !== undefined,
      };
      return { ...twoPasses(trianglesSmall, trianglesExact, constants, bindings), ...tiny };
    }
    case 'rectangles':
      return twoPasses(rectangles, rectangles, { KEEPS_THIN: primitives.keepsThin }, projections());
  }
}
