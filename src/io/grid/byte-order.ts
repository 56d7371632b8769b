/** Turns big-endian numbers of `size` bytes round, in place. */
export function swapBytes<T extends Uint8Array>(bytes: T, size: number): T {
  for (let start = 0; size > 1 && start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
  return bytes;
}
