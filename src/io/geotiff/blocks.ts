// The tiles or strips of one image in a TIFF, as typed arrays. geotiff.js decompresses them. Its own `readRasters`
// misreads predictors in big-endian files, fills sparse tiles with 0 where NaN marks no data, and has no 64-bit integers.
import { util } from 'apache-arrow';
import { getDecoder, type BaseDecoder, type GeoTIFFImage } from 'geotiff';
import { messageOf } from '../../core/errors.js';
import { loadPart } from '../../core/on-demand.js';
import { asDamage, FileError } from '../file-error.js';
import { swapBytes } from '../grid/byte-order.js';
import type { PieceCache } from '../grid/cache.js';
import type { Sizes } from '../grid/placement.js';
import { lengthOf, type Box, type Cells } from '../grid/types.js';
import { checkLimit } from '../limits.js';
import type { RangeReader } from '../ranges.js';
import { unsupported } from './unsupported.js';

const [UNSIGNED, SIGNED, FLOAT] = [1, 2, 3];
const [HORIZONTAL_PREDICTOR, FLOAT_PREDICTOR] = [2, 3];
const [LERC, WEBP] = [34887, 50001];
const SEPARATE_PLANES = 2;
const UNSUPPORTED: Record<number, string> = {
  2: 'CCITT',
  3: 'CCITT',
  4: 'CCITT',
  6: 'old-style JPEG',
  34712: 'JPEG 2000',
  34925: 'LZMA',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};

type Decoder = Pick<BaseDecoder, 'decode'>;

const ARRAYS = {
  [UNSIGNED]: { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array, 64: BigUint64Array },
  [SIGNED]: { 8: Int8Array, 16: Int16Array, 32: Int32Array, 64: BigInt64Array },
  [FLOAT]: { 16: Uint16Array, 32: Float32Array, 64: Float64Array },
} as Record<number, Record<number, new (buffer: ArrayBuffer) => Cells | BigInt64Array | BigUint64Array>>;

/** Each sample is stored as its difference from the one to its left. Sums wrap round, as they did when it was written. */
function addUp(buffer: ArrayBuffer, bits: number, rowLength: number, stride: number): void {
  // Both kinds of array add in the same way.
  const samples = new ARRAYS[UNSIGNED][bits](buffer) as Cells;
  for (let start = 0; start < samples.length; start += rowLength)
    for (let i = start + stride; i < start + rowLength; i++) samples[i] += samples[i - stride];
}

export class Blocks {
  readonly size: Sizes;
  readonly block: Sizes;
  readonly bands: number;
  readonly bits: number;
  readonly format: number;
  readonly #image: GeoTIFFImage;
  readonly #file: RangeReader;
  readonly #cache: PieceCache;
  readonly #id: number;
  /** How many bands a block holds. */
  readonly #stride: number;
  #decoder?: Promise<Decoder>;

  constructor(image: GeoTIFFImage, id: number, file: RangeReader, cache: PieceCache) {
    this.#image = image;
    this.#id = id;
    this.#file = file;
    this.#cache = cache;
    this.size = { x: image.getWidth(), y: image.getHeight() };
    this.block = { x: image.getTileWidth(), y: image.getTileHeight() };
    this.bands = image.getSamplesPerPixel();
    this.bits = image.getBitsPerSample() || 1;
    this.format = image.getSampleFormat();
    this.#stride = image.planarConfiguration === SEPARATE_PLANES ? 1 : this.bands;
    if (![this.size.x, this.size.y, this.block.x, this.block.y, this.bands].every((count) => count > 0))
      throw asDamage('TIFF', 'an image has no size');
  }

  get isFloat(): boolean {
    return this.format === FLOAT;
  }

