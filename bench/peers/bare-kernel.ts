import { Numbers } from '../../src/core/table/numbers.js';
import { chunksOf } from '../../src/gpu/chunks.js';
import { Gpu } from '../../src/gpu/gpu.js';
import { Job } from '../../src/gpu/job.js';
import { timeFrames } from '../timing.js';
import type { Columns, Workload } from '../workloads.js';
import readOnly from './read-only.wgsl';

export async function timeBareKernel(device: GPUDevice, table: Columns, workload: Workload): Promise<number> {
  const gpu = new Gpu(device);
  const [x, y] = [table.x, table.y].map((values) => new Numbers(values as Float32Array));
  const { ms } = await timeFrames(workload, async () => {
    const job = new Job(gpu);
    const sink = job.buffer(4);
    for (const { length: count, of } of chunksOf(job, x.length)) {
      job.dispatch({ shaders: [readOnly] }, { count, xs: of(x), ys: of(y), sink }, count);
    }
    await job.run({});
    job.end([]);
  });
  gpu.pool.destroy();
  return ms;
}
