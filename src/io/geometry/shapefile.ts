// A shapefile is several files of one name: its shapes (.shp), attributes (.dbf), CRS (.prj) and encoding (.cpg).
import { Table, type Data } from 'apache-arrow';
import { parseShp } from 'shpjs';
import { readGeoJson } from '../../core/geometry/geojson.js';
import type { Part } from '../../core/geometry/parts.js';
import { ringHolds } from '../../core/geometry/rings.js';
import { unzip } from '../compression/zip.js';
import type { DecodeOptions } from '../decode-options.js';
import { cutShort, unlessDamaged } from '../file-error.js';
import type { FileOptions } from '../file-options.js';
import { reportAndPause } from '../source.js';
import { readDbf } from './dbf.js';
import { isShp } from './detect.js';
import { chooseLayer } from './layers.js';
import { withColumn, WkbBuilder, wkbField } from './wkb-column.js';

const MULTIPATCH = 31;

/** Undefined for a zip that holds no shapefile. */
export async function readZippedShapefile(
  bytes: Uint8Array,
  file: FileOptions,
  options: DecodeOptions,
): Promise<Table | undefined> {
  const entries = await unzip(bytes);
  const paths = [...entries.keys()];
  const stems = paths.filter((path) => /\.shp$/i.test(path)).map((path) => path.slice(0, -4));
  if (stems.length === 0) return undefined;
  // A folder is part of a layer's name only where it tells two apart.
  const bare = stems.map((stem) => stem.slice(stem.lastIndexOf('/') + 1));
  const names = new Set(bare).size === bare.length ? bare : stems;
  const stem = stems[names.indexOf(chooseLayer(names, file.layer))];
  const readSidecar = async (extension: string): Promise<Uint8Array | undefined> => {
    const wanted = `${stem}.${extension}`.toLowerCase();
    return entries.get(paths.find((path) => path.toLowerCase() === wanted) ?? '')?.read(options.signal);
  };
  return readShapefile((await readSidecar('shp')) as Uint8Array, file, { ...options, readSidecar });
}

export async function readShapefile(
  shp: Uint8Array,
  file: FileOptions,
  options: DecodeOptions,
): Promise<Table> {
  const shapes = shapesOf(shp);
  const [dbf, prj, cpg] = await Promise.all(['dbf', 'prj', 'cpg'].map((each) => options.readSidecar?.(each)));
  await reportAndPause(options, 1, 2);
  const textOf = (bytes?: Uint8Array): string | undefined => bytes && new TextDecoder().decode(bytes).trim();
  const attributes = dbf && readDbf(dbf, file.encoding ?? textOf(cpg));
  if (attributes && attributes.records !== shapes.length)
    throw new Error(`it has ${shapes.length} shapes, but its .dbf file has ${attributes.records} records.`);
  const geometries = wkbOf(attributes?.rows.map((row) => shapes[row]) ?? shapes);
  await reportAndPause(options, 2, 2);
  return withColumn(attributes?.table ?? new Table(), wkbField('geometry', textOf(prj)), geometries);
}

function shapesOf(shp: Uint8Array): unknown[] {
  if (!isShp(shp)) throw new Error('its .shp file is no shapefile.');
  const header = new DataView(shp.buffer, shp.byteOffset, shp.length);
  // The length is in 16-bit words.
  const size = 2 * header.getUint32(24);
  if (size > shp.length) throw cutShort(`its .shp file has ${shp.length} of its ${size} bytes`);
  if (header.getInt32(32, true) === MULTIPATCH)
    throw new Error('it is a shapefile of multipatches, which are not supported. Convert it to polygons.');
  return unlessDamaged('shapefile', () => parseShp(shp.subarray(0, size)));
}

function wkbOf(shapes: unknown[]): Data {
  const builder = new WkbBuilder(shapes.length);
  shapes.forEach((shape, row) => {
    const parts: Part[] = [];
    readGeoJson(
      shape,
      (rings, kind) => parts.push({ kind, rings }),
      (problem) => {
        throw new Error(`the shape in row ${row} ${problem}.`);
      },
    );
    if (parts.length > 1 && parts[0].kind === 'polygons') returnHoles(parts);
    builder.set(row, parts);
  });
  return builder.finish();
}

/** shpjs gives a hole to the smallest ring whose bounding box holds it, which may only curl around it. */
function returnHoles(polygons: Part[]): void {
  // A hole may touch its outer ring, so a few of its vertices are tried.
  const holds = ({ rings: [outer] }: Part, hole: Float64Array): boolean =>
    [0, 2, 4].some((i) => ringHolds(outer, hole[i], hole[i + 1]));
  for (const polygon of polygons) {
    for (const hole of polygon.rings.slice(1).filter((ring) => !holds(polygon, ring))) {
      const owner = polygons.find((other) => holds(other, hole));
      if (!owner) continue;
      polygon.rings.splice(polygon.rings.indexOf(hole), 1);
      owner.rings.push(hole);
    }
  }
}
