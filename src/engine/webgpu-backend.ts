import { loadOnce } from '../core/on-demand.js';
import { totalBytes } from '../gpu/buffer-pool.js';
import type { Gpu } from '../gpu/gpu.js';
import { Job } from '../gpu/job.js';
import { recordPresent } from '../gpu/present.js';
import type { Backend, BackendStats, Batch } from './backend.js';

export class WebGpuBackend implements Backend<GPUBuffer> {
  readonly name = 'webgpu';
  readonly maxBytes: number;
  readonly lost: AbortSignal;
  readonly device: GPUDevice;
  readonly #gpu: Gpu;
  readonly #ownsDevice: boolean;

  constructor(gpu: Gpu, ownsDevice: boolean) {
    this.#gpu = gpu;
    this.#ownsDevice = ownsDevice;
    this.maxBytes = gpu.pool.maxBytes;
    this.lost = gpu.lost;
    this.device = gpu.device;
  }

  begin(): Batch<GPUBuffer> {
    const job = new Job(this.#gpu);
    return {
      backend: this.name,
      maxBytes: this.maxBytes,
      job,
      upload: (data) => job.upload(data),
      record: async (operation, plan, inputs = []) => (await loadOnce(operation.webgpu))(job, plan, inputs),
      present: (...args) => recordPresent(job, ...args),
      read: (...args) => job.read(...args),
      prepare: () => job.compile(),
      run: (options) => job.run(options),
      end: (kept) => job.end(kept),
    };
  }

  sizeOf(buffer: GPUBuffer): number {
    return buffer.size;
  }

  free(buffer: GPUBuffer): void {
    this.#gpu.pool.release(buffer);
  }

  release(columns: object[] | 'all'): void {
    const { columns: resident, pool } = this.#gpu;
    const before = resident.size;
    if (columns === 'all') resident.clear();
    else for (const column of columns) resident.release(column);
    // Live data is released after every append and frees no column, and its next frame needs the same buffers.
    if (resident.size < before || !resident.hasLiveColumns) pool.trim();
  }

  stats(): BackendStats {
    const { pool, columns, pipelines, counts } = this.#gpu;
    return {
      buffers: pool.live.size,
      bytes: totalBytes(pool.live),
      pooledBytes: totalBytes(pool.idle),
      peakBytes: pool.peakBytes,
      columns: columns.size,
      columnBytes: columns.bytes,
      pipelines: pipelines.size,
      uploadedBytes: columns.uploadedBytes,
      buffersCreated: pool.created,
      ...counts,
    };
  }

  destroy(): void {
    this.#gpu.columns.clear();
    this.#gpu.pool.destroy();
    if (this.#ownsDevice) this.#gpu.device.destroy();
  }
}
