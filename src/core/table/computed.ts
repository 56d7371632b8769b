// Columns and tables that Pixelfold makes from others.
import { ArrayColumn } from './array-column.js';
import type { Categories, Category } from './categories.js';
import { Column, type ColumnType, type Meaning } from './column.js';
import { derive } from '../derived.js';
import { Numbers, type Floats } from './numbers.js';
import { RowMap } from './row-map.js';
import { Table } from './table.js';
import { idOf } from '../util.js';

/** Numbers that keep their type, and their NaN, when they are converted to Arrow. */
export class PlainColumn extends ArrayColumn {
  readonly values: Floats | Uint32Array;

  constructor(values: Floats | Uint32Array) {
    super(values);
    this.values = values;
  }
}

/** Numbers or times that a step has worked out. NaN is missing. */
export class NullableColumn extends Column {
  readonly type: ColumnType;
  readonly length: number;
  readonly values: Floats;
  readonly #meaning: Meaning;

  /** `like` is a column whose unit they are in. */
  constructor(values: Floats, like?: Pick<Column, 'type' | 'meaning'>) {
    super();
    this.values = values;
    this.length = values.length;
    this.type = like?.type === 'time' ? 'time' : 'number';
    this.#meaning = { ...like?.meaning, ordered: false };
  }

  override get meaning(): Meaning {
    return this.#meaning;
  }

  at(row: number): unknown {
    const value = this.values[row];
    if (Number.isNaN(value)) return null;
    return this.type === 'time' ? new Date(value) : value;
  }

  protected readFloats(): Floats {
    return this.values;
  }
}

/** Categories, given as their indexes in `labels`. */
export class CodedColumn extends Column {
  readonly type: ColumnType;
  readonly length: number;
  readonly #labels: Category[];
  readonly #indexes: ArrayLike<number>;
  readonly #meaning: Meaning;

  constructor(type: ColumnType, labels: Category[], indexes: ArrayLike<number>, meaning: Meaning = {}) {
    super();
    this.type = type;
    this.length = indexes.length;
    this.#labels = labels;
    this.#indexes = indexes;
    this.#meaning = meaning;
  }

  override get meaning(): Meaning {
    return this.#meaning;
  }

  at(row: number): unknown {
    const label = this.#labels[this.#indexes[row]];
    return label !== null && this.type === 'time' ? new Date(label as number) : label;
  }

  protected readFloats(): Floats {
    return new Float64Array(this.#indexes).map((index) => Number(this.#labels[index] ?? NaN));
  }

  protected override readCategories(): Categories {
    const codes = new Float32Array(this.#indexes);
    const missing = this.#labels.indexOf(null);
    for (let row = 0; missing >= 0 && row < codes.length; row++) if (codes[row] === missing) codes[row] = NaN;
    return { codes: new Numbers(codes), labels: this.#labels };
  }
}

/** Another column's rows in any order, and any number of times. Nothing is copied before it is needed. */
export class GatheredColumn extends Column {
  readonly source: Column;
  readonly rows: RowMap;
  readonly length: number;

  static of(source: Column, rows: RowMap): GatheredColumn {
    return derive([source, rows], 'gathered', () => new GatheredColumn(source, rows));
  }

  constructor(source: Column, rows: RowMap) {
    super();
    this.source = source;
    this.rows = rows;
    this.length = rows.length;
  }

  get type(): ColumnType {
    return this.source.type;
  }

  override get meaning(): Meaning {
    return this.source.meaning;
  }

  at(row: number): unknown {
    return this.source.at(this.rows.values[row]);
  }

  protected readFloats(): Floats {
    return this.readNumbers().values;
  }

  protected override readNumbers(): Numbers {
    return this.rows.take(this.source.numbers);
  }

  /** With all of the source's labels, so that a category has one colour in both. */
  protected override readCategories(): Categories {
    const { codes, labels } = this.source.categories;
    return { codes: this.rows.take(codes), labels };
  }
}

/** A table with more columns, which replace those of the same names. */
export function withColumns(table: Table, added: Record<string, Column>): Table {
  const key = table.key + JSON.stringify(Object.entries(added).map(([name, each]) => [name, idOf(each)]));
  const names = [...new Set([...table.names, ...Object.keys(added)])];
  const wider = new Table(key, names, table.length, (name) =>
    Object.hasOwn(added, name) ? added[name] : table.column(name, 'input'),
  );
  for (const [name, extension] of table.extensions)
    if (!Object.hasOwn(added, name)) wider.extensions.set(name, extension);
  wider.parseWarning = table.parseWarning;
  wider.sourceRows = table.sourceRows;
  return wider;
}

export function tableOf(columns: [name: string, column: Column][]): Table {
  const key = JSON.stringify(columns.map(([name, each]) => [name, idOf(each)]));
  const byName = new Map(columns);
  return new Table(key, [...byName.keys()], columns[0][1].length, (name) => byName.get(name) as Column);
}

/** Some of a table's rows, in any order and any number of times. */
export function subset(table: Table, rows: Uint32Array): Table {
  const map = new RowMap(rows);
  const taken = new Table(`#${idOf(map)}`, table.names, rows.length, (name) =>
    GatheredColumn.of(table.column(name, 'input'), map),
  );
  for (const [name, extension] of table.extensions) taken.extensions.set(name, extension);
  const { sourceRows } = table;
  taken.parseWarning = table.parseWarning;
  taken.sourceRows = sourceRows ? rows.map((row) => sourceRows[row]) : rows;
  return taken;
}
