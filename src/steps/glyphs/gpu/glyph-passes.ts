// What a glyph brings to an aggregation pass.
import type { Series } from '../../../core/table/numbers.js';
import type { Bindings, Job } from '../../../gpu/job.js';
import type { Constants, Shader } from '../../../gpu/shader.js';
import type { Scene } from '../scene.js';
import type { Visible } from '../spatial/visible.js';
import type { BlockCosts } from './block-batches.js';
import type { Round, WorkBuffer } from './work.js';

/** One dispatch of a kernel that draws some blocks without visiting each primitive in full. */
export interface Shortcut {
  shaders: Shader[];
  constants: Constants;
  bindings: Bindings;
  items: number;
  work: number;
}

export interface GlyphKernels {
  first: Shader[];
  /** For the primitives that the first pass queues. */
  second?: { shaders: Shader[]; workFor(job: Job, scene: Scene, mask?: GPUBuffer): WorkBuffer };
  /** Set if the primitives are drawn in several rounds. */
  rounds?: Round[];
  /** In place of `first`: draws only the primitives that an earlier pass has marked. */
  marked?: Shader;
  /** Set if `first` hands the reduction runs of points: how its threads merge their totals. */
  merge?: Shader;
  constants: Constants;
  firstConstants?: Constants;
  bindings: Bindings;
  /** More columns to bind, chunk by chunk. */
  columns?: Record<string, Series>;
  /** For all but points: what each visible block costs, under a reduction that does or does not fold spans. */
  costs?(foldsSpans: boolean): BlockCosts;
  shortcuts?(foldsSpans: boolean): Iterable<Shortcut>;
  /** The blocks that the shortcuts leave, if they take any of those in view. */
  rest?: Visible;
}
