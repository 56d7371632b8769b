/** A larger buffer is not kept. Writers aim for pages of 1 MiB. */
const MAX_KEPT_BYTES = 2 ** 22;

/** Memory for one page at a time. A new array for each would keep the garbage collector busy. */
export class Scratch {
  #buffer = new ArrayBuffer(0);

  /** Its contents are undefined, and last until the next call. */
  take(bytes: number): ArrayBuffer {
    if (bytes > MAX_KEPT_BYTES) return new ArrayBuffer(bytes);
    if (bytes > this.#buffer.byteLength) this.#buffer = new ArrayBuffer(2 ** Math.ceil(Math.log2(bytes)));
    return this.#buffer;
  }
}
