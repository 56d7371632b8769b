import { Link, localChannel, type Channel } from './link.js';
import { ResidentPieces } from './resident-pieces.js';

/** Small enough that a zoomed view still keeps every worker busy. Any power of two from 64 on will do. */
const CHUNK_ITEMS = 2 ** 16;
/** Each worker's state must be merged into the first's, so more would gain little. */
const MAX_WORKERS = 4;

export interface CpuOptions {
  /** 0 keeps the work on this thread. */
  workers?: number;
  chunkItems?: number;
}

/** A block of storage. The first workshop holds it, and others get a copy if they need one. */
export interface Store {
  id: number;
  bytes: number;
  holders: Set<Link>;
}

/** Node has no such workers, and those of other servers would keep their process alive. */
function defaultWorkers(): number {
  const inBrowser = 'document' in globalThis || 'importScripts' in globalThis;
  return inBrowser && typeof Worker === 'function'
    ? Math.min(navigator.hardwareConcurrency || 2, MAX_WORKERS)
    : 0;
}

export async function startCpu({ workers = defaultWorkers(), chunkItems }: CpuOptions = {}): Promise<Cpu> {
  const loss = new AbortController();
  const channels =
    workers > 0
      ? await (await import('./workers.js')).startWorkers(workers, (error) => loss.abort(error))
      : undefined;
  return new Cpu(channels ?? [localChannel()], loss.signal, chunkItems);
}

/** Some workshops, and everything that lives as long as they do. */
export class Cpu {
  readonly links: Link[];
  /** It merges the others' results, and does all the work on pixels. */
  readonly lead: Link;
  readonly lost: AbortSignal;
  readonly chunkItems: number;
  readonly columns = new ResidentPieces();
  readonly stores = new Set<Store>();
  readonly counts = { passes: 0, submits: 0, readbacks: 0 };
  peakBytes = 0;
  #lastId = 0;

  constructor(channels: Channel[], lost: AbortSignal, chunkItems = CHUNK_ITEMS) {
    this.links = channels.map((channel) => new Link(channel));
    this.lead = this.links[0];
    this.lost = lost;
    this.chunkItems = chunkItems;
  }

  get storeBytes(): number {
    return [...this.stores].reduce((sum, { bytes, holders }) => sum + bytes * holders.size, 0);
  }

  total(figure: 'pooledBytes' | 'scratchBytes' | 'buffersCreated'): number {
    return this.links.reduce((sum, link) => sum + link[figure], 0);
  }

  notePeak(): void {
    const spare = Math.max(this.total('pooledBytes'), this.total('scratchBytes'));
    this.peakBytes = Math.max(this.peakBytes, this.storeBytes + this.columns.bytes + spare);
  }

  /** Only a name, until a command fills it. */
  newStore(bytes: number): Store {
    const store = { id: ++this.#lastId, bytes, holders: new Set([this.lead]) };
    this.stores.add(store);
    return store;
  }

  free(store: Store): void {
    if (this.stores.delete(store)) for (const link of store.holders) link.tell(['free', store.id]);
  }

  trim(): void {
    for (const link of this.links) link.trim();
  }

  destroy(): void {
    this.columns.clear();
    this.stores.clear();
    this.trim();
    for (const { channel } of this.links) channel.close();
  }
}
