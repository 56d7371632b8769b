import count from '../../shaders/reductions/count.wgsl';
import type { Job } from '../gpu/job.js';
import type { FullView } from '../pipeline/view.js';
import type { Glyph } from './glyph.js';
import type { ReductionPlan } from './reduction-plan.js';
import { recordSelect } from './select.gpu.js';
import { recordSums } from './sums.gpu.js';
import { Sweep } from './sweep.gpu.js';

export function recordAggregate(job: Job, glyph: Glyph, view: FullView, plan: ReductionPlan): GPUBuffer {
  const sweep = new Sweep(job, glyph, view, plan);
  const { measure } = plan;
  if (measure.kind === 'sums') return recordSums(sweep, measure);
  if (measure.kind === 'select') return recordSelect(sweep, measure);
  // A count's state is already its result.
  const state = job.zeroed(4 * sweep.cells);
  sweep.fold(
    { shaders: [count], constants: { ONCE: measure.once } },
    { state },
    { firstCell: 0, cells: sweep.cells },
  );
  return state;
}
