// eq_hist. The method is described in image/histogram-layout.wgsl.
import count from '../../shaders/image/histogram-count.wgsl';
import rank from '../../shaders/image/histogram-rank.wgsl';
import root from '../../shaders/image/histogram-root.wgsl';
import position from '../../shaders/image/position-rank.wgsl';
import type { Bindings, Job } from '../gpu/job.js';
import { sizeOf, type Kernel, type Shader } from '../gpu/shader.js';
import { EXAMPLES } from './color-scale.js';

const NODE = 256;
const CROWDED = 512;
const DEPTH = 4;

interface Equalizing {
  pixels: number;
  /** Whether every level is a whole number. */
  integers: boolean;
  rescale: boolean;
}

const kernel = (shader: Shader, more = {}): Kernel => ({
  shaders: [shader],
  constants: { CROWDED, DEPTH, EXAMPLES, ...more },
});

/** `buffers` holds levels and scale, and the positions and examples to fill. */
export function recordEqualize(job: Job, buffers: Bindings, { pixels, integers, rescale }: Equalizing): void {
  const nodes = NODE + DEPTH * CROWDED;
  const bins = job.buffer(sizeOf(count, 'bins', nodes * NODE));
  job.clear(bins, sizeOf(count, 'bins', NODE * NODE));
  const tree = job.zeroed(sizeOf(count, 'tree', nodes));
  const shared = { ...buffers, bins, tree, slots: job.buffer(4 * pixels) };

  for (let depth = 0; depth <= DEPTH; depth++) {
    job.dispatch(
      kernel(count),
      { ...shared, round: { pixels, depth, integers } },
      pixels,
      depth ? 0 : pixels,
    );
    if (depth === 0) job.dispatch(kernel(root), shared, 1);
    job.dispatch(kernel(rank, { ITEMS_PER_LANE: 1 }), { ...shared, depth }, depth ? CROWDED : NODE);
  }
  job.dispatch(kernel(position), { ...shared, ranking: { pixels, rescale } }, pixels);
}
