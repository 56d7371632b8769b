const MAX_IDLE_BYTES = 256 * 2 ** 20;
const MAX_IDLE_BUFFERS = 32;

export interface MemoryReport {
  pooledBytes: number;
  /** These two are since the last report. */
  created: number;
  scratchBytes: number;
}

const totalBytes = (buffers: Iterable<ArrayBuffer>): number =>
  [...buffers].reduce((sum, { byteLength }) => sum + byteLength, 0);

/** A worker's stores and spare buffers. Fresh memory costs a page fault every few kilobytes, so it is used again. */
export class Memory {
  readonly #stores = new Map<number, ArrayBuffer>();
  readonly #scratch = new Set<ArrayBuffer>();
  /** Oldest first. */
  readonly #idle: ArrayBuffer[] = [];
  readonly #keptAlive = new Map<string, object>();
  #created = 0;

  /** A buffer that lasts until the command ends, unless it is kept. It holds whatever its last user left. */
  take(bytes: number): ArrayBuffer {
    const index = this.#idle.findLastIndex(({ byteLength }) => byteLength === bytes);
    const buffer = index < 0 ? new ArrayBuffer(bytes) : this.#idle.splice(index, 1)[0];
    if (index < 0) this.#created++;
    this.#scratch.add(buffer);
    return buffer;
  }

  zeroed(bytes: number): ArrayBuffer {
    return new Uint8Array(this.take(bytes)).fill(0).buffer;
  }

  keep(id: number, buffer: ArrayBuffer): void {
    if (this.#stores.get(id) !== buffer) this.free(id);
    this.#scratch.delete(buffer);
    this.#stores.set(id, buffer);
  }

  get(id: number): ArrayBuffer {
    const buffer = this.#stores.get(id);
    if (!buffer) throw new Error(`No store ${id}.`);
    return buffer;
  }

  /** Forgets a store, and gives its buffer to the caller. */
  remove(id: number): ArrayBuffer {
    const buffer = this.get(id);
    this.#stores.delete(id);
    return buffer;
  }

  free(id: number): void {
    if (this.#stores.has(id)) this.recycle(this.remove(id));
  }

  recycle(buffer: ArrayBuffer): void {
    this.#idle.push(buffer);
    while (this.#idle.length > MAX_IDLE_BUFFERS || totalBytes(this.#idle) > MAX_IDLE_BYTES)
      this.#idle.shift();
  }

  /**
   * Keeps the latest object of a kind. Once no object of a class is left, V8 forgets its shape and throws away all
   * the code that it compiled for it, so without this the frames after each full collection are several times slower.
   */
  keepAlive(kind: string, instance: object): void {
    this.#keptAlive.set(kind, instance);
  }

  trim(): void {
    this.#keptAlive.clear();
    this.#idle.length = 0;
  }

  endCommand(): MemoryReport {
    const report = { created: this.#created, scratchBytes: totalBytes(this.#scratch) };
    for (const buffer of this.#scratch) this.recycle(buffer);
    this.#scratch.clear();
    this.#created = 0;
    return { ...report, pooledBytes: totalBytes(this.#idle) };
  }
}
