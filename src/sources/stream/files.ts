// The row groups of many files as one sequence of tables.
import type { ColumnType, Meaning } from '../../core/table/column.js';
import { unlessDamaged } from '../../io/file-error.js';
import { openRanges, nameOfFile, type RowGroupFile, type StreamFile } from '../../io/ranges.js';
import { notIn, partitionsOf, type Partition } from '../../io/partitions.js';
import { formatOf } from '../../io/signatures.js';
import { namingFile } from '../../io/source.js';
import { toTable, type Table } from '../../core/table/table.js';
import type { TaskOptions } from '../../core/task.js';
import { PixelfoldError, quote, throwIfAborted } from '../../core/errors.js';
import { partitioned } from './partitioned.js';

export interface RowGroupInfo {
  file: number;
  /** Among the row groups of its file. */
  index: number;
  /** The number of its first row among those of all files. */
  start: number;
  length: number;
  /** The range of a column's values, where the file states it. */
  rangeOf(name: string): [number, number] | undefined;
  /** The value that all its rows have, if the column is a partition's. */
  partitionValue?(name: string): unknown;
}

export type RowGroup = RowGroupInfo & { table: Table };

type Opened = RowGroupFile & {
  format: 'parquet' | 'arrow';
  size: number;
  columns: Table;
  partitions: Partition[];
};

async function open(file: StreamFile, folders: Partition[], signal?: AbortSignal): Promise<Opened> {
  const ranges = await openRanges(file, signal);
  const start = await ranges.read(0, Math.min(ranges.size, 1024), signal);
  const format = start[0] === 0x1f && start[1] === 0x8b ? 'gzip' : formatOf(start, {});
  if (format !== 'parquet' && format !== 'arrow')
    throw new Error(
      `it looks like ${format === 'gzip' ? format : format.toUpperCase()}, and only Parquet and Arrow can be read in parts.`,
    );
  const own = await (format === 'parquet'
    ? (await import('../../io/parquet/groups.js')).openParquet(ranges, signal)
    : (await import('../../io/arrow/batches.js')).openArrow(ranges, start[0] === 'A'.charCodeAt(0), signal));
  const partitions = notIn(own.empty, folders);
  const opened = partitions.length > 0 ? partitioned(own, partitions) : own;
  const columns = toTable(opened.empty);
  // A damaged type shows only when its column is first used.
  unlessDamaged(format === 'arrow' ? 'Arrow' : 'Parquet', () =>
    columns.names.map((name) => columns.column(name, 'streamSource')),
  );
  return { ...opened, format, size: ranges.size, columns, partitions };
}

export class Files {
  readonly #files: StreamFile[];
  readonly #partitions: Partition[][];
  readonly #opened: Opened[] = [];

  constructor(files: StreamFile[]) {
    this.#files = files;
    this.#partitions = partitionsOf(files);
  }

  /** Those of the first file. */
  async columns(signal?: AbortSignal): Promise<{ name: string; type: ColumnType }[]> {
    const { columns } = await this.#open(0, signal);
    return columns.names.map((name) => ({ name, type: columns.column(name, 'streamSource').type }));
  }

  meaningOf(name: string): Meaning {
    return this.#opened[0].columns.column(name, 'streamSource').meaning;
  }

  /** Whether a column's categories have an order of their own, and whether its type allows only whole numbers. */
  kindOf(name: string): { isOrdered: boolean; integers: boolean } {
    const [{ empty, format }] = this.#opened;
    const type = String(empty.schema.fields.find((field) => field.name === name)?.type);
    return {
      isOrdered:
        (format === 'arrow' && type.startsWith('Dictionary')) || this.meaningOf(name).ordered === true,
      integers: /^(Int|Uint|Bool)/.test(type),
    };
  }

  async sizes(signal?: AbortSignal): Promise<number[][]> {
    const sizes: number[][] = [];
    for (const file of this.#files.keys()) {
      const { size, lengths } = await this.#open(file, signal);
      sizes.push([size, ...lengths]);
    }
    return sizes;
  }

  async rowCount(signal?: AbortSignal): Promise<number> {
    let count = 0;
    for await (const { length } of this.places({ signal })) count += length;
    return count;
  }

  /** Describes every row group without reading it. A file is opened only when it is reached. */
  async *places({ signal, onProgress }: TaskOptions): AsyncGenerator<RowGroupInfo> {
    let start = 0;
    for (const file of this.#files.keys()) {
      const { lengths, rangesOf, columns, partitions } = await this.#open(file, signal);
      for (const [index, length] of lengths.entries()) {
        throwIfAborted(signal);
        onProgress?.({
          phase: 'compute',
          loaded: Math.floor(1000 * (file + index / lengths.length)),
          total: 1000 * this.#files.length,
        });
        if (length > 0)
          yield {
            file,
            index,
            start,
            length,
            rangeOf: (name) => rangesOf(columns.resolve(name) ?? name)[index],
            partitionValue: (name) => partitions.find((each) => each.name === columns.resolve(name))?.value,
          };
        start += length;
      }
    }
  }

  /** The next row group is read while one is being used, so two are in memory at most. */
  async *parts(
    names: string[],
    isWanted: (info: RowGroupInfo) => boolean,
    options: TaskOptions,
  ): AsyncGenerator<RowGroup> {
    let previous: Promise<RowGroup> | undefined;
    for await (const info of this.places(options)) {
      if (!isWanted(info)) continue;
      const ready = await previous;
      previous = this.read(info, names, options.signal);
      previous.catch(() => {});
      if (ready) yield ready;
    }
    if (previous) yield await previous;
  }

  /** Reads each column of the first file that this row group's file has too, with the same type. */
  readAll(info: RowGroupInfo, signal?: AbortSignal): Promise<RowGroup> {
    const typeIn = ({ columns }: Opened, name: string): unknown =>
      columns.resolve(name) !== undefined && columns.column(name, 'streamSource').type;
    const first = this.#opened[0];
    const own = this.#opened[info.file];
    return this.read(
      info,
      first.columns.names.filter((name) => typeIn(own, name) === typeIn(first, name)),
      signal,
    );
  }

  async read(info: RowGroupInfo, names: string[], signal?: AbortSignal): Promise<RowGroup> {
    const first = this.#opened[0];
    const own = this.#opened[info.file];
    const real = (names.length > 0 ? names : first.columns.names.slice(0, 1)).map((name) => {
      const wanted = first.columns.column(name, 'streamSource').type;
      const found = own.columns.resolve(name);
      const type = found === undefined ? undefined : own.columns.column(found, 'streamSource').type;
      if (type === wanted) return found as string;
      const problem = type
        ? `column ${quote(name)} is of type ${type}, but in the first file of type ${wanted}`
        : `there is no column ${quote(name)}`;
      throw new PixelfoldError(
        type ? 'column-type' : 'unknown-column',
        `streamSource: in ${nameOfFile(this.#files[info.file])}, ${problem}.`,
      );
    });
    return {
      ...info,
      table: toTable(await this.#naming(info.file, own.read(info.index, [...new Set(real)], signal), signal)),
    };
  }

  async #open(file: number, signal?: AbortSignal): Promise<Opened> {
    return (this.#opened[file] ??= await this.#naming(
      file,
      open(this.#files[file], this.#partitions[file], signal),
      signal,
    ));
  }

  #naming<T>(file: number, work: Promise<T>, signal?: AbortSignal): Promise<T> {
    return work.catch(
      namingFile(`streamSource: cannot read ${nameOfFile(this.#files[file])}`, 'bad-file', signal),
    );
  }
}
