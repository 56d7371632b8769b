import { loadPart } from '../core/on-demand.js';
import { isRecord } from '../core/util.js';
import type { DecodeOptions } from './decode-options.js';
import { checkFileOptions, type FileOptions } from './file-options.js';
import {
  gridFormatOf,
  isAddress,
  isVegaGrid,
  namesParts,
  namesZarr,
  SIGNATURE_BYTES,
} from './grid/formats.js';
import type { GridFile } from './grid/grid-file.js';
import type { SavedSlices } from './grid/types.js';
import { isOrientedTable } from './json/shapes.js';
import { mayBeShapefile, needsGeometryTable, reprojected } from './geometry/load.js';
import { sidecarsOf } from './geometry/sidecars.js';
import { checkLimit } from './limits.js';
import { readMesh } from './load-mesh.js';
import { readTable } from './load-table.js';
import { formatOf, isMesh, isPicture } from './signatures.js';
import { fetchAndDecode, type FileSource } from './source.js';

const jsonText = (): Promise<typeof import('./json/text.js')> => loadPart(() => import('./json/text.js'));

const gridFiles = (): Promise<typeof import('./grid/open-grid.js')> =>
  loadPart(() => import('./grid/open-grid.js'));

/** A file, or a grid file that is open already. */
export type AnySource = FileSource | GridFile | SavedSlices;

/** Reads whatever a layer's `src` may be: a table, a grid, a mesh, geometries, a graph as JSON, or a picture. */
export async function loadAny(source: AnySource, options: DecodeOptions & FileOptions): Promise<unknown> {
  const opened = await openAny(source, options);
  return isGridFile(opened) ? opened.read(options) : opened;
}

/** Like `loadAny`, but gives a grid file as a whole. */
export async function openAny(given: AnySource, options: DecodeOptions & FileOptions): Promise<unknown> {
  const file = checkFileOptions(options, 'src');
  const inPlace =
    (await mayOpenInPlace(given)) && (await (await gridFiles()).openInPlace(given, 'src', options));
  if (inPlace) return inPlace;
  const source = given as FileSource;
  return fetchAndDecode('src', source, options, async (bytes) => {
    if (isPicture(bytes)) return readImage(bytes);
    const grids = gridFormatOf(bytes) && (await (await gridFiles()).openBytes(bytes, source, 'src', options));
    if (grids) return grids;
    if (mayBeShapefile(bytes))
      return readTable(bytes, file, { readSidecar: sidecarsOf(source, options.signal), ...options });
    const format = formatOf(bytes, file);
    if (format === 'csv' && !file.format && isMesh(bytes)) return readMesh(bytes, options);
    if (!format.startsWith('json')) return readTable(bytes, file, options);
    const json = await (await jsonText()).parseJson(bytes, file, options, 'rows');
    const { value } = json;
    if (isVegaGrid(value)) return (await loadPart(() => import('./grid/vega.js'))).readVegaGrid(value);
    const hasCellOptions = Boolean(
      file.types ?? file.missing ?? file.dateOrder ?? file.yearCutoff ?? file.decimal,
    );
    // Geometries, grids and meshes are all nested, and steps take them as they are.
    const isTable =
      hasCellOptions || isFlatTable(value) || wrapsRows(value) || needsGeometryTable(value, file);
    if (!isTable) return value;
    const { jsonTable } = await loadPart(() => import('./json/json.js'));
    return reprojected(await jsonTable(json, file, options), file);
  });
}

/** By its tag, since its class is loaded on demand. */
export const isGridFile = (value: unknown): value is GridFile =>
  isRecord(value) && Reflect.get(value, Symbol.toStringTag) === 'GridFile';

/** Whether it may be a grid file that need not be fetched whole. */
async function mayOpenInPlace(source: unknown): Promise<boolean> {
  if (isAddress(source)) return namesZarr(source) || namesParts(source);
  if (!(source instanceof Blob))
    return isRecord(source) && !(source instanceof Response || source instanceof ArrayBuffer);
  // A file that cannot be read says so when it is fetched.
  const start = await source
    .slice(0, SIGNATURE_BYTES)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  return gridFormatOf(new Uint8Array(start)) !== undefined;
}

/** Rows, or columns, that hold nothing nested, or a table in one of pandas' layouts. */
function isFlatTable(value: unknown): boolean {
  if (isOrientedTable(value)) return true;
  const isFlat = (cells: unknown[]): boolean =>
    cells.every((cell) => typeof cell !== 'object' || cell === null);
  if (Array.isArray(value))
    return value.length > 0 && value.every((row) => isRecord(row) && isFlat(Object.values(row)));
  const columns = isRecord(value) ? Object.values(value) : [];
  return columns.length > 0 && columns.every((column) => Array.isArray(column) && isFlat(column));
}

/** A reply such as { "count": 2, "data": [{…}, {…}] }, whose array is no part of a geometry, a graph or a mesh. */
function wrapsRows(value: unknown): boolean {
  const arrays = Object.entries(isRecord(value) ? value : {}).filter(([, each]) => Array.isArray(each));
  const [name, items] = (arrays[0] ?? []) as [string, unknown[]];
  return (
    arrays.length === 1 &&
    isRecord(items[0]) &&
    !/^(features?|geometr(y|ies)|nodes|edges|links|vertices|triangles)$/.test(name)
  );
}

async function readImage(bytes: Uint8Array): Promise<unknown> {
  if (typeof createImageBitmap === 'undefined')
    throw new Error('it is a picture, which only a browser decodes.');
  const bitmap = await createImageBitmap(new Blob([bytes as BlobPart])).catch((cause: unknown) => {
    throw new Error('the picture is damaged, too large, or was cut short.', { cause });
  });
  try {
    const { width, height } = bitmap;
    checkLimit('pixels', width * height);
    const context = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D;
    context.drawImage(bitmap, 0, 0);
    return { kind: 'image', width, height, data: context.getImageData(0, 0, width, height).data };
  } finally {
    bitmap.close();
  }
}

/** Reads JSON as it stands, in any encoding that tables may have. */
export const readJson = async (bytes: Uint8Array): Promise<unknown> =>
  (await (await jsonText()).parseJson(bytes, {}, {}, 'settings')).value;

/** `user` names who asks. */
export const loadJson = (source: FileSource, user: string): Promise<unknown> =>
  fetchAndDecode(user, source, {}, readJson);
