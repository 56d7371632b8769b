// LERC keeps NaN in a mask beside the values. geotiff.js drops that, which would turn every NaN into 0,
// and it misplaces bytes that LERC stores as they are.
import Lerc from 'lerc';
import { decompressZstd } from '../compression/zstd.js';
import { unsupported } from './unsupported.js';

const [DEFLATE, ZSTD] = [1, 2];

async function unwrapped(stored: ArrayBuffer, wrapping: number | undefined): Promise<ArrayBuffer> {
  if (wrapping === ZSTD) return decompressZstd(new Uint8Array(stored)).slice().buffer;
  if (wrapping !== DEFLATE) return stored;
  return new Response(
    new Blob([stored]).stream().pipeThrough(new DecompressionStream('deflate')),
  ).arrayBuffer();
}

/** `wrapping` is the second compression that the file names. The samples of a cell come together. */
export async function decodeLerc(stored: ArrayBuffer, wrapping: number | undefined): Promise<ArrayBuffer> {
  const { pixels, mask } = Lerc.decode(await unwrapped(stored, wrapping), {
    returnPixelInterleavedDims: true,
  });
  if (pixels.length !== 1) throw unsupported('LERC and a mask for each interleaved band');
  const [samples] = pixels;
  if (!mask) return samples.slice().buffer;
  const perCell = samples.length / mask.length;
  return samples.map((sample, i) => (mask[Math.floor(i / perCell)] ? sample : NaN)).buffer;
}
