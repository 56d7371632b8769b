import countFinish from '../../shaders/reductions/count-finish.wgsl';
import count from '../../shaders/reductions/count.wgsl';
import { onDemand } from '../data/on-demand.js';
import type { Job } from '../gpu/job.js';
import type { Counting } from './reduction-plan.js';
import type { Scene } from './scene.js';
import { Sweep } from './sweep.gpu.js';

const sums = onDemand(() => import('./sums.gpu.js'));
const selectors = onDemand(() => import('./select.gpu.js'));

export function recordAggregate(job: Job, scene: Scene, mask?: GPUBuffer): GPUBuffer {
  const sweep = new Sweep(job, scene, mask);
  const { measure } = scene.plan;
  if (measure.kind === 'sums') return sums().recordSums(sweep, measure);
  return measure.kind === 'select'
    ? selectors().recordSelect(sweep, measure)
    : recordCount(sweep, measure, scene);
}

/** A count's state is also its result. */
function recordCount(sweep: Sweep, { once }: Counting, { parts, view }: Scene): GPUBuffer {
  const { job, cells } = sweep;
  const state = job.zeroed(4 * cells);
  const spans = parts.some(({ primitives, visible }) => primitives.kind === 'areas' || visible.dense);
  sweep.fold(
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