  /** One band of a box within one block. Undefined if a sparse file leaves the block out. */
  async read(box: Box, band: number, signal: AbortSignal): Promise<Cells | undefined> {
    const { block } = this;
    const [column, row] = [Math.floor(box.x[0] / block.x), Math.floor(box.y[0] / block.y)];
    const stride = this.#stride;
    const plane = stride === 1 ? band : 0;
    const samples = await this.#cache.get(
      `block ${[this.#id, column, row, plane]}`,
      (own) => this.#load(column, row, plane, own),
      (loaded) => loaded?.byteLength ?? 0,
      signal,
    );
    if (!samples) return undefined;
    const [width, height] = [lengthOf(box.x), lengthOf(box.y)];
    const cells = new (samples.constructor as new (length: number) => Cells)(width * height);
    for (let y = 0; y < height; y++) {
      const start = (((box.y[0] % block.y) + y) * block.x + (box.x[0] % block.x)) * stride + band - plane;
      if (stride === 1) cells.set(samples.subarray(start, start + width), y * width);
      else for (let x = 0; x < width; x++) cells[y * width + x] = samples[start + x * stride];
    }
    return cells;
  }

  async #load(column: number, row: number, plane: number, signal: AbortSignal): Promise<Cells | undefined> {
    const { fileDirectory, isTiled } = this.#image;
    const { size, block } = this;
    checkLimit('pixels', block.x * block.y);
    const decoder = await (this.#decoder ??= this.#openDecoder());
    const index = (plane * Math.ceil(size.y / block.y) + row) * Math.ceil(size.x / block.x) + column;
    const kind = isTiled ? 'Tile' : 'Strip';
    const start = Number(await fileDirectory.loadValueIndexed(`${kind}Offsets`, index));
    const length = Number(await fileDirectory.loadValueIndexed(`${kind}ByteCounts`, index));
    if (Number.isNaN(start + length)) throw asDamage('TIFF', `it does not say where block ${index} lies`);
    if (length === 0) return undefined;
    const predictor = await fileDirectory.loadValue('Predictor');
    const stored = await this.#file.read(start, start + length, signal);
    try {
      const buffer = (await decoder.decode(stored.slice().buffer)) as ArrayBuffer;
      return this.#samplesIn(buffer, Math.min(block.y, size.y - row * block.y), predictor);
    } catch (error) {
      if (error instanceof FileError) throw error;
      throw asDamage('TIFF', `block ${index} cannot be decoded: ${messageOf(error)}`);
    }
  }

  #samplesIn(decoded: ArrayBuffer, rows: number, predictor?: number): Cells {
    const { bits, format } = this;
    const rowLength = this.block.x * this.#stride;
    const rowBytes = Math.ceil((rowLength * bits) / 8);
    if (decoded.byteLength < rows * rowBytes) throw new Error('it holds too few bytes');
    const buffer = decoded.byteLength === rows * rowBytes ? decoded : decoded.slice(0, rows * rowBytes);
    if (!ARRAYS[format][bits]) return unpackBits(new Uint8Array(buffer), bits, rowLength, rowBytes);
    // The predictor for floats has its own order of bytes, which the decoder has undone.
    if (!this.#image.littleEndian && predictor !== FLOAT_PREDICTOR)
      swapBytes(new Uint8Array(buffer), bits / 8);
    if (predictor === HORIZONTAL_PREDICTOR) addUp(buffer, bits, rowLength, this.#stride);
    const samples = new ARRAYS[format][bits](buffer);
    if (samples instanceof BigInt64Array || samples instanceof BigUint64Array)
      return Float64Array.from(samples, Number);
    return format === FLOAT && bits === 16 ? Float32Array.from(samples, util.uint16ToFloat64) : samples;
  }

  async #openDecoder(): Promise<Decoder> {
    const { fileDirectory, planarConfiguration } = this.#image;
    const { bits, format } = this;
    const compression = fileDirectory.getValue('Compression') ?? 1;
    if (!ARRAYS[format]?.[bits] && !(format === UNSIGNED && bits < 24))
      throw unsupported(format > 4 ? 'complex numbers' : `samples of ${bits} bits`);
    if (Object.hasOwn(UNSUPPORTED, compression)) throw unsupported(`${UNSUPPORTED[compression]} compression`);
    if (compression === LERC) {
      const { decodeLerc } = await loadPart(() => import('./lerc.js'));
      const [, wrapping] = (await fileDirectory.loadValue('LercParameters')) ?? [];
      return { decode: (stored) => decodeLerc(stored as ArrayBuffer, wrapping) };
    }
    if (compression === WEBP && typeof createImageBitmap === 'undefined')
      throw unsupported('WebP compression outside a browser');
    const predictor = await fileDirectory.loadValue('Predictor');
    const parameters = {
      tileWidth: this.block.x,
      tileHeight: this.block.y,
      planarConfiguration,
      bitsPerSample: Array<number>(this.bands).fill(bits),
      samplesPerPixel: this.bands,
      predictor: predictor === FLOAT_PREDICTOR ? predictor : 1,
      JPEGTables: await fileDirectory.loadValue('JPEGTables'),
    };
    return getDecoder(compression, parameters).catch((error: unknown) => {
      this.#decoder = undefined;
      if (/^Unknown compression/.test(messageOf(error))) throw unsupported(`compression ${compression}`);
      throw error;
    });
  }
}

/** Samples of 1, 4 or 12 bits follow each other from the highest bit down, and each row starts a new byte. */
function unpackBits(bytes: Uint8Array, bits: number, rowLength: number, rowBytes: number): Cells {
  const length = (bytes.length / rowBytes) * rowLength;
  const samples = bits < 8 ? new Uint8Array(length) : new Uint32Array(length);
  for (let i = 0; i < length; i++) {
    const bit = (i % rowLength) * bits;
    const at = Math.floor(i / rowLength) * rowBytes + (bit >> 3);
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    samples[i] = (word << (bit & 7)) >>> (32 - bits);
  }
  return samples;
}
