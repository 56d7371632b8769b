// The readers, each loaded when it is first called.
import type { Table } from 'apache-arrow';
import { loadPart } from '../core/on-demand.js';
import type { TaskOptions } from '../core/task.js';
import type { DecodeOptions } from './decode-options.js';
import type { FileOptions } from './file-options.js';
import type { GridFile } from './grid/grid-file.js';
import type { GridSource } from './grid/open-grid.js';
import type { Mesh } from './load-mesh.js';
import type { LoadOptions } from './load-table.js';
import type { FileSource } from './source.js';

/** Reads an Arrow IPC, Parquet, CSV, JSON or JSON Lines file into an Arrow table, or a list of files into one. */
export async function loadTable(
  source: FileSource | readonly FileSource[],
  options?: LoadOptions,
): Promise<Table> {
  return (await loadPart(() => import('./load-table.js'))).loadTable(source, options);
}

/** Reads a .3dm or .2dm mesh. */
export async function loadMesh(source: FileSource, options?: TaskOptions): Promise<Mesh> {
  return (await loadPart(() => import('./load-mesh.js'))).loadMesh(source, options);
}

/** Opens a GeoTIFF, a NetCDF file, a Zarr store or an Esri ASCII grid. */
export async function openGrid(source: GridSource, options?: TaskOptions): Promise<GridFile> {
  return (await loadPart(() => import('./grid/open-grid.js'))).openGrid(source, options);
}

/** Reads whatever a layer's `src` may be. */
export async function loadAny(source: FileSource, options: DecodeOptions & FileOptions): Promise<unknown> {
  return (await loadPart(() => import('./load-any.js'))).loadAny(source, options);
}

export const isFile = (value: unknown): value is FileSource =>
  typeof value === 'string' ||
  ArrayBuffer.isView(value) ||
  [URL, Blob, Response, ArrayBuffer].some((kind) => value instanceof kind);
