// All that a backend needs for one grid: which primitives to draw, on what axes, and how to reduce them.
import type { Numbers, Series } from '../../core/table/numbers.js';
import type { FullView } from '../../core/view.js';
import { Binning, binningsOf } from '../../core/binning.js';
import { isShapes, type Primitives } from './glyph.js';
import type { ReductionOrder } from '../reductions/cpu/orders.js';
import type { ReductionPlan } from '../reductions/plan.js';
import { visibleBlocks, type Visible } from './spatial/visible.js';
import { straighten } from './straighten.js';

export interface PrimitiveSet {
  primitives: Primitives;
  x: Binning;
  y: Binning;
  visible: Visible;
}

/** The states of the blocks that a pyramid has taken out of a scene, in the layout of the CPU backend. */
export interface Seed {
  order: ReductionOrder;
  /** A dense line's counts may be asked for as each cell's change from the row below. */
  states(
    signal?: AbortSignal,
    asChanges?: boolean,
  ): Promise<Uint32Array<ArrayBuffer> | Float64Array<ArrayBuffer>>;
}

export interface Scene {
  parts: PrimitiveSet[];
  view: FullView;
  plan: ReductionPlan;
  /** The rows of the glyph's table. */
  rows: number;
  seed?: Seed;
}

/** A scene of one part, before its blocks have been chosen. */
export type Sketch = Pick<Scene, 'view' | 'plan' | 'rows'> & { primitives: Primitives };

export function planParts(
  all: Primitives[],
  given: FullView,
  { measure, value, groups }: ReductionPlan,
  masked: boolean,
): PrimitiveSet[] {
  const onlyReach = measure.kind === 'count' && measure.once && !value && !groups && !masked;
  return all.map((each) => {
    const { primitives, view } = straighten(each, given);
    const [x, y] = binningsOf(view);
    return { primitives, x, y, visible: visibleBlocks(primitives, x, y, onlyReach) };
  });
}

/** What a backend reads of each primitive besides its coordinates. */
export function sampleColumns(
  primitives: Primitives,
  { measure, value, corners, groups }: ReductionPlan,
  masked: boolean,
): Partial<Record<'values' | 'corners' | 'codes' | 'rows', Series>> {
  const { rows } = primitives;
  const byPrimitive = (column?: Numbers, stride = 1): Series | undefined =>
    column && (rows?.view(column, stride) ?? column);
  return {
    values: byPrimitive(value),
    corners: byPrimitive(corners, 3),
    codes: byPrimitive(groups?.codes),
    // Only selectors, filters and shapes ask which row a primitive has.
    rows: measure.kind === 'select' || masked || isShapes(primitives) ? rows : undefined,
  };
}
