// The data that a command's arguments name: a file, files to stream, or a table in a database.
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MAX_FILE_BYTES } from '../../io/limits.js';
import { loadAny } from '../../io/load-any.js';
import type { TaskOptions } from '../../core/task.js';
import { kebabCase } from '../../core/util.js';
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

/** With `needsDegrees`, a file's geometries are reprojected, unless the coordinates are columns. */
export async function inputOf(given: Arguments, task: TaskOptions, needsDegrees = false): Promise<Input> {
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
  if (!(stream ?? mustStream)) {
    if (files.length > 1) throw usageError('several files can only be streamed.');
    const reproject = needsDegrees && !['x', 'lon', 'x0'].some(given.has) ? 'degrees' : undefined;
    const options = { ...task, ...sidecarsAt(file), reproject, ...given.read(fileAttributes) } as const;
    return (await loadAny(await sourceAt(file), options)) as Input;
  }
  refuse(Object.keys(fileAttributes), 'files that are streamed');
  const paths = await Promise.all(files.map((path, i) => (found[i]?.isDirectory() ? filesIn(path) : path)));
  return streamSource(await Promise.all(paths.flat().map(rangesAt)), { signal });
}
