// A GeoTIFF as variables: its colours if it is a picture, and its bands.
import { GeoTIFF, type GeoTIFFImage } from 'geotiff';
import type { Quantity } from '../../core/about.js';
import { unlessAborted } from '../../core/errors.js';
import { asDamage, cutShort } from '../file-error.js';
import { PieceCache } from '../grid/cache.js';
import { affine, type Placement } from '../grid/placement.js';
import type { Level, Raster } from '../grid/raster.js';
import { sliceOf } from '../grid/slices.js';
import type { GridReader, GridVariable } from '../grid/types.js';
import type { RangeReader } from '../ranges.js';
import { channelOf, readBand, readColors, type Band } from './bands.js';
import { Blocks } from './blocks.js';
import { alphaOf, coloringOf, isYCbCr } from './colors.js';
import { georeferenceOf, type Georeference } from './georeference.js';
import { paged } from './pages.js';
import { unsupported } from './unsupported.js';

/** Bits of NewSubfileType. */
const [OVERVIEW, MASK] = [1, 4];
const JPEG = 7;
const MAX_FLOAT32 = (2 - 2 ** -23) * 2 ** 127;
const MAX_IMAGES = 4096;
/** With more bands than this, they are not also variables of their own. */
const MAX_NAMED_BANDS = 32;
const [PAGE_BYTES, STRIP_PAGE_BYTES] = [2 ** 14, 2 ** 18];

type Source = Parameters<typeof GeoTIFF.fromSource>[0];

/** A variable, and its raster for an index along its one dimension. */
type Entry = [GridVariable, (index: number) => Raster];

async function imagesIn(file: RangeReader): Promise<GeoTIFFImage[]> {
  // geotiff.js reads ahead, without regard to the file's end.
  const read = async ({ offset, length }: { offset: number; length: number }): Promise<ArrayBuffer> => {
    if (offset >= file.size) throw cutShort('it points beyond its end');
    return (await file.read(offset, Math.min(offset + length, file.size))).slice().buffer;
  };
  const source: Pick<Source, 'fetch'> = { fetch: (slices) => Promise.all(slices.map(read)) };
  const tiff = await GeoTIFF.fromSource(source as Source);
  // Lists that it reads later are always taken as little-endian.
  tiff.parser.eager = !tiff.littleEndian;
  const images = [await tiff.getImage()];
  while (images[images.length - 1].fileDirectory.nextIFDByteOffset !== 0) {
    if (images.length === MAX_IMAGES)
      throw new Error(`it has over ${MAX_IMAGES} images, or they form a circle`);
    images.push(await tiff.getImage(images.length));
  }
  return images;
}

const kindOf = ({ fileDirectory }: GeoTIFFImage): number =>
  fileDirectory.getValue('NewSubfileType') ?? (fileDirectory.getValue('SubfileType') === 2 ? OVERVIEW : 0);

async function noDataOf(
  { fileDirectory }: GeoTIFFImage,
  { isFloat, bits }: Blocks,
): Promise<number | undefined> {
  const text = (await fileDirectory.loadValue('GDAL_NODATA'))?.replace(/\0/g, '').trim();
  if (!text) return undefined;
  const value = Number(text.replace(/inf$/i, 'Infinity').replace(',', '.'));
  if (!isFloat || bits !== 32) return value;
  // The lowest float32 is often written with too few digits to come back as itself.
  const isExtreme = Math.abs(Math.abs(value) / MAX_FLOAT32 - 1) < 1e-5;
  return isExtreme ? Math.sign(value) * MAX_FLOAT32 : Math.fround(value);
}

/** GDAL escapes its metadata twice. */
function unescaped(text: unknown): string | undefined {
  if (typeof text !== 'string' || !text) return undefined;
  const marks: Record<string, string> = { lt: '<', gt: '>', quot: '"', apos: "'", amp: '&' };
  return text.replace(/&(?:amp;)?(lt|gt|quot|apos|amp);/g, (_, name: string) => marks[name]);
}

async function bandOf(image: GeoTIFFImage, index: number): Promise<Band & Quantity> {
  const { SCALE = 1, OFFSET = 0, DESCRIPTION, UNITTYPE } = (await image.getGDALMetadata(index)) ?? {};
  const [scale, offset] = [Number(SCALE), Number(OFFSET)];
  if (!Number.isFinite(scale + offset))
    throw new Error(`the scale or the offset of band ${index + 1} is no number`);
  return { index, scale, offset, label: unescaped(DESCRIPTION), unit: unescaped(UNITTYPE) };
}

function placementOf(
  { transform: [a, b, c, d, e, f] }: Georeference,
  full: Blocks,
  { size }: Blocks,
): Placement {
  const [across, down] = [full.size.x / size.x, full.size.y / size.y];
  return affine(size, [a * across, b * down, c, d * across, e * down, f]);
}

