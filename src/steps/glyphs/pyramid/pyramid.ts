// What the pyramids of points and of lines have in common.
import { cellSize, type Lattice, type LatticeAxis } from '../../../core/lattice.js';
import type { FullView } from '../../../core/view.js';
import type { Primitives } from '../glyph.js';
import type { ReductionPlan } from '../../reductions/plan.js';
import type { Scene, Sketch } from '../scene.js';

/** What a pyramid is made of. */
export interface PyramidPlan {
  primitives: Primitives;
  plan: ReductionPlan;
  /** The rows of the glyph's table, and a bit for each that counts. */
  rows: number;
  mask?: Uint32Array;
  lattice: Lattice;
  /** It serves best the views whose pixels have about this one's shape. */
  view: FullView;
}

export interface Pyramid {
  bytes: number;
  /** A view must be on the lattice along these. */
  latticeAxes: ('x' | 'y')[];
  /** A scene with merged states in place of some blocks. Undefined if that would save nothing. */
  sceneOf(sketch: Sketch): Scene | undefined;
}

/** Reading one row costs about as much as merging this many bytes of states. */
const BYTES_PER_ROW_READ = 8;
/** What any GPU can bind. */
const MAX_SEED_BYTES = 2 ** 27;

export const repays = (sparedRows: number, stateBytes: number): boolean =>
  sparedRows * BYTES_PER_ROW_READ > stateBytes && stateBytes <= MAX_SEED_BYTES;

/** A level's origin and its cells in a unit. They pass through memory, or V8 would work the power out anew for each row. */
export const unitsOf = (axis: LatticeAxis, level: number): Float64Array =>
  Float64Array.of(axis.origin, 1 / cellSize(axis, level));
