import { freeStore } from '../worker/commands.js';
import { ResidentChunks } from './resident-chunks.js';
import { WorkerClient, localChannel, type Channel } from './worker-client.js';
import { startWorkers } from './workers.js';

/** Small enough that a zoomed view still keeps every worker busy. Any power of two from 64 on will do. */
const CHUNK_ITEMS = 2 ** 16;
/** Each worker's state must be merged into the first's, so more would gain little. */
const MAX_WORKERS = 4;

export interface CpuOptions {
  /** 0 keeps the work on this thread. */
  workers?: number;
  chunkItems?: number;
}

/** A block of storage. The primary worker holds it, and others get a copy if they need one. */
export interface Store {
  id: number;
  bytes: number;
  holders: Set<WorkerClient>;
}

/** Node has no such workers, and those of other servers would keep their process alive. */
function defaultWorkers(): number {
  const inBrowser = 'document' in globalThis || 'importScripts' in globalThis;
  return inBrowser && typeof Worker === 'function'
    ? Math.min(navigator.hardwareConcurrency || 2, MAX_WORKERS)
    : 0;
}

/** `loadScript` gives the text of the workers' script. It is not called if the work stays on this thread. */
export async function startCpu(
  loadScript: () => Promise<string>,
  { workers = defaultWorkers(), chunkItems }: CpuOptions = {},
): Promise<Cpu> {
  const loss = new AbortController();
  const onLost = (error: Error): void => loss.abort(error);
  const channels = workers > 0 ? await startWorkers(await loadScript(), workers, onLost) : undefined;
  return new Cpu(channels ?? [localChannel()], loss.signal, chunkItems);
}

/** Some workers, and everything that lives as long as they do. */
export class Cpu {
  readonly workers: WorkerClient[];
  /** The first worker. It merges the others' results, and does all the work on pixels. */
  readonly primary: WorkerClient;
  readonly lost: AbortSignal;
  readonly chunkItems: number;
  readonly columns = new ResidentChunks();
  readonly stores = new Set<Store>();
  readonly counts = { passes: 0, submits: 0, readbacks: 0 };
  peakBytes = 0;
  #lastId = 0;

  constructor(channels: Channel[], lost: AbortSignal, chunkItems = CHUNK_ITEMS) {
    this.workers = channels.map((channel) => new WorkerClient(channel));
    this.primary = this.workers[0];
    this.lost = lost;
    this.chunkItems = chunkItems;
  }

  get storeBytes(): number {
    return [...this.stores].reduce((sum, { bytes, holders }) => sum + bytes * holders.size, 0);
  }

  total(figure: 'pooledBytes' | 'scratchBytes' | 'buffersCreated'): number {
    return this.workers.reduce((sum, worker) => sum + worker[figure], 0);
  }

  notePeak(): void {
    const spare = Math.max(this.total('pooledBytes'), this.total('scratchBytes'));
    this.peakBytes = Math.max(this.peakBytes, this.storeBytes + this.columns.bytes + spare);
  }

  /** It has no memory until a command fills it. */
  newStore(bytes: number): Store {
    const store = { id: ++this.#lastId, bytes, holders: new Set([this.primary]) };
    this.stores.add(store);
    return store;
  }

  free(store: Store): void {
    if (this.stores.delete(store)) for (const worker of store.holders) worker.tell(freeStore(store.id));
  }

  trim(): void {
    for (const worker of this.workers) worker.trim();
  }

  destroy(): void {
    this.columns.clear();
    this.stores.clear();
    this.trim();
    for (const { channel } of this.workers) channel.close();
  }
}
