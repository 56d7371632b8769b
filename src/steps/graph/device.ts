// What the graph's kernels need of an engine. They keep nothing on the device between tasks, so a lost one costs
// a repeated task and no more.
import type { TaskOptions } from '../../core/task.js';
import { PixelfoldError } from '../../core/errors.js';
import type { Job } from '../../gpu/job.js';
import type { Kernel } from '../../gpu/shader.js';

export type Read = (buffer: GPUBuffer, offset: number, bytes: number) => () => Promise<ArrayBuffer>;

export interface Device {
  onGpu<T>(
    owner: string,
    task: (job: Job, read: Read) => () => Promise<T>,
    options?: TaskOptions,
  ): Promise<T>;
}

/** Resolves to undefined if the engine runs on the CPU, as it may from any task on, after a lost device. */
export const ifGpu = <T>(task: Promise<T>): Promise<T | undefined> =>
  task.catch((error) => {
    if (error instanceof PixelfoldError && error.code === 'no-webgpu') return undefined;
    throw error;
  });

export const heavy = (shader: Kernel['shaders'][number], constants?: Kernel['constants']): Kernel => ({
  shaders: [shader],
  constants: { ITEMS_PER_LANE: 1, ...constants },
});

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
