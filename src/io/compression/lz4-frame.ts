import { decompressBlock } from 'lz4js';
import { checkLimit } from '../limits.js';

const MAGIC = 0x184d2204;
const STORED = 2 ** 31;

/** Walks an LZ4 frame's blocks. lz4js's own walk skips a block's checksum at the wrong end, which garbles Polars files. */
export function decompressLz4Frame(frame: Uint8Array): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.byteLength);
  if (view.getUint32(0, true) !== MAGIC) throw new Error('an LZ4 frame has no header');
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
  const most = blocks.reduce(
    (sum, { size, stored }) => sum + (stored ? size : Math.min(maxBlockBytes, 255 * size)),
    0,
  );
  checkLimit('fileBytes', most);
  const output = new Uint8Array(most);
  let length = 0;
  for (const { start, size, stored } of blocks) {
    if (stored) output.set(frame.subarray(start, start + size), length);
    length = stored ? length + size : decompressBlock(frame, output, start, size, length);
    if (!(length <= most)) throw new Error('an LZ4 block overruns its frame');
  }
  return output.slice(0, length);
}
