import countFinish from '../../../shaders/reductions/count-finish.wgsl';
import count from '../../../shaders/reductions/count.wgsl';
import { onDemand } from '../../core/on-demand.js';
import type { Job } from '../../gpu/job.js';
import type { Counting } from '../reductions/plan.js';
import type { Scene } from './scene.js';
import { AggregationPass } from './gpu/aggregation-pass.js';

const sums = onDemand(() => import('../reductions/sums.gpu.js'));
const selectors = onDemand(() => import('../reductions/select.gpu.js'));

export function recordAggregate(job: Job, scene: Scene, mask?: GPUBuffer): GPUBuffer {
  const pass = new AggregationPass(job, scene, mask);
  const { measure } = scene.plan;
  if (measure.kind === 'sums') return sums().recordSums(pass, measure);
  return measure.kind === 'select'
    ? selectors().recordSelect(pass, measure)
    : recordCount(pass, measure, scene);
}

/** A count's state is also its result. */
function recordCount(pass: AggregationPass, { once }: Counting, { parts, view }: Scene): GPUBuffer {
  const { job, cells } = pass;
  const state = job.zeroed(4 * cells);
  const spans = parts.some(({ primitives, visible }) => primitives.kind === 'areas' || visible.dense);
  pass.fold(
    { shaders: [count], constants: { ONCE: once, FOLDS_RUNS: true, FOLDS_SPANS: spans } },
    { state },
    { firstCell: 0, cells },
  );
  if (spans) {
    const columns = { perRow: cells / view.height, cells, most: once ? 1 : 2 ** 32 - 1 };
    job.dispatch(
      { shaders: [countFinish], constants: { ITEMS_PER_LANE: 1 } },
      { columns, state },
      columns.perRow,
      cells,
    );
  }
  return state;
}
