// The data that a command's arguments name: a file, files to stream, or a table in a database.
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MAX_FILE_BYTES } from '../../io/limits.js';
import { loadAny } from '../../io/load-any.js';
import { loadFiles } from '../../io/load-table.js';
import type { DecodeOptions } from '../../io/decode-options.js';
import { checkFileOptions, type FileOptions } from '../../io/file-options.js';
import { rowsIn } from '../../core/input.js';
import type { Table } from '../../core/table/table.js';
import type { Step } from '../../steps/registry.js';
import type { TaskOptions } from '../../core/task.js';
import { kebabCase, stringsIn } from '../../core/util.js';
import { PixelfoldError, quote, wrapError } from '../../core/errors.js';
import { fileAttributes } from '../../io/file-attributes.js';
import { boolean, text } from '../../core/options/types.js';
import { checkOptions, optional, OptionPath } from '../../core/options/schema.js';
import type { Input } from '../../core/values.js';
import { isManifest, pyramidSource } from '../../sources/pyramid-source.js';
import { streamSource } from '../../sources/stream-source.js';
import { sqlSource } from '../../sources/sql/sql-source.js';
import { isAddress, rangesAt, sidecarsAt, sourceAt } from './files.js';
import { usageError, type Arguments } from './flags.js';
import { gridOf } from './grids.js';
import { canStream, columnsInUse } from './streaming.js';

const sourceFlags = {
  stream: optional(boolean),
  table: optional(text),
  query: optional(text),
  order: optional(text),
};

export const inputFlags = { ...sourceFlags, ...fileAttributes };

/** In the order of their names. Those that start with a dot or an underscore are other programs' drafts and notes. */
export async function filesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder, { recursive: true });
  const paths = names
    .filter((name) => /\.(parquet|parq|pq|arrows?|feather|ipc)$/i.test(name) && !/(^|[\\/])[._]/.test(name))
    .sort();
  const files: string[] = [];
  for (const path of paths.map((name) => join(folder, name)))
    if ((await stat(path)).isFile()) files.push(path);
  if (files.length > 0) return files;
  throw new PixelfoldError(
    'load-failed',
    `cannot read ${quote(folder)}: it is a folder without Parquet or Arrow files.`,
  );
}

export const loadDuckDb = (): Promise<typeof import('@duckdb/node-api')> =>
  import('@duckdb/node-api').catch((cause: unknown) => {
    throw new PixelfoldError(
      'load-failed',
      'DuckDB needs the package "@duckdb/node-api". Run: npm install @duckdb/node-api',
      { cause },
    );
  });

/** A path or an address of a pyramid's manifest, given that or its folder. */
export function manifestAt(file: string): string | undefined {
  if (isManifest(file)) return file;
  return existsSync(join(file, 'pyramid.json')) ? join(file, 'pyramid.json') : undefined;
}

async function duckDbAt(path: string): Promise<NonNullable<Parameters<typeof sqlSource>[0]['duckdb']>> {
  const { DuckDBInstance } = await loadDuckDb();
  const instance = await DuckDBInstance.create(
    path,
    path === ':memory:' ? {} : { access_mode: 'READ_ONLY' },
  ).catch((error) => {
    throw wrapError(error, 'load-failed', `cannot open ${quote(path)}`);
  });
  return instance.connect();
}

/** The files that some paths name, with those in folders. */
async function listed(paths: string[]): Promise<string[]> {
  const isFolder = async (path: string): Promise<unknown> =>
    (await stat(path).catch(() => undefined))?.isDirectory();
  return (
    await Promise.all(paths.map(async (path) => ((await isFolder(path)) ? filesIn(path) : path)))
  ).flat();
}

/** Loads one file of any kind, or the tables of several files and folders as one. */
export async function loadPaths(paths: string[], options: DecodeOptions & FileOptions): Promise<unknown> {
  const files = await listed(paths);
  if (files.length === 1 && files[0] === paths[0])
    return loadAny(await sourceAt(files[0]), { ...options, ...sidecarsAt(files[0]) });
  return loadFiles(await Promise.all(files.map(sourceAt)), checkFileOptions(options, 'flags'), options);
}

/** A Parquet file as a stream, if that gives the same picture. Whatever is wrong with the file, loading it will say. */
async function streamFor(path: string, steps: Step[], signal?: AbortSignal): Promise<Input | undefined> {
  if (!/\.(parquet|parq|pq)$/i.test(isAddress(path) ? path.replace(/[?#].*/s, '') : path)) return undefined;
  const source = await rangesAt(path)
    .then((file) => streamSource(file, { signal }))
    .catch(() => undefined);
  return source && canStream(steps, rowsIn(source) as Table) ? source : undefined;
}

export interface InputUse {
  /** Whether a file's geometries are to be reprojected to degrees, unless the coordinates are columns. */
  needsDegrees?: boolean;
  /** The pipeline, if it is run only once. Only what it needs is then read. */
  steps?: Step[];
}

export async function inputOf(
  given: Arguments,
  task: TaskOptions,
  { needsDegrees, steps }: InputUse = {},
): Promise<Input> {
  const { file, files } = given;
  const { stream, ...sql } = checkOptions(
    sourceFlags,
    given.read(sourceFlags),
    new OptionPath('invalid-option', 'flags'),
  );
  const { signal } = task;
  function refuse(flags: string[], what: string): void {
    const stray = flags.find(given.has);
    if (stray) throw usageError(`--${kebabCase(stray)} does not go with ${what}.`);
  }
  if (Object.keys(sql).length > 0) {
    refuse(['stream', ...Object.keys(fileAttributes)], 'a database');
    if (files.length > 1) throw usageError('--table and --query take one database.');
    const table =
      sql.table?.match(/^\w+\.\w+$/) && !/\.(parquet|csv|json)$/i.test(sql.table)
        ? sql.table.split('.')
        : sql.table;
    const { CLICKHOUSE_USER: user, CLICKHOUSE_PASSWORD: password } = process.env;
    return sqlSource({
      ...sql,
      table,
      signal,
      ...(isAddress(file) ? { clickhouse: file, user, password } : { duckdb: await duckDbAt(file) }),
    });
  }
  const manifest = files.map(manifestAt).find((each) => each !== undefined);
  if (manifest) {
    refuse(['stream', ...Object.keys(fileAttributes)], 'a pyramid');
    if (files.length > 1) throw usageError('a pyramid cannot be read together with other files.');
    return pyramidSource(manifest, { signal });
  }
  const grid = await gridOf(given, task);
  if (grid) return grid as Input;
  const found = await Promise.all(files.map((path) => stat(path).catch(() => undefined)));
  const mustStream = files.length > 1 || found[0]?.isDirectory() || (found[0]?.size ?? 0) > MAX_FILE_BYTES;
  if (stream ?? mustStream) {
    refuse(Object.keys(fileAttributes), 'files that are streamed');
    return streamSource(await Promise.all((await listed(files)).map(rangesAt)), { signal });
  }
  const mayStream = steps && stream === undefined && !Object.keys(fileAttributes).some(given.has);
  const streamed = mayStream && (await streamFor(file, steps, signal));
  if (streamed) return streamed;
  const reproject = needsDegrees && !['x', 'lon', 'x0'].some(given.has) ? 'degrees' : undefined;
  const columns = steps && { first: stringsIn(steps), only: columnsInUse(steps) };
  return (await loadPaths(files, { ...task, ...columns, reproject, ...given.read(fileAttributes) })) as Input;
}
