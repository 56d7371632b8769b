// All that a backend needs for one grid: which primitives to draw, on what axes, and how to reduce them.
import type { FullView } from '../pipeline/view.js';
import { Binning } from './binning.js';
import type { Primitives } from './glyph.js';
import type { ReductionPlan } from './reduction-plan.js';
import { visibleBlocks, type Visible } from './spatial/visible.js';
import { straighten } from './straighten.js';

export interface Part {
  primitives: Primitives;
  x: Binning;
  y: Binning;
  visible: Visible;
}

export interface Scene {
  parts: Part[];
  view: FullView;
  plan: ReductionPlan;
  /** The rows of the glyph's table. */
  rows: number;
  /** Below 1 for a preview, which may take only this share of the points. */
  share: number;
}

export function planParts(
  all: Primitives[],
  given: FullView,
  { measure, value, groups }: ReductionPlan,
  masked: boolean,
): Part[] {
  const onlyReach = measure.kind === 'count' && measure.once && !value && !groups && !masked;
  return all.map((each) => {
    const { primitives, view } = straighten(each, given);
    const x = new Binning(view.width, view.xRange, view.xScale);
    const y = new Binning(view.height, view.yRange, view.yScale);
    return { primitives, x, y, visible: visibleBlocks(primitives, x, y, onlyReach) };
  });
}
