// Columns and tables that Pixelfold makes from others.
import { ArrayColumn } from './array-column.js';
import type { Categories } from './categories.js';
import { Column, type ColumnType } from './column.js';
import { derive } from './derived.js';
import type { Floats, Numbers } from './numbers.js';
import type { RowMap } from './row-map.js';
import { Table } from './table.js';
import { idOf } from './util.js';

/** Numbers that keep their type, and their NaN, when they are handed out as Arrow. */
export class ComputedColumn extends ArrayColumn {
  readonly values: Floats | Uint32Array;

  constructor(values: Floats | Uint32Array) {
    super(values);
    this.values = values;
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
  const key = JSON.stringify([table.key, Object.entries(added).map(([name, each]) => [name, idOf(each)])]);
  const names = [...new Set([...table.names, ...Object.keys(added)])];
  const wider = new Table(key, names, table.length, (name) =>
    Object.hasOwn(added, name) ? added[name] : table.column(name, 'input'),
  );
  for (const [name, extension] of table.extensions)
    if (!Object.hasOwn(added, name)) wider.extensions.set(name, extension);
  wider.doubt = table.doubt;
  return wider;
}
