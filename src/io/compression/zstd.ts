import { decompress } from 'fzstd';
import { checkLimit } from '../limits.js';

const FRAME = 0xfd2fb528;
const SKIPPABLE_FRAME = 0x184d2a5;
const MAX_BLOCK_BYTES = 2 ** 17;
/** The reference decoder refuses larger windows too, unless it is told otherwise. */
const MAX_WINDOW_BYTES = 2 ** 27;
const MIN_WINDOW_BITS = 10;
const RUN_BLOCK = 1;

/** fzstd allocates whatever a frame's header claims, so the claims are first held against the frame's blocks. */
export function decompressZstd(input: Uint8Array): Uint8Array {
  const view = new DataView(input.buffer, input.byteOffset, input.byteLength);
  let position = 0;
  const read = (bytes: number): number => {
    let value = 0;
    for (let i = 0; i < bytes; i++) value += view.getUint8(position++) * 256 ** i;
    return value;
  };

  let total = 0;
  let frames = input;
  while (position < input.length) {
    const magic = read(4);
    if (magic >>> 4 === SKIPPABLE_FRAME) {
      const size = read(4);
      position += size;
      continue;
    }
    if (magic !== FRAME) throw new Error('a ZSTD frame has no header');
    const flags = read(1);
    const hasWindow = !(flags & 0x20);
    const windowAt = position;
    const window = hasWindow ? 2 ** (MIN_WINDOW_BITS + (read(1) >> 3)) : 0;
    if (window > MAX_WINDOW_BYTES) throw new Error('a ZSTD window is too large');
    position += [0, 1, 2, 4][flags & 3];
    const claimed = read([hasWindow ? 0 : 1, 2, 4, 8][flags >> 6]);
    let most = 0;
    for (let isLast = false; !isLast; most += MAX_BLOCK_BYTES) {
      const header = read(3);
      isLast = (header & 1) === 1;
      position += ((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3;
    }
    if (flags & 4) position += 4;
    checkLimit('fileBytes', (total += claimed || most));
    if (claimed > most) throw new Error('a ZSTD frame is smaller than it claims');
    // fzstd moves its whole window after each block, and Polars asks for megabytes however small a buffer is.
    if (window > 2 * most) {
      if (frames === input) frames = new Uint8Array(input);
      frames[windowAt] = (Math.ceil(Math.log2(most)) - MIN_WINDOW_BITS) << 3;
    }
  }
  if (position > input.length) throw new Error('a ZSTD frame is cut short');
  return decompress(frames);
}