/** `images` are one at full resolution, and then its overviews and masks. */
async function entriesOf(
  images: GeoTIFFImage[],
  blocksOf: (image: GeoTIFFImage) => Blocks,
): Promise<Entry[]> {
  const [image] = images;
  const full = blocksOf(image);
  if (isYCbCr(image) && image.fileDirectory.getValue('Compression') !== JPEG)
    throw unsupported('YCbCr colours without JPEG compression');
  const georeference = await georeferenceOf(image);
  const [noData, alpha] = [await noDataOf(image, full), await alphaOf(image, full)];
  const masks = images.filter((each) => kindOf(each) & MASK).map(blocksOf);
  const shapeOf = ({ size, block }: Blocks): string => JSON.stringify([size, block]);
  const resolutions = await Promise.all(
    images
      .filter((each) => !(kindOf(each) & MASK) && each.getSamplesPerPixel() === full.bands)
      .sort((a, b) => b.getWidth() - a.getWidth())
      .map(async (each) => {
        const blocks = blocksOf(each);
        const mask = masks.find(({ size }) => size.x === blocks.size.x && size.y === blocks.size.y);
        if (mask && shapeOf(mask) !== shapeOf(blocks))
          throw unsupported('a mask in other blocks than its image');
        // An overview may be stored in another way than its image.
        return {
          blocks,
          mask,
          alpha,
          noData,
          coloring: await coloringOf(each, blocks),
          isYCbCr: isYCbCr(each),
        };
      }),
  );
  type Own = (typeof resolutions)[number];

  const { x, y, crs, note } = georeference;
  const rasterOf = (
    kind: Raster['kind'],
    reading: (resolution: Own) => Level['read'] | undefined,
  ): Raster => ({
    kind,
    x,
    y,
    crs,
    note,
    levels: resolutions.flatMap((each) => {
      const read = reading(each);
      const placement = placementOf(georeference, full, each.blocks);
      return read ? { placement, block: each.blocks.block, read } : [];
    }),
  });
  const colors = (each: Own): Level['read'] | undefined => {
    const { coloring } = each;
    return coloring && ((box, signal) => readColors(each, coloring, box, signal));
  };
  const values = (band: Band): Raster =>
    rasterOf('grid', (each) => async (box, signal) => {
      if (!each.isYCbCr || !each.coloring) return readBand(each, band, box, signal);
      return channelOf(await readColors(each, each.coloring, box, signal), band.index);
    });

  const { isRegular } = placementOf(georeference, full, full);
  const common = {
    step: isRegular ? 'regrid' : 'quadmesh',
    width: full.size.x,
    height: full.size.y,
  } as const;
  const bands = await Promise.all(Array.from({ length: full.bands }, (_, index) => bandOf(image, index)));
  const entries: Entry[] = [];
  // Only a grid's cells can be drawn at an angle.
  if (resolutions[0].coloring && isRegular)
    entries.push([{ name: 'color', ...common, dimensions: [] }, () => rasterOf('image', colors)]);
  if (bands.length > 1) {
    const unit = bands.every((band) => band.unit === bands[0].unit) ? bands[0].unit : undefined;
    const dimensions = [{ name: 'band', values: bands.map(({ index }) => index + 1) }];
    entries.push([{ name: 'bands', unit, ...common, dimensions }, (index) => values(bands[index])]);
  }
  for (const band of bands.length > MAX_NAMED_BANDS ? [] : bands) {
    const { index, label, unit } = band;
    entries.push([{ name: `band_${index + 1}`, label, unit, ...common, dimensions: [] }, () => values(band)]);
  }
  return entries;
}

async function open(file: RangeReader): Promise<Entry[]> {
  const cache = new PieceCache();
  const [tags, strips] = [paged(file, cache, PAGE_BYTES), paged(file, cache, STRIP_PAGE_BYTES)];
  const images = await imagesIn(tags);
  const blocksOf = (image: GeoTIFFImage): Blocks =>
    new Blocks(image, images.indexOf(image), image.isTiled ? tags : strips, cache);
  const pages: GeoTIFFImage[][] = [];
  for (const image of images) {
    if (pages.length === 0 || !(kindOf(image) & (OVERVIEW | MASK))) pages.push([]);
    pages[pages.length - 1].push(image);
  }
  const entries = await Promise.all(pages.map((page) => entriesOf(page, blocksOf)));
  if (entries.length === 1) return entries[0];
  return entries.flatMap((own, page) =>
    own.map(([variable, raster]): Entry => {
      const name = `page_${page + 1}/${variable.name}`;
      return [{ ...variable, name, label: variable.label ?? name }, raster];
    }),
  );
}

export async function openGeoTiff(file: RangeReader, signal?: AbortSignal): Promise<GridReader> {
  const opening = open(file).catch((error: unknown) => {
    throw asDamage('TIFF', error);
  });
  const entries = new Map(await unlessAborted(opening, signal));
  return {
    variables: [...entries.keys()],
    read(request, task) {
      const rasters = request.variables.map((each) => (entries.get(each) as Entry[1])(request.indexes.band));
      return sliceOf(request, rasters, task);
    },
  };
}
