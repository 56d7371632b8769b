// Whatever `render` takes, as Parquet files on this machine.
import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { checkInput, rowsIn } from '../../../core/input.js';
import type { Table } from '../../../core/table/table.js';
import type { TaskOptions } from '../../../core/task.js';
import type { RangeReader } from '../../../io/ranges.js';
import { Pyramid } from '../../../sources/pyramid/pyramid.js';
import { RowSource } from '../../../sources/source.js';
import { Database } from '../../../sources/sql/database.js';
import { StreamedFiles } from '../../../sources/stream/stream.js';
import { isAddress, rangesAt } from '../files.js';
import { usageError, type Arguments, type Flags } from '../flags.js';
import { filesIn, inputFlags, inputOf, manifestAt } from '../input.js';
import { copyClickHouse, copyDuckDb, copyTables } from './copy.js';
import type { Duck } from './duckdb.js';

export interface PyramidInput {
  /** It has the columns' names, types and meanings, and perhaps no rows. */
  table: Table;
  /** Tells this input from others. */
  identity: unknown;
  /** Whether `identity` changes whenever the rows do. */
  isWatertight: boolean;
  /** Whether its text may be in dictionaries, whose order a copy loses. */
  hasDictionaries: boolean;
  /** The files that it is read from. */
  paths: string[];
  /** Set if the Parquet files have a column with their rows' numbers. */
  rowColumn?: string;
  /** Gives the files. If it must write one, that is `copy`. */
  toParquet(duck: Duck, copy: string): Promise<string[]>;
}

async function localFiles(names: string[]): Promise<string[]> {
  const found = names.map(async (name) => {
    const info = await stat(name).catch(() => undefined);
    if (info?.isDirectory()) return filesIn(name);
    return info?.isFile() ? [name] : [];
  });
  return (await Promise.all(found)).flat().map((path) => resolve(path));
}

async function isParquet(path: string): Promise<boolean> {
  const file = (await rangesAt(path)) as RangeReader;
  return new TextDecoder().decode(await file.read(0, 4)) === 'PAR1';
}

async function* tablesOf({ files, table }: StreamedFiles, task: TaskOptions): AsyncGenerator<Table> {
  for await (const part of files.parts([...table.names], () => true, task)) yield part.table;
}

export async function openInput(given: Arguments, task: TaskOptions): Promise<PyramidInput> {
  const paths = await localFiles(given.files.map((file) => manifestAt(file) ?? file));
  const stamps: unknown[] = [];
  let areParquet = paths.length > 0 && !['table', 'query'].some(given.has);
  for (const path of paths) {
    const { size, mtimeMs } = await stat(path);
    stamps.push([path, size, mtimeMs]);
    areParquet &&= await isParquet(path);
  }
  const areLocal = paths.length > 0 && !given.files.some(isAddress);
  // Parquet is only opened, whatever its size.
  const streamed = {
    ...given,
    read: (flags: Flags) => ({ ...given.read(flags), ...('stream' in flags && { stream: true }) }),
  };
  const input = await inputOf(areParquet ? streamed : given, task);
  const table = rowsIn(checkInput(input));
  if (!table) throw usageError('a pyramid is made of a table, and the file holds none.');

  const { source } = table;
  let contents: unknown;
  if (!areLocal || source instanceof Database)
    contents = source instanceof RowSource ? await source.identify(task.signal) : randomUUID();
  const common = {
    table,
    paths,
    hasDictionaries: !areParquet && !(source instanceof Database),
    identity: [stamps, contents, given.read(inputFlags)],
    isWatertight: areLocal && !given.has('query'),
  };
  if (source instanceof Pyramid) {
    if (!areLocal) throw usageError('a pyramid is rebuilt from its folder. Download that first.');
    const { parts, rowColumn } = source.reader.manifest;
    const files = parts.map(({ path }) => join(dirname(paths[0]), path));
    return { ...common, rowColumn, toParquet: async () => files };
  }

  // DuckDB would take these for other numbers than milliseconds.
  const hasUnits = table.names.some((name) =>
    /clock|duration/.test(table.column(name, 'pyramid').meaning.unit ?? ''),
  );
  const toParquet = async (duck: Duck, copy: string): Promise<string[]> => {
    if (areParquet && areLocal && !hasUnits) return paths;
    if (!(source instanceof Database))
      await copyTables(duck, table, source instanceof StreamedFiles ? tablesOf(source, task) : [table], copy);
    else if (isAddress(given.file)) await copyClickHouse(duck, source, given.file, given.has('order'), copy);
    else await copyDuckDb(duck, source, given.has('order'), copy);
    return [copy];
  };
  return { ...common, toParquet };
}
