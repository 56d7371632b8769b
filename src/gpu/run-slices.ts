// Has the scheduler submit a job, and turns what the device says of it into a result or an error.
import { memoryError, PixelfoldError, throwIfAborted, wrapError } from '../core/errors.js';
import type { RunOptions } from '../core/task.js';
import type { Gpu } from './gpu.js';
import { schedulerOf, type Flight, type Slice } from './scheduler.js';

export interface Readback {
  staging: GPUBuffer;
  bytes: number;
  /** Set once the job has run. */
  copy?: ArrayBuffer;
}

export interface Recorded {
  slices: Slice[];
  readbacks: Readback[];
  draws: boolean;
  /** Of the calls made so far. */
  errors: Promise<GPUError | undefined>[];
}

/** The work takes its place among that of other jobs before this returns. */
export async function runSlices(
  gpu: Gpu,
  { slices, readbacks, draws, errors }: Recorded,
  { signal, onProgress, isHurried = false }: RunOptions,
): Promise<void> {
  const total = slices.length;
  let loaded = 0;
  let submitted = 0;
  let progress: Promise<void> = Promise.resolve();
  let reading: Promise<PromiseSettledResult<void>[]> | undefined;
  let hasEnded = false;
  const report = (): void => {
    if (!hasEnded) onProgress?.({ phase: 'compute', loaded: ++loaded, total });
  };
  try {
    const last = await new Promise<Flight>((resolve, reject) => {
      const onSubmit = (flight: Flight): void => {
        if (errors.at(-1) !== flight.error) errors.push(flight.error);
        if (++submitted < total) {
          progress = progress.then(() => flight.done).then(report);
          // It is awaited once all has been submitted.
          progress.catch(() => {});
          return;
        }
        // Mapping starts now, so that reading back takes no wait of its own.
        const read = (): unknown =>
          (reading = Promise.allSettled(readbacks.map((each) => readBack(gpu, each))));
        if (readbacks.length > 0) errors.push(gpu.watch(read));
        resolve(flight);
      };
      schedulerOf(gpu).add({
        slices: [...slices],
        signal,
        draws,
        isHurried,
        errors,
        onSubmit,
        onFailure: reject,
      });
    });
    // A buffer that is being mapped must not return to the pool, so nothing is thrown before this.
    const reads = (await reading) ?? [];
    if (!isHurried || !last.isQuick) await Promise.all([progress, last.done]);
    await throwDeviceErrors(gpu, errors);
    for (const read of reads) if (read.status === 'rejected') throw read.reason;
    // A picture that is on its canvas can no longer be called off.
    if (total > 1 && !draws) throwIfAborted(signal);
    onProgress?.({ phase: 'compute', loaded: total, total });
  } finally {
    hasEnded = true;
  }
}

async function readBack(gpu: Gpu, readback: Readback): Promise<void> {
  const { staging, bytes } = readback;
  gpu.counts.readbacks++;
  await staging.mapAsync(GPUMapMode.READ, 0, bytes).catch((error) => {
    throw wrapError(error, 'device-lost', 'The result could not be read from the GPU');
  });
  try {
    readback.copy = staging.getMappedRange(0, bytes).slice(0);
  } finally {
    staging.unmap();
  }
}

async function throwDeviceErrors(gpu: Gpu, watched: Recorded['errors']): Promise<void> {
  const errors = (await Promise.all(watched)).filter((each) => each !== undefined);
  // Firefox reports the errors that a lost device causes before the loss, which arrives within one round trip.
  if (errors.length > 0) await gpu.device.queue.onSubmittedWorkDone().catch(() => {});
  gpu.lost.throwIfAborted();
  // A buffer that could not be made also spoils every command that uses it.
  const lack = errors.find((each) => each instanceof GPUOutOfMemoryError);
  if (lack) throw memoryError('The GPU', lack);
  const [error] = errors;
  if (error)
    throw new PixelfoldError('gpu-failed', `The GPU refused the work: ${error.message}`, { cause: error });
}
