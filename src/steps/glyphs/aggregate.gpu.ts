import countRuns from '../../../shaders/reductions/count-runs.wgsl';
import count from '../../../shaders/reductions/count.wgsl';
import { loadOnce } from '../../core/on-demand.js';
import type { Job } from '../../gpu/job.js';
import type { Stores } from '../operation.js';
import type { Counting } from '../reductions/measure.js';
import { recordSelect } from '../reductions/select.gpu.js';
import { AggregationPass } from './gpu/aggregation-pass.js';
import { glyphKernels } from './gpu/glyph-kernels.js';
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

const spanCounts = (): Promise<typeof import('../reductions/spans.gpu.js')> =>
  import('../reductions/spans.gpu.js');

/** A count's state is also its result. */
async function recordCount(
  pass: AggregationPass,
  { once }: Counting,
  { parts, view }: Scene,
): Promise<GPUBuffer> {
  const { job, cells, seed } = pass;
  const spans = parts.some(({ primitives, visible }) => primitives.kind === 'areas' || visible.dense);
  const state = seed ? job.upload(await seed.states(undefined, spans)) : job.zeroed(4 * cells);
  pass.fold(
    { shaders: [count], runs: (merge) => [countRuns, merge], constants: { ONCE: once, FOLDS_SPANS: spans } },
    { state },
    { firstCell: 0, cells },
  );
  if (spans) (await loadOnce(spanCounts)).finishSpans(job, state, cells, view.height, once);
  return state;
}
