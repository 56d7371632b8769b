import { signal } from '@preact/signals-core';
import { PixelfoldError, quote } from '../../errors.js';
import { isVector } from '../arrow-column.js';
import type { Column } from '../column.js';
import { isArrowTable, Table, toTable } from '../table.js';
import { idOf, isArrayLike, isRecord } from '../../util.js';
import { ColumnStore } from './live-column.js';
import { tagInstances } from '../../proxies.js';

/** A table in any form, or one row. */
export type Rows = object;

const isBlank = (column: Column): boolean =>
  column.type === 'number' && column.numbers.values.every(Number.isNaN);

function toBatch(rows: unknown): Table {
  const isColumn = (value: unknown): boolean => isArrayLike(value) || isVector(value);
  const isRow = isRecord(rows) && !isArrowTable(rows) && !Object.values(rows).every(isColumn);
  return rows instanceof Table ? rows : toTable(isRow && rows.type !== 'FeatureCollection' ? [rows] : rows);
}

/** A table that rows are added to. Layers that show it follow each change, and upload only the rows that are new. */
export class LiveTable {
  static {
    tagInstances(this, 'LiveTable');
  }

  #stores = new Map<string, ColumnStore>();
  /** Columns that have had no value yet, and so no type. */
  readonly #blank = new Set<string>();
  /** Rows are numbered from the very first, so a row keeps its number as the window moves. */
  #start = 0;
  #end = 0;
  #window = Infinity;
  #snapshot?: Table;
  readonly #version = signal(0);

  constructor(rows?: Rows, { window }: { window?: number } = {}) {
    this.window = window;
    if (rows !== undefined) this.append(rows);
  }

  get length(): number {
    return this.snapshot.length;
  }

  /** How many of the latest rows are kept. By default, all. */
  get window(): number | undefined {
    return this.#window < Infinity ? this.#window : undefined;
  }

  set window(rows: number | null | undefined) {
    if (rows !== undefined && rows !== null && !(Number.isSafeInteger(rows) && rows > 0))
      throw new PixelfoldError(
        'invalid-option',
        `window must be a whole number above 0, not ${quote(rows)}.`,
      );
    this.#window = rows ?? Infinity;
    if (this.#end - this.#start > this.#window) this.#changed();
  }

  /** A column that the new rows lack is missing in them, and a new column is missing in the old rows. */
  append(rows: Rows): void {
    const batch = toBatch(rows);
    const columns = new Map(batch.names.map((name) => [name, batch.column(name, 'append')]));
    for (const [name, column] of columns) this.#checkType(name, column);

    const count = Math.min(batch.length, this.#window);
    const end = this.#end + batch.length;
    const oldest = Math.max(this.#start, end - this.#window);
    for (const [name, column] of columns) {
      if (this.#stores.has(name) && (!this.#blank.has(name) || isBlank(column))) continue;
      const first = Math.min(oldest, this.#end);
      const store = new ColumnStore(column.type, first, this.#end === 0 ? column : undefined, column);
      store.append(undefined, this.#end - first, first);
      this.#stores.set(name, store);
      if (isBlank(column)) this.#blank.add(name);
      else this.#blank.delete(name);
    }
    for (const [name, store] of this.#stores) store.append(columns.get(name), count, oldest);
    this.#end = end;
    this.#changed();
  }

  /** Starts again from these rows, or from none. If they are refused, the old ones stay. */
  replace(rows?: Rows): void {
    const batch = toBatch(rows ?? []);
    const old = this.#stores;
    this.#start = this.#end = 0;
    if (batch.names.length > 0) this.#blank.clear();
    // With no new rows the columns stay, so that layers which name them show an empty plot rather than an error.
    this.#stores = new Map(
      [...(batch.names.length > 0 ? [] : old)].map(([name, { type }]) => [name, new ColumnStore(type, 0)]),
    );
    this.append(batch);
  }

  /**
   * The rows as they are now. Inside an effect, reading this subscribes to changes.
   * @internal
   */
  get snapshot(): Table {
    const key = `live ${idOf(this)} ${this.#version.value}`;
    if (this.#snapshot) return this.#snapshot;
    const length = this.#end - this.#start;
    const columns = new Map(
      [...this.#stores].map(([name, store]) => [name, store.snapshot(this.#start, length)]),
    );
    const empty = new ColumnStore('number', 0).snapshot(0, 0);
    const table = new Table(key, [...columns.keys()], length, (name) => columns.get(name) ?? empty);
    for (const name of table.names) table.column(name, 'append');
    return (this.#snapshot = table);
  }

  #checkType(name: string, column: Column): void {
    const type = this.#blank.has(name) ? undefined : this.#stores.get(name)?.type;
    const fits = type === column.type || type === 'text' || type === 'other';
    if (!type || fits || (type === 'time' && column.type === 'number') || isBlank(column)) return;
    const row = Math.max(
      0,
      Array.from({ length: column.length }, (_, i) => column.at(i)).findIndex(
        (value) => value !== null && Number.isNaN(Number(value)),
      ),
    );
    throw new PixelfoldError(
      'column-type',
      `append: column ${quote(name)} holds ${type}s, but new row ${row} has ${quote(column.at(row))}. No row was added.`,
    );
  }

  #changed(): void {
    this.#start = Math.max(this.#start, this.#end - this.#window);
    this.#snapshot = undefined;
    this.#version.value = this.#version.peek() + 1;
  }
}
