// Where the loaders hand over to the readers of geometry, each of which is a separate download.
import type { Table } from 'apache-arrow';
import { crsOf } from '../../core/geometry/crs.js';
import { loadPart } from '../../core/on-demand.js';
import { isZip } from '../compression/unpack.js';
import type { DecodeOptions } from '../decode-options.js';
import type { FileOptions } from '../file-options.js';
import { isFeatures, isShp, isTopology, statedCrs } from './detect.js';

export const mayBeShapefile = (bytes: Uint8Array): boolean => isShp(bytes) || isZip(bytes);

/** Undefined for any other file. */
export async function readIfShapefile(
  bytes: Uint8Array,
  file: FileOptions,
  options: DecodeOptions,
): Promise<Table | undefined> {
  if (!mayBeShapefile(bytes)) return undefined;
  const { readShapefile, readZippedShapefile } = await loadPart(() => import('./shapefile.js'));
  return (isShp(bytes) ? readShapefile : readZippedShapefile)(bytes, file, options);
}

export async function reprojected(table: Table, { reproject: units }: FileOptions): Promise<Table> {
  return units ? (await loadPart(() => import('./reproject.js'))).reproject(table, units) : table;
}

/** Whether JSON holds geometries that steps cannot take as they were parsed. Only a table keeps a CRS. */
export function needsGeometryTable(json: unknown, { reproject }: FileOptions): boolean {
  if (!isFeatures(json)) return false;
  const crs = crsOf(statedCrs(json));
  return isTopology(json) || reproject === 'meters' || (crs !== undefined && crs.units !== 'degrees');
}
