// What the graph's kernels need of an engine. They keep nothing on the device between tasks, so a lost one costs
// a repeated task and no more.
import type { TaskOptions } from '../data/read/source.js';
import { PixelfoldError } from '../errors.js';
import { SUBMIT_BUDGET, type Bindings, type Job } from '../gpu/job.js';
import { LANES, type Kernel } from '../gpu/shader.js';

export type Read = (buffer: GPUBuffer, offset: number, bytes: number) => () => Promise<ArrayBuffer>;

export interface Device {
  onGpu<T>(
    owner: string,
    task: (job: Job, read: Read) => () => Promise<T>,
    options?: TaskOptions,
  ): Promise<T>;
}

export const heavy = (shader: Kernel['shaders'][number], constants?: Kernel['constants']): Kernel => ({
  shaders: [shader],
  constants: { ITEMS_PER_LANE: 1, ...constants },
});

/** Dispatches in parts that each fit a submit. The kernel has a `portion`, and an item costs `cost` rows. */
export function inPortions(job: Job, kernel: Kernel, bindings: Bindings, items: number, cost: number): void {
  const size = LANES * Math.ceil(SUBMIT_BUDGET / cost / LANES);
  for (let first = 0; first < items; first += size) {
    const count = Math.min(size, items - first);
    job.dispatch(kernel, { ...bindings, portion: { first, count } }, count, count * cost);
  }
}

export function checkFit(
  job: Job,
  op: string,
  count: number,
  bytesEach: number,
  what: string,
  cure = '',
): void {
  const most = Math.floor(job.gpu.pool.maxBytes / bytesEach);
  if (count <= most) return;
  const [have, limit] = [count, most].map((each) => each.toLocaleString('en'));
  throw new PixelfoldError(
    'too-large',
    `${op}: ${have} ${what} are more than the ${limit} that this GPU can hold.${cure}`,
  );
}
