import { loadOnce } from '../core/on-demand.js';
import { startCpu, type Cpu, type CpuOptions, type Store } from '../cpu/host/cpu.js';
import { Job } from '../cpu/host/job.js';
import { recordPresent, recordRead, recordUpload } from '../cpu/host/transfer.js';
import type { Backend, BackendStats, Batch } from './backend.js';

/** As text, so that workers start from any origin and under any bundler. */
const workerScript = async (): Promise<string> => (await import('./cpu.worker.js?source')).default;

export class CpuBackend implements Backend<Store> {
  readonly name = 'cpu';
  readonly maxBytes = 2 ** 30;
  readonly lost: AbortSignal;
  readonly #cpu: Cpu;

  static async start(options?: CpuOptions): Promise<CpuBackend> {
    return new CpuBackend(await startCpu(() => loadOnce(workerScript), options));
  }

  constructor(cpu: Cpu) {
    this.#cpu = cpu;
    this.lost = cpu.lost;
  }

  begin(): Batch<Store> {
    const job = new Job(this.#cpu);
    return {
      backend: this.name,
      maxBytes: this.maxBytes,
      upload: (data) => recordUpload(job, data),
      record: async (operation, plan, inputs = []) => (await loadOnce(operation.cpu))(job, plan, inputs),
      present: (...args) => recordPresent(job, ...args),
      read: (...args) => recordRead(job, ...args),
      run: (options) => job.run(options),
      end: (kept) => job.end(kept),
    };
  }

  sizeOf({ bytes, holders }: Store): number {
    return bytes * holders.size;
  }

  free(store: Store): void {
    this.#cpu.free(store);
  }

  release(columns: object[] | 'all'): void {
    const { columns: resident } = this.#cpu;
    const before = resident.size;
    if (columns === 'all') resident.clear();
    else for (const column of columns) resident.release(column);
    // Live data is released after every append and frees no column, and its next frame needs the same buffers.
    if (resident.size < before || !resident.hasLiveColumns) this.#cpu.trim();
  }

  stats(): BackendStats {
    const cpu = this.#cpu;
    const { size, bytes, uploadedBytes } = cpu.columns;
    return {
      buffers: cpu.stores.size + size,
      bytes: cpu.storeBytes + bytes,
      pooledBytes: cpu.total('pooledBytes'),
      peakBytes: cpu.peakBytes,
      columns: size,
      columnBytes: bytes,
      pipelines: 0,
      uploadedBytes,
      buffersCreated: cpu.total('buffersCreated'),
      ...cpu.counts,
    };
  }

  destroy(): void {
    this.#cpu.destroy();
  }
}
