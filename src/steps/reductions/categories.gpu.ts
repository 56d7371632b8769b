// The folds that keep no layer for each category.
import mix from '../../../shaders/reductions/mix.wgsl';
import onePixel from '../../../shaders/reductions/one-pixel.wgsl';
import type { AggregationPass } from '../glyphs/gpu/aggregation-pass.js';
import type { CategoryFold } from './measure.js';
import { MIX_DEPTH } from './states/mix.js';

export async function recordCategoryFold(pass: AggregationPass, fold: CategoryFold): Promise<GPUBuffer> {
  const { job, cells, seed } = pass;
  const all = { firstCell: 0, cells };
  if (fold.kind === 'onePixel') {
    const state = job.zeroed(4 * fold.layers);
    pass.fold({ shaders: [onePixel] }, { state, wantedPixel: fold.pixel }, all);
    return state;
  }
  const colors = Int32Array.from(fold.colors);
  const sumBytes = 4 * MIX_DEPTH * cells;
  const state = job.zeroed(sumBytes + colors.byteLength);
  job.copy(job.upload(colors), 0, state, sumBytes, colors.byteLength);
  if (seed) job.copy(job.upload(await seed.states()), 0, state, 0, sumBytes);
  pass.fold({ shaders: [mix] }, { state }, all);
  return state;
}
