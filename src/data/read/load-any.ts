import { isRecord } from '../util.js';
import type { DecodeOptions } from './decoders.js';
import { readTable } from './load-table.js';
import { readSource, type Source } from './source.js';
import { decodeText, startsAsJson } from './text.js';

/** Reads whatever a layer's `src` may be: a table, GeoJSON, a grid or mesh as JSON, or a picture. */
export function loadAny(source: Source, options: DecodeOptions): Promise<unknown> {
  return readSource('src', source, options, async (bytes) => {
    const start = String.fromCharCode(...bytes.subarray(0, 256)).replace(/^\xef\xbb\xbf/, '');
    if (/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|....ftypavif)/s.test(start)) return readImage(bytes);
    if (!startsAsJson(start.replace(/^(\xff\xfe|\xfe\xff)|\0/g, ''))) return readTable(bytes, options);
    const json: unknown = JSON.parse(decodeText(bytes));
    if (isRecord(json) && json.type === 'Topology') throw new Error('it is TopoJSON. Convert it to GeoJSON.');
    return json;
  });
}

async function readImage(bytes: Uint8Array): Promise<unknown> {
  const bitmap = await createImageBitmap(new Blob([bytes as BlobPart]));
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return { kind: 'image', width, height, data: context.getImageData(0, 0, width, height).data };
}
