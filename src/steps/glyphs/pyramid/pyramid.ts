// What the pyramids of points and of lines have in common.
import type { Lattice } from '../../../core/lattice.js';
import type { FullView } from '../../../core/view.js';
import type { Primitives } from '../glyph.js';
import type { ReductionPlan } from '../../reductions/plan.js';
import type { Scene } from '../scene.js';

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
  /** The same scene, with merged states in place of some of its blocks. Undefined if that would save nothing. */
  shorten(scene: Scene): Scene | undefined;
}
