// Opens a grid file of any format, wherever it lies.
import { loadPart } from '../../core/on-demand.js';
import type { TaskOptions } from '../../core/task.js';
import { isRecord } from '../../core/util.js';
import type { Dataset } from '../cf/dataset.js';
import { isGzip } from '../compression/gzip.js';
import { FileError } from '../file-error.js';
import { FOREIGN_FILES } from '../foreign-formats.js';
import { NoRanges } from '../http-ranges.js';
import { openRanges, type RangeReader } from '../ranges.js';
import { fetchAndDecode, nameOf, namingFile, type FileSource } from '../source.js';
import { folderOf, folderStore, httpStore, type Folder, type Store } from '../zarr/stores.js';
import { gridFormatOf, isAddress, isSavedSlices, namesParts, namesZarr, SIGNATURE_BYTES } from './formats.js';
import { GridFile } from './grid-file.js';
import { savedReader } from './saved.js';
import type { GridReader } from './types.js';

/** A Zarr store's folder is given as its files by their paths, or as the functions that reach them. */
export type GridSource = FileSource | ReadonlyMap<string, Blob> | Folder;

const isFolder = (source: unknown): source is Folder => isRecord(source) && typeof source.open === 'function';

export function contextOf(user: string, source: unknown): string {
  const folder = source instanceof Map || isFolder(source) ? 'the folder' : undefined;
  const name = isFolder(source) && source.name ? nameOf(source.name) : folder;
  return `${user}: cannot read ${name ?? nameOf(source as FileSource)}`;
}

async function ofDataset(opening: Promise<Dataset>, signal?: AbortSignal): Promise<GridReader> {
  const [dataset, { cfReader }] = await Promise.all([opening, loadPart(() => import('../cf/cf-reader.js'))]);
  return cfReader(dataset, signal);
}

async function ofStore(store: Store, signal?: AbortSignal): Promise<GridReader> {
  const { openZarr } = await loadPart(() => import('../zarr/zarr.js'));
  return ofDataset(openZarr(store, signal), signal);
}

async function ofZip(file: RangeReader, signal?: AbortSignal): Promise<GridReader | undefined> {
  const { unzip } = await loadPart(() => import('../compression/zip.js'));
  const entries = [...(await unzip(file))];
  const folder = folderOf(new Map(entries.map(([path, entry]) => [path, () => entry.read()])));
  return folder && ofStore(folderStore(folder), signal);
}

/** Undefined if it is no grid file. `bytes` are all of it, if they are at hand. */
async function ofFile(
  file: RangeReader,
  task: TaskOptions,
  bytes?: Uint8Array,
): Promise<GridReader | undefined> {
  const { signal } = task;
  const whole = async (): Promise<Uint8Array> => bytes ?? file.read(0, file.size, signal);
  switch (gridFormatOf(await file.read(0, Math.min(SIGNATURE_BYTES, file.size), signal))) {
    case 'tiff':
      return (await loadPart(() => import('../geotiff/geotiff.js'))).openGeoTiff(file, signal);
    case 'netcdf3':
      return ofDataset(
        (await loadPart(() => import('../netcdf/netcdf3.js'))).openNetcdf3(file, signal),
        signal,
      );
    case 'hdf5':
      return ofDataset(
        (await loadPart(() => import('../netcdf/netcdf4.js'))).openNetcdf4(await whole()),
        signal,
      );
    case 'zip':
      return ofZip(file, signal);
    case 'esri':
      return (await loadPart(() => import('./esri.js'))).openEsriGrid(await whole(), task);
    default:
      return undefined;
  }
}

async function inPlace(source: unknown, task: TaskOptions): Promise<GridReader | undefined> {
  const { signal } = task;
  if (isSavedSlices(source)) return savedReader(source);
  if (isFolder(source)) return ofStore(folderStore(source), signal);
  if (source instanceof Map) {
    const folder = folderOf(new Map([...source].map(([path, file]) => [path, () => file])));
    if (folder) return ofStore(folderStore(folder), signal);
    throw new Error('it is no Zarr store: it has no zarr.json, .zgroup or .zarray.');
  }
  if (isAddress(source) && namesZarr(source)) {
    const base = globalThis.document?.baseURI ?? globalThis.location?.href;
    if (URL.canParse(source, base)) return ofStore(httpStore(new URL(source, base)), signal);
    throw new FileError('load-failed', 'it is no valid address. Outside a page, it must be absolute.');
  }
  if (source instanceof Blob) return ofFile(await openRanges(source), task);
  if (!isAddress(source) || !namesParts(source)) return undefined;
  // A large file whose server cannot give its parts is downloaded whole.
  const file = await openRanges(source, signal).catch((error: unknown) => {
    if (!(error instanceof NoRanges)) throw error;
  });
  return file ? ofFile(file, task) : undefined;
}

/** Opens what need not be fetched whole. Undefined if the source is not that, or is no grid file. */
export async function openInPlace(
  source: unknown,
  user: string,
  task: TaskOptions,
): Promise<GridFile | undefined> {
  if (source instanceof GridFile) return source;
  const context = contextOf(user, source);
  const reader = await inPlace(source, task).catch(namingFile(context, 'bad-file', task.signal));
  return reader && new GridFile(reader, context);
}

/** For the bytes of a `source` that has been fetched. Undefined if it is no grid file. */
export async function openBytes(
  bytes: Uint8Array,
  source: FileSource,
  user: string,
  task: TaskOptions,
): Promise<GridFile | undefined> {
  const reader = await ofFile(await openRanges(bytes), task, bytes);
  return reader && new GridFile(reader, contextOf(user, source));
}

/** It names a format that is known, such as GRIB. */
function refusalOf(bytes: Uint8Array): FileError {
  const start = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  const [, known = ''] = FOREIGN_FILES.find(([signature]) => signature.test(start)) ?? [];
  const unknown = 'it is no GeoTIFF, NetCDF file, Zarr store or Esri ASCII grid.';
  return new FileError('invalid-input', known.includes('not supported') ? known : unknown);
}

export async function openGrid(source: GridSource, task: TaskOptions = {}): Promise<GridFile> {
  const user = 'openGrid';
  const opened = await openInPlace(source, user, task);
  if (opened) return opened;
  if (source instanceof Blob) {
    // Its first bytes have been looked at. Unless it is packed, the rest need not be read.
    const start = new Uint8Array(await source.slice(0, SIGNATURE_BYTES).arrayBuffer());
    if (!isGzip(start) && gridFormatOf(start) !== 'zip')
      namingFile(contextOf(user, source), 'bad-file')(refusalOf(start));
  }
  return fetchAndDecode(user, source as FileSource, task, async (bytes) => {
    const file = await openBytes(bytes, source as FileSource, user, task);
    if (!file) throw refusalOf(bytes);
    return file;
  });
}
