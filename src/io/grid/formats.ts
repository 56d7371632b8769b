// Tells grid files from others, without loading their readers.
/* eslint-disable no-control-regex -- Signatures are bytes. */
import { isRecord } from '../../core/util.js';
import type { SavedSlices, VegaGrid } from './types.js';

export type GridFormat = 'tiff' | 'netcdf3' | 'hdf5' | 'zip' | 'esri';

export const SIGNATURE_BYTES = 128;

const SIGNATURES: [GridFormat, RegExp][] = [
  ['tiff', /^(II[*+]\0|MM\0[*+])/],
  ['netcdf3', /^CDF[\x01\x02]/],
  ['hdf5', /^\x89HDF\r\n\x1a\n/],
  ['zip', /^PK\x03\x04/],
];

/** Two keys, each with a number, after any byte-order mark. */
const ESRI = /^[\xbb\xbf\xef\xfe\xff]*(\s*(ncols|nrows|[xy]llc\w+|cellsize)\s+[-+.\d]\S*\s){2}/i;

/** A zip may hold a Zarr store, or something else. */
export function gridFormatOf(bytes: Uint8Array): GridFormat | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  const [format] = SIGNATURES.find(([, signature]) => signature.test(start)) ?? [];
  return format ?? (ESRI.test(start.replaceAll('\0', '')) ? 'esri' : undefined);
}

export const isAddress = (source: unknown): source is string | URL =>
  typeof source === 'string' || source instanceof URL;

const pathOf = (address: string | URL): string => String(address).replace(/[?#].*/s, '');

/** A store is a folder, which has no first bytes to go by. */
export const namesZarr = (address: string | URL): boolean =>
  /\.zarr(\/[^./]+)*\/?$|\/(zarr\.json|\.z(metadata|group|array))$/i.test(pathOf(address));

/** Whether it is worth a request to see if the file can be read in parts. */
export const namesParts = (address: string | URL): boolean =>
  /\.(g?tiff?|geotiff|cog|zarr\.zip)$/i.test(pathOf(address));

export const isVegaGrid = (value: unknown): value is VegaGrid =>
  isRecord(value) &&
  [value.width, value.height].every((side) => side !== undefined && !Array.isArray(side)) &&
  Array.isArray(value.values) &&
  !isRecord(value.values[0]);

export const isSavedSlices = (value: unknown): value is SavedSlices =>
  isRecord(value) && value.kind === 'slices' && Array.isArray(value.variables) && isRecord(value.slices);
