// Where an engine's backends come from: its first, and another whenever one is lost.
import { PixelfoldError, wrapError } from '../core/errors.js';
import { Gpu, requestDevice } from '../gpu/gpu.js';
import type { Backend, BackendName } from './backend.js';
import { WebGpuBackend } from './webgpu-backend.js';

/** With this many losses in this time, a new device would most likely be lost too. */
export const MAX_LOSSES = 3;
const LOSS_WINDOW_MS = 60_000;
/** A browser whose GPU process is in trouble may never answer. */
const DEVICE_TIMEOUT_MS = 30_000;

async function openCpu(workers?: number): Promise<Backend<unknown>> {
  const { CpuBackend } = await import('./cpu-backend.js').catch((error) => {
    throw wrapError(error, 'load-failed', 'The CPU backend could not be loaded');
  });
  return CpuBackend.start({ workers });
}

async function openWebGpu(): Promise<Backend<unknown>> {
  const asking = requestDevice();
  let timer;
  const timeout = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      asking.then((late) => late.destroy()).catch(() => {});
      reject(new Error('the browser did not answer'));
    }, DEVICE_TIMEOUT_MS);
  });
  try {
    return new WebGpuBackend(new Gpu(await Promise.race([asking, timeout])), true);
  } catch (error) {
    throw wrapError(error, 'no-webgpu', 'WebGPU is not available');
  } finally {
    clearTimeout(timer);
  }
}

export class BackendSource {
  readonly #wanted: 'auto' | BackendName;
  readonly #counted = new WeakSet<object>();
  #losses: { name: BackendName; time: number }[] = [];

  constructor(wanted: 'auto' | BackendName) {
    this.#wanted = wanted;
  }

  first(): Promise<Backend<unknown>> {
    if (this.#wanted === 'cpu') return openCpu();
    return this.#wanted === 'webgpu' ? openWebGpu() : openWebGpu().catch(() => openCpu());
  }

  /** Whether to leave WebGPU because it refused one of our kernels or commands, as any other device would. */
  givesUpOn(error: unknown): error is PixelfoldError {
    // Only the device's own refusals have a cause. A user's WGSL fails with another code.
    return (
      this.#wanted === 'auto' &&
      error instanceof PixelfoldError &&
      error.code === 'gpu-failed' &&
      !!error.cause
    );
  }

  /** If it fails, it may be asked again later. */
  async replace(lost: Backend<unknown>, reason: unknown): Promise<Backend<unknown>> {
    if (this.givesUpOn(reason)) {
      const cpu = await openCpu();
      console.warn(`Pixelfold: WebGPU failed, so this engine goes on with the CPU. ${reason.message}`);
      return cpu;
    }
    const { name } = lost;
    const time = performance.now();
    if (!this.#counted.has(lost)) this.#losses.push({ name, time });
    this.#counted.add(lost);
    this.#losses = this.#losses.filter((loss) => loss.name === name && time - loss.time < LOSS_WINDOW_MS);
    const keepsFailing = this.#losses.length >= MAX_LOSSES;

    // Workers that keep failing give way to this thread.
    if (name === 'cpu') return openCpu(keepsFailing ? 0 : undefined);
    if (this.#wanted === 'auto') return keepsFailing ? openCpu() : this.first();
    const refuse = (why: string, cause?: unknown): never => {
      throw new PixelfoldError(
        'device-lost',
        `The GPU device was lost${why}. Try again later, or use the "auto" backend, which goes on with the CPU.`,
        { cause },
      );
    };
    if (keepsFailing) refuse(` ${MAX_LOSSES} times within a minute`);
    return openWebGpu().catch((error) => refuse(', and the browser offers no other', error));
  }
}
