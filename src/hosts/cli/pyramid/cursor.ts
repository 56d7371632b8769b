// Reads the sorted rows back, as floats, with a view of the rows ahead.
import type { DuckDBConnection, DuckDBMaterializedResult } from '@duckdb/node-api';
import { join } from 'node:path';
import { throwIfAborted } from '../../../core/errors.js';
import type { Category } from '../../../core/table/categories.js';
import { mapValues, remember } from '../../../core/util.js';
import { isSameGroup, type Aggregate, type Group, type Part } from '../../../sources/pyramid/format.js';
import { NO_CELLS, NONE, type Cells } from './cells.js';
import { cellSql } from './curve.js';
import { readParquet, sqlName, sqlText } from './duckdb.js';
import type { Build } from './sort.js';

/** The most that DuckDB gives at once. */
const CHUNK_ROWS = 2048;
const SPARE_ROWS = 2 ** 17;
const SLICE_VALUES = 2 ** 22;

export class Cursor {
  /** That of the next row, in curve order. */
  position: number;
  /** The parts that it has reached. */
  readonly parts: Part[] = [];
  readonly #build: Build;
  readonly #connection: DuckDBConnection;
  readonly #slices: AsyncIterator<DuckDBMaterializedResult>;
  readonly #ahead: number;
  /** By SQL expression, its values for the rows from `#start` to `#end`. */
  readonly #buffers = new Map<string, Float64Array>();
  readonly #place: Record<'u' | 'v' | 'x' | 'y', Float64Array>;
  readonly #readers: ((length: number) => { cells: Partial<Cells>; present?: Float64Array })[];
  #start = 0;
  #end = 0;
  #slice?: DuckDBMaterializedResult;
  /** The index of its next chunk. */
  #chunk = 0;
  #coming?: Promise<IteratorResult<DuckDBMaterializedResult>>;

  /** It can look `ahead` rows beyond the next. */
  constructor(
    build: Build,
    connection: DuckDBConnection,
    parts: AsyncIterable<Part>,
    position: number,
    ahead: number,
  ) {
    const { curve, aggregates } = build.survey;
    this.#build = build;
    this.#connection = connection;
    this.position = position;
    this.#ahead = ahead;
    const [x, y] = [curve.x, curve.y].map(({ column }) => this.#valueOf(column));
    this.#place = {
      u: this.#buffer(cellSql(curve, 'x', x)),
      v: this.#buffer(cellSql(curve, 'y', y)),
      x: this.#buffer(x),
      y: this.#buffer(y),
    };
    this.#readers = aggregates.map((aggregate) => this.#readerOf(aggregate));
    this.#slices = this.#slicesOf(parts, position);
  }

  /** How many rows it has at hand. After `fill`, that is more than `ahead` unless there are no more. */
  get length(): number {
    return this.#end - this.#start;
  }

  /** The cells and the coordinates of the rows at hand. */
  get place(): Record<string, Float64Array> {
    return mapValues(this.#place, (values) => values.subarray(this.#start, this.#end));
  }

  /** For each aggregate, the next rows as entries of one row each. They last until the next `fill`. */
  take(length: number): { cells: Cells; present?: Float64Array }[] {
    const place = mapValues(this.#place, (values) => this.#next(values, length));
    const taken = this.#readers.map((read) => {
      const { cells, present } = read(length);
      return { cells: { ...NO_CELLS, ...place, ...cells }, present };
    });
    this.#start += length;
    this.position += length;
    return taken;
  }

