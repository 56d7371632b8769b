// Tells the files that hold geometries, without loading their readers.
import type { Topology } from 'topojson-specification';
import { isGeoJson } from '../../core/table/geojson.js';
import { isRecord } from '../../core/util.js';

export const isTopology = (json: unknown): json is Topology =>
  isRecord(json) && json.type === 'Topology' && isRecord(json.objects);

/** GeoJSON or TopoJSON. */
export const isFeatures = (json: unknown): json is Record<string, unknown> =>
  isGeoJson(json) || isTopology(json);

/** The `crs` member that GeoJSON had before 2016, and that GDAL still writes. */
export function statedCrs(json: unknown): string | undefined {
  if (!isRecord(json) || !isRecord(json.crs) || !isRecord(json.crs.properties)) return undefined;
  const { name, code } = json.crs.properties;
  if (typeof name === 'string') return name;
  return code === undefined ? undefined : `EPSG:${code}`;
}

/** A .shp file starts with the number 9994. */
export const isShp = (bytes: Uint8Array): boolean =>
  bytes.length >= 100 && new DataView(bytes.buffer, bytes.byteOffset).getInt32(0) === 9994;
