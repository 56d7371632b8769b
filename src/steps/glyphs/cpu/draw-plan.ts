// One worker's part of a scene. It is all plain data, so that it can be sent to the worker.
import type { Range } from '../../../core/options/types.js';
import type { Scale } from '../../../core/view.js';
import type { Shard } from '../../../cpu/chunking.js';
import type { ReductionOrder } from '../../reductions/cpu/orders.js';
import type { Smoothing } from '../../reductions/plan.js';

export interface AxisPlan {
  bins: number;
  range: Range;
  scale: Scale;
}

/** A kind of primitives, without its coordinates. */
export type PrimitiveType =
  | { kind: 'points'; sorted: boolean; unlessCovered: boolean }
  | { kind: 'bins'; edges?: Float64Array }
  /** `starts` is given only where a line must reach a pixel once. */
  | { kind: 'lines'; width: number; closed: boolean; starts?: Uint32Array }
  | { kind: 'areas'; includesBase: boolean }
  | { kind: 'triangles'; of: 'mesh' | 'shapes' }
  | { kind: 'rectangles'; keepsThin: boolean };

export type SampleColumn = 'x' | 'y' | 'values' | 'corners' | 'codes' | 'rows';

/** Primitives of one type, and the axes to draw them on. */
export interface PrimitivesPlan {
  type: PrimitiveType;
  x: AxisPlan;
  y: AxisPlan;
  shard: Shard<SampleColumn>;
  /** How many primitives to draw between two chances to pause. */
  step: number;
  /** Runs of pixels that are known to be reached without reading the primitives: column, first row and last row. */
  spans: number[];
}

export interface DrawPlan {
  parts: PrimitivesPlan[];
  reduction: ReductionOrder;
  layers: number;
  /** The rows of the glyph's table. */
  rows: number;
  smoothing?: Smoothing;
  /** The id of the store with the filter's mask. */
  mask?: number;
  /** The id of the store with the state to go on from. */
  seed?: number;
}
