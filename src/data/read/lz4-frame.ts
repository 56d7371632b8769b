import { decompressBlock } from 'lz4js';

const STORED = 2 ** 31;

/** Walks an LZ4 frame's blocks. lz4js's own walk skips a block's checksum at the wrong end, which garbles Polars files. */
export function decompressLz4Frame(frame: Uint8Array): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.byteLength);
  const flags = frame[4];
  const checksumBytes = flags & 0x10 ? 4 : 0;
  const maxBlockBytes = 4 ** (4 + ((frame[5] >> 4) & 7));

  const blocks: { start: number; size: number; stored: boolean }[] = [];
  let position = 7 + (flags & 0x08 ? 8 : 0) + (flags & 0x01 ? 4 : 0);
  for (let header; (header = view.getUint32(position, true)) !== 0;) {
    blocks.push({ start: position + 4, size: header % STORED, stored: header >= STORED });
    position += 4 + (header % STORED) + checksumBytes;
  }

  // One output for all, since a block may refer back to those before it. No byte expands to more than 255.
  const output = new Uint8Array(
    blocks.reduce((sum, { size }) => sum + Math.min(maxBlockBytes, 255 * size), 0),
  );
  let length = 0;
  for (const { start, size, stored } of blocks) {
    if (stored) output.set(frame.subarray(start, start + size), length);
    length = stored ? length + size : decompressBlock(frame, output, start, size, length);
  }
  return output.slice(0, length);
}
