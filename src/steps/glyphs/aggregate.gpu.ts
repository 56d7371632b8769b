import countFinish from '../../../shaders/reductions/count-finish.wgsl';
import countRuns from '../../../shaders/reductions/count-runs.wgsl';
import count from '../../../shaders/reductions/count.wgsl';
import { loadOnce } from '../../core/on-demand.js';
import type { Job } from '../../gpu/job.js';
import type { Stores } from '../operation.js';
import type { Counting } from '../reductions/measure.js';
import { recordSelect } from '../reductions/select.gpu.js';
import { AggregationPass } from './gpu/aggregation-pass.js';
import { glyphKernels } from './gpu/glyph-kernels.js';
import { kernelShape } from './gpu/kernel-shape.js';
import type { GlyphKernels } from './gpu/glyph-passes.js';
import type { Scene } from './scene.js';

export async function recordAggregate(
  job: Job,
  scene: Scene,
  inputs: GPUBuffer[],
): Promise<Stores<GPUBuffer>> {
  const kernels: GlyphKernels[] = [];
  for (const part of scene.parts) kernels.push(await glyphKernels(job, part, scene.plan, inputs.length > 0));
  const pass = new AggregationPass(job, scene, kernels, inputs.at(0));
  return { store: await recordReduction(pass, scene) };
}

/** A count, and the selection that hover makes, are all that a plain page needs. */
const sums = (): Promise<typeof import('../reductions/sums.gpu.js')> => import('../reductions/sums.gpu.js');
const categoryFolds = (): Promise<typeof import('../reductions/categories.gpu.js')> =>
  import('../reductions/categories.gpu.js');

async function recordReduction(pass: AggregationPass, scene: Scene): Promise<GPUBuffer> {
  const { measure, categoryFold } = scene.plan;
  if (categoryFold) return (await loadOnce(categoryFolds)).recordCategoryFold(pass, categoryFold);
  if (measure.kind === 'sums') return (await loadOnce(sums)).recordSums(pass, measure);
  if (measure.kind === 'select') return recordSelect(pass, measure);
  return recordCount(pass, measure, scene);
}

/** A count's state is also its result. */
function recordCount(pass: AggregationPass, { once }: Counting, { parts, view }: Scene): GPUBuffer {
  const { job, cells } = pass;
  const state = job.zeroed(4 * cells);
  const spans = parts.some(({ primitives, visible }) => primitives.kind === 'areas' || visible.dense);
  const runs = [countRuns, kernelShape(job.gpu.device).merge];
  pass.fold(
    { shaders: [count], runs, constants: { ONCE: once, FOLDS_SPANS: spans } },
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
