// Strings of bytes, end to end. They stay out of the JavaScript heap, which is small and whose Map holds 2²⁴ keys at most.
import { PixelfoldError } from '../errors.js';

/** Arrow's offsets are signed 32-bit integers. */
const MAX_BYTES = 2 ** 31 - 1;

export function checkColumnBytes(bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  throw new PixelfoldError(
    'too-large',
    'A column has more than 2 GiB of text or bytes, which is the limit. Leave it out, or read the file in parts with streamSource.',
  );
}

const encoder = new TextEncoder();

/** FNV-1a. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash ^ (hash >>> 15);
}

/** JavaScript sorts by UTF-16, where U+E000 to U+FFFF follow the characters of four bytes. */
const rankOf = (byte: number): number => (byte === 0xee || byte === 0xef ? byte + 7 : byte);

/** Each entry has a code, from 0. Until `keepRepeats` is called, equal bytes get the same code. */
export class BytePool {
  count = 0;
  bytes = new Uint8Array(256);
  /** Entry i lies from `offsets[i]` to `offsets[i + 1]`. */
  offsets = new Int32Array(64);
  /** A hash table of codes plus one, at most half full. */
  #slots?: Int32Array = new Int32Array(64);

  get keepsRepeats(): boolean {
    return !this.#slots;
  }

  keepRepeats(): void {
    this.#slots = undefined;
  }

  add(source: Uint8Array, start = 0, end = source.length): number {
    let at = this.reserve(end - start);
    const { bytes } = this;
    if (end - start > 64) {
      bytes.set(source.subarray(start, end), at);
      at += end - start;
    } else for (let i = start; i < end; i++) bytes[at++] = source[i];
    return this.#commit(at);
  }

  addText(text: string): number {
    const start = this.reserve(3 * text.length);
    const { bytes } = this;
    // For a short text in ASCII, this is several times quicker than the encoder.
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit > 127) return this.#commit(start + encoder.encodeInto(text, bytes.subarray(start)).written);
      bytes[start + i] = unit;
    }
    return this.#commit(start + text.length);
  }

  /** Makes room for more bytes, and gives the place of the first. */
  reserve(length: number): number {
    const used = this.offsets[this.count];
    if (used + length <= this.bytes.length) return used;
    checkColumnBytes(used + length);
    const larger = new Uint8Array(Math.min(Math.max(used + length, 2 * this.bytes.length), MAX_BYTES));
    larger.set(this.bytes.subarray(0, used));
    this.bytes = larger;
    return used;
  }

  /** All codes, in the order in which JavaScript sorts their text. */
  sortedCodes(): Int32Array {
    const { bytes, offsets } = this;
    const codes = new Int32Array(this.count).map((_, code) => code);
    return codes.sort((a, b) => {
      let i = offsets[a];
      let j = offsets[b];
      for (; i < offsets[a + 1] && j < offsets[b + 1]; i++, j++)
        if (bytes[i] !== bytes[j]) return rankOf(bytes[i]) - rankOf(bytes[j]);
      return offsets[a + 1] - i - (offsets[b + 1] - j);
    });
  }

  /** The entries with these codes, end to end. A code of -1 takes no room. */
  gather(codes: Int32Array): { valueOffsets: Int32Array; data: Uint8Array } {
    const { bytes, offsets } = this;
    const valueOffsets = new Int32Array(codes.length + 1);
    let total = 0;
    let isInPlace = true;
    for (let i = 0; i < codes.length; i++) {
      const code = codes[i];
      if (code >= 0) {
        isInPlace &&= offsets[code] === total;
        total += offsets[code + 1] - offsets[code];
      }
      valueOffsets[i + 1] = total;
    }
    checkColumnBytes(total);
    if (isInPlace) return { valueOffsets, data: bytes.subarray(0, total) };
    const data = new Uint8Array(total);
    for (let i = 0; i < codes.length; i++) {
      let from = offsets[Math.max(codes[i], 0)];
      for (let at = valueOffsets[i]; at < valueOffsets[i + 1]; at++) data[at] = bytes[from++];
    }
    return { valueOffsets, data };
  }

  /** Makes an entry of the bytes from the end of the last one up to `end`, unless there is an equal one. */
  #commit(end: number): number {
    const slots = this.#slots;
    if (slots) {
      const slot = this.#find(slots, this.offsets[this.count], end);
      if (slots[slot] > 0) return slots[slot] - 1;
      slots[slot] = this.count + 1;
    }
    if (this.count + 1 === this.offsets.length) {
      const longer = new Int32Array(2 * this.offsets.length);
      longer.set(this.offsets);
      this.offsets = longer;
    }
    this.offsets[++this.count] = end;
    if (slots && 2 * this.count > slots.length) this.#rehash(4 * slots.length);
    return this.count - 1;
  }

  /** The slot of the entry that equals some of the pool's bytes, or else the empty slot where it belongs. */
  #find(slots: Int32Array, start: number, end: number): number {
    const { bytes, offsets } = this;
    const mask = slots.length - 1;
    for (let slot = hashOf(bytes, start, end) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      let other = offsets[slots[slot] - 1];
      if (offsets[slots[slot]] - other !== end - start) continue;
      let at = start;
      while (at < end && bytes[at] === bytes[other++]) at++;
      if (at === end) return slot;
    }
  }

  #rehash(size: number): void {
    const slots = new Int32Array(size);
    for (let code = 0; code < this.count; code++)
      slots[this.#find(slots, this.offsets[code], this.offsets[code + 1])] = code + 1;
    this.#slots = slots;
  }
}
