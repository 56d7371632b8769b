// What the pyramids of points and of lines have in common.
import type { Lattice } from '../../../core/lattice.js';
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

export const repays = (sparedRows: number, stateBytes: number): boolean =>
  sparedRows * BYTES_PER_ROW_READ > stateBytes;
