/** Tells one job's data from another's. It is not cryptographic. */
export function checksum(parts: (string | ArrayBufferView)[]): string {
  let a = 0x811c9dc5;
  let b = 0x9e3779b9;
  for (const part of parts) {
    const { buffer, byteOffset, byteLength } =
      typeof part === 'string' ? new TextEncoder().encode(part) : part;
    const words =
      (byteOffset | byteLength) % 4
        ? new Uint8Array(buffer, byteOffset, byteLength)
        : new Int32Array(buffer, byteOffset, byteLength / 4);
    for (let i = 0; i < words.length; i++) {
      a = Math.imul(a ^ words[i], 0x01000193);
      b = Math.imul((b ^ (b >>> 15)) + words[i], 0x2c1b3c6d);
    }
  }
  return [a, b].map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}
