import { recordAggregate } from '../steps/glyphs/aggregate.cpu.js';
import { startCpu, type Cpu, type CpuOptions, type Store } from '../cpu/host/cpu.js';
import { Job } from '../cpu/host/job.js';
import { recordCombine, recordTest } from '../steps/table/filter/filter.cpu.js';
import {
  recordCalculation,
  recordComposite,
  recordExtremes,
  recordPresent,
  recordRead,
  recordRegrid,
  recordShade,
  recordSpread,
  recordUpload,
} from '../cpu/host/pixels.js';
import type { Backend, BackendStats, Batch } from './backend.js';

export class CpuBackend implements Backend<Store> {
  readonly name = 'cpu';
  readonly maxBytes = 2 ** 30;
  readonly lost: AbortSignal;
  readonly #cpu: Cpu;

  static async start(options?: CpuOptions): Promise<CpuBackend> {
    return new CpuBackend(await startCpu(options));
  }

  constructor(cpu: Cpu) {
    this.#cpu = cpu;
    this.lost = cpu.lost;
  }

  begin(): Batch<Store> {
    const job = new Job(this.#cpu);
    return {
      upload: (data) => recordUpload(job, data),
      test: (...args) => recordTest(job, ...args),
      combine: (...args) => recordCombine(job, ...args),
      aggregate: (...args) => recordAggregate(job, ...args),
      regrid: (plan) => recordRegrid(job, plan),
      calculate: (order) => recordCalculation(job, order),
      extremes: (...args) => recordExtremes(job, ...args),
      shade: (...args) => recordShade(job, ...args),
      spread: (...args) => recordSpread(job, ...args),
      composite: (...args) => recordComposite(job, ...args),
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
    if (resident.size < before || !resident.hasStreams) this.#cpu.trim();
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
