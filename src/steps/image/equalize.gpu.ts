// eq_hist. The method is described in image/histogram-layout.wgsl.
import count from '../../../shaders/image/histogram-count.wgsl';
import rank from '../../../shaders/image/histogram-rank.wgsl';
import refine from '../../../shaders/image/histogram-refine.wgsl';
import root from '../../../shaders/image/histogram-root.wgsl';
import type { Bindings, Job } from '../../gpu/job.js';
import { sizeOf, type Constants, type Kernel, type Shader } from '../../gpu/shader.js';
import { HISTOGRAM } from './shade-plan.js';

const NODE = 256;

/** Given the levels and their scale, returns what image/position-rank.wgsl reads. */
export function recordEqualize(job: Job, given: Bindings, constants: Constants, pixels: number): Bindings {
  const { CROWDED, DEPTH } = HISTOGRAM;
  const kernel = (shader: Shader, more = {}): Kernel => ({
    shaders: [shader],
    constants: { ...constants, ...more },
  });
  const nodes = NODE + DEPTH * CROWDED;
  const bins = job.buffer(sizeOf(count, 'bins', nodes * NODE));
  job.clear(bins, sizeOf(count, 'bins', NODE * NODE));
  const tree = job.zeroed(sizeOf(count, 'tree', nodes));
  const shared = { ...given, bins, tree, slots: job.buffer(4 * pixels) };

  job.dispatch(kernel(count), shared, pixels);
  job.dispatch(kernel(root), shared, 1);
  for (let depth = 0; depth <= DEPTH; depth++) {
    job.dispatchIf(tree, 4 * depth, kernel(refine), { ...shared, depth }, pixels);
    job.dispatch(kernel(rank, { ITEMS_PER_LANE: 1 }), { ...shared, depth }, depth ? CROWDED : NODE);
  }
  return shared;
}