  async fill(): Promise<void> {
    const buffers = [...this.#buffers.values()];
    while (this.length <= this.#ahead) {
      throwIfAborted(this.#build.duck.signal);
      if (!this.#slice || this.#chunk === this.#slice.chunkCount) {
        if (await this.#nextSlice()) continue;
        return;
      }
      const chunk = this.#slice.getChunk(this.#chunk++);
      if (this.#end + CHUNK_ROWS > buffers[0].length) {
        for (const buffer of buffers) buffer.copyWithin(0, this.#start, this.#end);
        [this.#start, this.#end] = [0, this.length];
      }
      for (const [i, buffer] of buffers.entries()) {
        const vector = chunk.getColumnVector(i);
        // The typed array is no public part of a vector, but a hundred times as quick.
        const items: unknown = Reflect.get(vector, 'items');
        buffer.set(items instanceof Float64Array ? items : (vector.toArray() as number[]), this.#end);
      }
      this.#end += chunk.rowCount;
    }
  }

  /** The next slice is queried while one is in use. A stream would cost two changes of thread for every chunk. */
  async #nextSlice(): Promise<boolean> {
    const { done, value } = await (this.#coming ?? this.#slices.next());
    this.#slice = done ? undefined : value;
    this.#chunk = 0;
    this.#coming = this.#slices.next();
    this.#coming.catch(() => {});
    return !done;
  }

  /** From a position on. Rows that lack a coordinate come last, and are left out. */
  async *#slicesOf(parts: AsyncIterable<Part>, position: number): AsyncGenerator<DuckDBMaterializedResult> {
    const { workspace, survey } = this.#build;
    const selected = [...this.#buffers.keys()].join(', ');
    const length = Math.ceil(SLICE_VALUES / this.#buffers.size);
    const isHidden = survey.columns.some(({ name }) => name.toLowerCase() === 'file_row_number');
    let start = 0;
    for await (const part of parts) {
      this.parts.push(part);
      const file = readParquet([join(workspace.out, part.path)]);
      const end = Math.min(part.rows, survey.placed - start);
      for (let from = Math.max(position - start, 0); from < end; from += length) {
        const to = Math.min(from + length, end);
        const slice = isHidden
          ? `LIMIT ${to - from} OFFSET ${from}`
          : `WHERE file_row_number >= ${from} AND file_row_number < ${to}`;
        yield await this.#connection
          .run(`SELECT ${selected} FROM ${file} ${slice}`)
          .catch(this.#build.duck.explain);
      }
      start += part.rows;
    }
  }

  #valueOf(column: string): string {
    return this.#build.numbered.source.access.sql.value(column);
  }

  #buffer(expression: string): Float64Array {
    return remember(this.#buffers, expression, () => new Float64Array(this.#ahead + SPARE_ROWS));
  }

  #next(buffer: Float64Array, length: number): Float64Array {
    return buffer.subarray(this.#start, this.#start + length);
  }

  #readerOf({
    state,
    column,
    lookup,
    by,
  }: Aggregate): (length: number) => { cells: Partial<Cells>; present?: Float64Array } {
    const { rowColumn, source } = this.#build.numbered;
    const isText = column !== undefined && source.access.sql.column(column).type === 'text';
    const presence = isText && `CASE WHEN ${sqlName(column)} IS NULL THEN 'nan'::DOUBLE ELSE 0e+0 END`;
    const own = column === undefined ? undefined : this.#buffer(presence || this.#valueOf(column));
    const selects = !['count', 'sums', 'moments'].includes(state);
    const rows = selects ? this.#buffer(`CAST(${sqlName(rowColumn)} AS DOUBLE)`) : NONE;
    const lookups = lookup === undefined ? NONE : this.#buffer(this.#valueOf(lookup));
    const groupsOf = by && this.#groupReader(by);
    const [ones, zeros, position] = [1, 0, 0].map((value) => new Float64Array(this.#ahead + 1).fill(value));
    return (length) => {
      const present = own && this.#next(own, length);
      const cells: Partial<Cells> = { group: groupsOf?.(length) ?? NONE, count: ones };
      if (state === 'sums') cells.sum = present;
      if (state === 'moments') Object.assign(cells, { origin: present, sum: zeros, squares: zeros });
      if (!selects) return { cells, present };
      for (let i = 0; i < length; i++) position[i] = this.position + i;
      const value = state === 'min' || state === 'max' ? present : NONE;
      const selected = {
        position,
        value,
        row: this.#next(rows, length),
        lookup: this.#next(lookups, length),
      };
      return { cells: { ...cells, ...selected }, present };
    };
  }

  /** Gives each row's index among the labels of a `by`. */
  #groupReader(by: Group): (length: number) => Float64Array {
    const { numbered, survey } = this.#build;
    const { list } = survey.labels.find((each) => isSameGroup(each.by, by))!;
    const { sql } = numbered.source.access;
    // Text, and integers too long for a float, go by their place in an ENUM.
    const named = list.filter((label) => label !== null);
    const isNamed = named.some((label) => typeof label === 'string');
    const members = named.map((label) => sqlText(String(label))).join(', ');
    let code = `enum_code(CAST(CAST(${sqlName(by.column)} AS VARCHAR) AS ENUM(${members})))`;
    if (!isNamed) code = named.length > 0 ? sql.group({ ...by, type: 'by' }).sql : 'NULL';
    const codes = this.#buffer(`coalesce(CAST(${code} AS DOUBLE), 'nan'::DOUBLE)`);
    // The missing label is the last, so the others have the same places in the ENUM.
    const codeOf = (label: Category, index: number): number =>
      isNamed && label !== null ? index : Number(label ?? NaN);
    const indexes = new Map(list.map((label, index) => [codeOf(label, index), index]));
    const groups = new Float64Array(this.#ahead + 1);
    return (length) => {
      const own = this.#next(codes, length);
      for (let i = 0; i < length; i++)
        groups[i] = i > 0 && own[i] === own[i - 1] ? groups[i - 1] : (indexes.get(own[i]) as number);
      return groups;
    };
  }
}
