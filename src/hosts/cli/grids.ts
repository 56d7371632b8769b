// The grid file that a command's arguments name.
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { GridCrs } from '../../core/about.js';
import type { TaskOptions } from '../../core/task.js';
import { remember } from '../../core/util.js';
import { fileAttributes } from '../../io/file-attributes.js';
import { namesParts, namesZarr } from '../../io/grid/formats.js';
import type { GridFile, GridSlice } from '../../io/grid/grid-file.js';
import { openGrid, openInPlace } from '../../io/grid/open-grid.js';
import { dimensionsOf, textOf } from '../../io/grid/select.js';
import type { GridVariable } from '../../io/grid/types.js';
import { MARKERS, type Folder } from '../../io/zarr/stores.js';
import { isAddress, rangesAt, sourceAt } from './files.js';
import type { Arguments } from './flags.js';
import { printable, tabulate } from './terminal.js';

const GRID_NAME = /\.(nc4?|cdf|h5|hdf5|asc|tiff?)(\.gz|\.zip)?([?#]|$)/i;

const isFile = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isFile() === true;

function folderAt(root: string): Folder {
  return {
    name: root,
    open: async (path) => ((await isFile(join(root, path))) ? rangesAt(join(root, path)) : undefined),
    list: (path) => readdir(join(root, path)),
  };
}

async function openAt({ file, files, has }: Arguments, task: TaskOptions): Promise<GridFile | undefined> {
  if (files.length > 1 || ['stream', 'table', 'query'].some(has)) return undefined;
  const isAsked = has('variable') || has('select');
  if (isAddress(file) || file === '-')
    return isAsked || GRID_NAME.test(file) || namesZarr(file) || namesParts(file)
      ? openGrid(await sourceAt(file), task)
      : undefined;
  const markers = await Promise.all(MARKERS.map((name) => isFile(join(file, name))));
  if (markers.includes(true)) return openGrid(folderAt(file), task);
  if (!(await isFile(file))) return undefined;
  const source = await sourceAt(file);
  const isPacked = /\.(gz|zip)$/i.test(file) && GRID_NAME.test(file);
  return isAsked || isPacked ? openGrid(source, task) : openInPlace(source, 'src', task);
}

const opened = new WeakMap<Arguments, Promise<GridFile | undefined>>();
const slices = new WeakMap<Arguments, Promise<GridSlice | undefined>>();

/** Undefined if they name none. It is opened once. */
export const gridFileOf = (given: Arguments, task: TaskOptions = {}): Promise<GridFile | undefined> =>
  remember(opened, given, () => openAt(given, task));

/** What `--variable` and `--select` choose of it. */
export const gridOf = (given: Arguments, task: TaskOptions = {}): Promise<GridSlice | undefined> =>
  remember(slices, given, async () =>
    (await gridFileOf(given, task))?.read({ ...given.read(fileAttributes), ...task }),
  );

/** The step that draws it. */
export async function stepFor(given: Arguments): Promise<GridVariable['step'] | undefined> {
  const file = (await gridOf(given)) && (await gridFileOf(given));
  return file?.resolve(given.read(fileAttributes)).variables[0].step;
}

/** For statistics: its cells, or if it is read in windows, those of a picture of all of it. */
export async function sampleOf(given: Arguments, task: TaskOptions): Promise<unknown> {
  const grid = await gridOf(given, task);
  return grid?.inView?.({ width: 1024, height: 1024 }, task) ?? grid;
}

/** Paragraphs on a file's variables, the dimensions that `--select` takes, and the slice that was read. */
export function describeGrids({ variables }: GridFile, crs?: GridCrs, note?: string): string[] {
  const rows = variables.map(({ name, label, unit, width, height, dimensions }) => [
    name,
    width === undefined ? 'mesh' : `${width} × ${height}`,
    dimensions.map((each) => each.name).join(', '),
    unit ?? '',
    label === name ? '' : (label ?? ''),
  ]);
  const dimensions = dimensionsOf([...variables]).map(({ name, unit, values }) => [
    name,
    values.length.toLocaleString('en'),
    textOf(values[0]),
    textOf(values[values.length - 1]),
    unit ?? '',
  ]);
  return [
    tabulate([['variable', 'cells', 'dimensions', 'unit', 'label'], ...rows], () => false),
    dimensions.length > 0 &&
      tabulate([['dimension', 'steps', 'first', 'last', 'unit'], ...dimensions], (column) => column === 1),
    printable([crs && `Coordinates: ${crs.name}.`, note && `Below: ${note}.`].filter(Boolean).join(' ')),
  ].flatMap((paragraph) => paragraph || []);
}
