// Reads the sorted rows back, as floats, with a view of the rows ahead.
import type { DuckDBConnection, DuckDBResult } from '@duckdb/node-api';
import { join } from 'node:path';
import { PixelfoldError, throwIfAborted } from '../../../core/errors.js';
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

export class Cursor {
  /** That of the next row, in curve order. */
  position: number;
  /** The parts that it has reached. */
  readonly parts: Part[] = [];
  readonly #build: Build;
  readonly #connection: DuckDBConnection;
  readonly #upcoming: AsyncIterator<Part>;
  readonly #ahead: number;
  /** By SQL expression, its values for the rows from `#start` to `#end`. */
  readonly #buffers = new Map<string, Float64Array>();
  readonly #place: Record<'u' | 'v' | 'x' | 'y', Float64Array>;
  readonly #readers: ((length: number) => { cells: Partial<Cells>; present?: Float64Array })[];
  #start = 0;
  #end = 0;
  #result?: DuckDBResult;

  /** It can look `ahead` rows beyond the next. */
  constructor(
    build: Build,
    connection: DuckDBConnection,
    parts: AsyncIterator<Part>,
    position: number,
    ahead: number,
  ) {
    const { curve, aggregates } = build.survey;
    this.#build = build;
    this.#connection = connection;
    this.#upcoming = parts;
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
      const chunk = await this.#result?.fetchChunk();
      if (!chunk?.rowCount) {
        if (await this.#openNext()) continue;
        return;
      }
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

  /** Rows that lack a coordinate come last, and are left out. */
  async #openNext(): Promise<boolean> {
    const { workspace, survey } = this.#build;
    const before = this.parts.reduce((sum, { rows }) => sum + rows, 0);
    // A stream that fails half way only ends early.
    if (this.#result && this.position + this.length !== Math.min(before, survey.placed))
      throw new PixelfoldError('query-failed', 'DuckDB did not give back all the rows that it had sorted.');
    this.#result = undefined;
    const { done, value: part } = await this.#upcoming.next();
    if (done) return false;
    const skipped = this.position - before;
    this.parts.push(part);
    const from = Math.max(skipped, 0);
    const length = Math.min(part.rows, survey.placed - before) - from;
    if (length <= 0) return true;
    const limit = length < part.rows ? ` LIMIT ${length} OFFSET ${from}` : '';
    this.#result = await this.#connection.stream(
      `SELECT ${[...this.#buffers.keys()].join(', ')} FROM ${readParquet([join(workspace.out, part.path)])}${limit}`,
    );
    return true;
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
