// One resolution of a TIFF as values or as colours, with whatever marks cells as empty.
import type { Cells, Box } from '../grid/types.js';
import { lengthOf } from '../grid/types.js';
import type { Blocks } from './blocks.js';
import type { Alpha, Coloring } from './colors.js';

export interface Resolution {
  blocks: Blocks;
  /** An image beside it, which is 0 where there is no data. */
  mask?: Blocks;
  alpha?: Alpha;
  noData?: number;
}

export interface Band {
  index: number;
  scale: number;
  offset: number;
}

const countIn = (box: Box): number => lengthOf(box.x) * lengthOf(box.y);

/** Zero where a cell is empty. Undefined if all are there. */
async function opacityOf(
  { blocks, mask, alpha }: Resolution,
  box: Box,
  signal: AbortSignal,
): Promise<Cells | undefined> {
  if (!mask && !alpha) return undefined;
  const cells = await (mask ? mask.read(box, 0, signal) : blocks.read(box, alpha?.band ?? 0, signal));
  return cells ?? new Uint8Array(countIn(box));
}

/** GDAL reads a block that is left out as no data, or else as 0. */
async function samplesOf(
  { blocks, noData = 0 }: Resolution,
  box: Box,
  band: number,
  signal: AbortSignal,
): Promise<Cells> {
  return (await blocks.read(box, band, signal)) ?? new Float64Array(countIn(box)).fill(noData);
}

export async function readBand(
  resolution: Resolution,
  { index, scale, offset }: Band,
  box: Box,
  signal: AbortSignal,
): Promise<Cells> {
  const { blocks, noData, alpha } = resolution;
  const [samples, opacity] = await Promise.all([
    samplesOf(resolution, box, index, signal),
    index === alpha?.band ? undefined : opacityOf(resolution, box, signal),
  ]);
  const isNarrow =
    scale === 1 && offset === 0 && (blocks.bits <= 16 || (blocks.isFloat && blocks.bits === 32));
  const values = isNarrow ? new Float32Array(samples.length) : new Float64Array(samples.length);
  for (let i = 0; i < values.length; i++)
    values[i] = samples[i] === noData || opacity?.[i] === 0 ? NaN : samples[i] * scale + offset;
  return values;
}

export async function readColors(
  resolution: Resolution,
  coloring: Coloring,
  box: Box,
  signal: AbortSignal,
): Promise<Uint8ClampedArray> {
  const { noData, alpha, mask } = resolution;
  const [opacity, bands] = await Promise.all([
    opacityOf(resolution, box, signal),
    Promise.all(
      Array.from({ length: coloring.bands }, (_, band) => samplesOf(resolution, box, band, signal)),
    ),
  ]);
  const rgba = new Uint8ClampedArray(4 * countIn(box));
  for (let cell = 0; cell < rgba.length / 4; cell++) {
    // A colour is empty only if all its bands are, or pure red would be a hole where 0 marks no data.
    if (noData !== undefined && bands.every((band) => band[cell] === noData)) continue;
    coloring.paint(bands, cell, rgba);
    const level = opacity?.[cell] ?? 255;
    rgba[4 * cell + 3] = mask && level > 0 ? 255 : level;
    if (alpha?.isPremultiplied) for (let c = 0; c < 3; c++) rgba[4 * cell + c] *= 255 / level;
  }
  return rgba;
}

/** One channel of a picture, as values. */
export function channelOf(rgba: Uint8ClampedArray, channel: number): Cells {
  return new Float32Array(rgba.length / 4).map((_, cell) =>
    rgba[4 * cell + 3] ? rgba[4 * cell + channel] : NaN,
  );
}
