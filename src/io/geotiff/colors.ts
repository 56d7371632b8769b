// A TIFF's samples as colours.
import type { GeoTIFFImage } from 'geotiff';
import type { Cells } from '../grid/types.js';
import type { Blocks } from './blocks.js';

const [RGB, PALETTE, CMYK, YCBCR] = [2, 3, 5, 6];
const [PREMULTIPLIED, STRAIGHT] = [1, 2];

export interface Coloring {
  /** How many of the first bands it takes. */
  bands: number;
  /** Writes a cell's red, green and blue. */
  paint(bands: Cells[], cell: number, rgba: Uint8ClampedArray): void;
}

export interface Alpha {
  band: number;
  isPremultiplied: boolean;
}

export async function alphaOf(
  { fileDirectory }: GeoTIFFImage,
  { bands }: Blocks,
): Promise<Alpha | undefined> {
  const extra = [...((await fileDirectory.loadValue('ExtraSamples')) ?? [])];
  const index = extra.findIndex((kind) => kind === PREMULTIPLIED || kind === STRAIGHT);
  if (index < 0) return undefined;
  return { band: bands - extra.length + index, isPremultiplied: extra[index] === PREMULTIPLIED };
}

/** Undefined unless the image is a picture. Bands of more than 8 bits are measurements, which need a stretch. */
export async function coloringOf(
  { fileDirectory }: GeoTIFFImage,
  blocks: Blocks,
): Promise<Coloring | undefined> {
  const model = fileDirectory.getValue('PhotometricInterpretation');
  const map = model === PALETTE ? await fileDirectory.loadValue('ColorMap') : undefined;
  if (map) {
    const count = map.length / 3;
    // Entries have 16 bits, but some writers put 8 in them.
    const shift = map.some((level) => level > 255) ? 8 : 0;
    return {
      bands: 1,
      paint([codes], cell, rgba) {
        for (let c = 0; c < 3; c++) rgba[4 * cell + c] = map[c * count + codes[cell]] >> shift;
      },
    };
  }
  if (blocks.bits !== 8 || blocks.format !== 1 || blocks.bands < (model === CMYK ? 4 : 3)) return undefined;
  if (model === RGB)
    return {
      bands: 3,
      paint(bands, cell, rgba) {
        for (let c = 0; c < 3; c++) rgba[4 * cell + c] = bands[c][cell];
      },
    };
  if (model === CMYK)
    return {
      bands: 4,
      paint(inks, cell, rgba) {
        for (let c = 0; c < 3; c++)
          rgba[4 * cell + c] = ((255 - inks[c][cell]) * (255 - inks[3][cell])) / 255;
      },
    };
  if (model !== YCBCR) return undefined;
  return {
    bands: 3,
    paint([luma, blue, red], cell, rgba) {
      rgba[4 * cell] = luma[cell] + 1.402 * (red[cell] - 128);
      rgba[4 * cell + 1] = luma[cell] - 0.344136 * (blue[cell] - 128) - 0.714136 * (red[cell] - 128);
      rgba[4 * cell + 2] = luma[cell] + 1.772 * (blue[cell] - 128);
    },
  };
}

/** Whether its bands are luma and chroma, which users know as the red, green and blue that they were made from. */
export const isYCbCr = ({ fileDirectory }: GeoTIFFImage): boolean =>
  fileDirectory.getValue('PhotometricInterpretation') === YCBCR;
