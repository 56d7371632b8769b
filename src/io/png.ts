// A PNG by the platform's own deflate, which is several times as quick as a library's and runs on other threads.
import { compress } from './compression/compress.js';
import { crc32 } from './crc32.js';
import { joinBytes } from '../core/util.js';

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
/** 8 bits a channel, RGBA, and the only compression, filtering and interlacing that are plain. */
const FORMAT = [8, 6, 0, 0, 0];

const bigEndian = (word: number): number[] => [word >>> 24, word >>> 16, word >>> 8, word];

function chunk(type: string, data: Uint8Array): Uint8Array[] {
  const body = joinBytes([new TextEncoder().encode(type), data]);
  return [Uint8Array.from(bigEndian(data.length)), body, Uint8Array.from(bigEndian(crc32(body)))];
}

export async function encodePng({
  width,
  height,
  data,
}: {
  width: number;
  height: number;
  data: Uint8ClampedArray;
}): Promise<Uint8Array> {
  // Each row starts with a 0, for no filter. Scattered points compress best as they are.
  const rows = new Uint8Array(height * (4 * width + 1));
  for (let row = 0; row < height; row++)
    rows.set(data.subarray(4 * width * row, 4 * width * (row + 1)), row * (4 * width + 1) + 1);
  const header = Uint8Array.from([...bigEndian(width), ...bigEndian(height), ...FORMAT]);
  return joinBytes([
    SIGNATURE,
    ...chunk('IHDR', header),
    ...chunk('IDAT', await compress(rows, 'deflate')),
    ...chunk('IEND', new Uint8Array()),
  ]);
}
