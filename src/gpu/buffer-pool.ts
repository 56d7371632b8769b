export type BufferUse = 'storage' | 'column' | 'uniform' | 'indirect' | 'readback';

const MAX_IDLE_BYTES = 256 * 2 ** 20;
const MAX_IDLE_BUFFERS = 128;

function usageOf(use: BufferUse): GPUBufferUsageFlags {
  const { STORAGE, UNIFORM, INDIRECT, MAP_READ, COPY_SRC, COPY_DST } = GPUBufferUsage;
  return (
    COPY_DST |
    {
      storage: STORAGE | COPY_SRC,
      column: STORAGE | COPY_SRC,
      uniform: UNIFORM,
      indirect: INDIRECT,
      readback: MAP_READ,
    }[use]
  );
}

/** Up to the next of 16 sizes an octave, so that a resized plot still finds buffers to reuse. */
function sizeClass(bytes: number): number {
  const step = Math.max(256, 2 ** (Math.ceil(Math.log2(bytes)) - 5));
  return Math.max(1, Math.ceil(bytes / step)) * step;
}

export const totalBytes = (buffers: Iterable<GPUBuffer>): number =>
  [...buffers].reduce((sum, { size }) => sum + size, 0);

/** Every buffer comes from here, so a frame allocates nothing and `destroy` misses nothing. */
export class BufferPool {
  readonly live = new Set<GPUBuffer>();
  /** Oldest first. */
  readonly idle: GPUBuffer[] = [];
  created = 0;
  peakBytes = 0;
  /** The most that one binding can hold. */
  readonly maxBytes: number;
  readonly #device: GPUDevice;
  /** Of live and idle buffers together. */
  #bytes = 0;

  constructor(device: GPUDevice) {
    this.#device = device;
    // Beyond 2 GiB, some drivers overflow their byte offsets.
    const { maxStorageBufferBindingSize, maxBufferSize } = device.limits;
    this.maxBytes = Math.floor(Math.min(maxStorageBufferBindingSize, maxBufferSize, 2 ** 31 - 1) / 256) * 256;
  }

  /** The buffer may be larger than asked, and holds whatever its last user left. */
  acquire(bytes: number, use: BufferUse = 'storage'): GPUBuffer {
    // A column is kept for long, so its size is not rounded up for reuse.
    const size = Math.min(
      use === 'column' ? Math.ceil(bytes / 256) * 256 : sizeClass(bytes),
      Math.max(bytes, this.maxBytes),
    );
    const usage = usageOf(use);
    const index = this.idle.findLastIndex((buffer) => buffer.size === size && buffer.usage === usage);
    const buffer = index < 0 ? this.#create(size, usage) : this.idle.splice(index, 1)[0];
    this.live.add(buffer);
    return buffer;
  }

  #create(size: number, usage: GPUBufferUsageFlags): GPUBuffer {
    this.created++;
    const buffer = this.#device.createBuffer({ size, usage });
    this.#bytes += size;
    this.peakBytes = Math.max(this.peakBytes, this.#bytes);
    return buffer;
  }

  release(buffer: GPUBuffer): void {
    if (!this.live.delete(buffer)) return;
    this.idle.push(buffer);
    while (this.idle.length > MAX_IDLE_BUFFERS || totalBytes(this.idle) > MAX_IDLE_BYTES)
      this.#destroy(this.idle.shift() as GPUBuffer);
  }

  /** Returns the idle buffers' memory to the system. */
  trim(): void {
    for (const buffer of this.idle.splice(0)) this.#destroy(buffer);
  }

  destroy(): void {
    this.trim();
    for (const buffer of this.live) this.#destroy(buffer);
    this.live.clear();
  }

  #destroy(buffer: GPUBuffer): void {
    this.#bytes -= buffer.size;
    buffer.destroy();
  }
}
