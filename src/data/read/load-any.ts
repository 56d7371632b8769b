import { isRecord } from '../util.js';
import type { DecodeOptions } from './decoders.js';
import { checkFileOptions, type FileOptions } from './file-options.js';
import { checkLimit } from './limits.js';
import { readTable } from './load-table.js';
import { formatOf, isPicture } from './signatures.js';
import { readSource, type Source } from './source.js';

/** Reads whatever a layer's `src` may be: a table, GeoJSON, a grid or mesh as JSON, or a picture. */
export async function loadAny(source: Source, options: DecodeOptions & FileOptions): Promise<unknown> {
  const file = checkFileOptions(options, 'src');
  return readSource('src', source, options, async (bytes) => {
    if (isPicture(bytes)) return readImage(bytes);
    if (!formatOf(bytes, file).startsWith('json')) return readTable(bytes, file, options);
    const json = await (await import('./json-text.js')).parseJson(bytes, file, options);
    const { value } = json;
    if (isRecord(value) && value.type === 'Topology')
      throw new Error('it is TopoJSON. Convert it to GeoJSON.');
    // Geometries, grids and meshes are all nested, and steps take them as they are.
    return isFlatTable(value) ? (await import('./json.js')).jsonTable(json, file, options) : value;
  });
}

/** Rows, or columns, that hold nothing nested. */
function isFlatTable(value: unknown): boolean {
  const isFlat = (cells: unknown[]): boolean =>
    cells.every((cell) => typeof cell !== 'object' || cell === null);
  if (Array.isArray(value))
    return value.length > 0 && value.every((row) => isRecord(row) && isFlat(Object.values(row)));
  const columns = isRecord(value) ? Object.values(value) : [];
  return columns.length > 0 && columns.every((column) => Array.isArray(column) && isFlat(column));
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

/** Reads JSON as it stands, in any encoding that tables may have. `user` names who asks. */
export function loadJson(source: Source, user: string): Promise<unknown> {
  return readSource(
    user,
    source,
    {},
    async (bytes) => (await (await import('./json-text.js')).parseJson(bytes, {}, {})).value,
  );
}
