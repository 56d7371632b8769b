import { withoutProxy } from '../proxies.js';
import type { Table as ArrowTable } from 'apache-arrow';
import { PixelfoldError, quote, suggest } from '../errors.js';
import { ArrayColumn } from './array-column.js';
import { ArrowColumn, isVector } from './arrow-column.js';
import type { Category } from './categories.js';
import type { Column } from './column.js';
import { featureRows, isGeoJson } from './geojson.js';
import type { CheckedSelection } from '../selection.js';
import type { Grouping } from '../grouping.js';
import type { Extent, Numbers } from './numbers.js';
import { PARSE_WARNING, EXTENSION } from './metadata.js';
import { matchingNames } from './names.js';
import { idOf, isArrayLike, isRecord, remember } from '../util.js';

export type Row = Record<string, unknown>;

const places = new WeakMap<Row, { table: Table; index: number }>();

/** Where a row came from, so that its values can be shown as their columns mean them. */
export const placeOfRow = (row: Row): { table: Table; index: number } | undefined => places.get(row);

/** What a data source finds out about its columns, with a query. */
export interface SourceFacts {
  /** The columns that points take by default, if it is ordered by some. */
  readonly coordinates?: { x: string; y: string };
  /** The only rows that an element is to show, if a plot of this source has them in view. */
  inView?(element: object): CheckedSelection | undefined;
  labels(by: { column: string } & Grouping, signal?: AbortSignal): Promise<Category[]>;
  /** `minPositive` may take a scan of its own, so it is right only with `positive`. */
  extent(column: string, positive: boolean, signal?: AbortSignal): Promise<Omit<Extent, 'minMagnitude'>>;
}

/** Any tabular input behind one interface. Columns are opened when first asked for. */
export class Table {
  readonly kind = 'table';
  /** Equal for tables made of the same data. */
  readonly key: string;
  readonly names: readonly string[];
  readonly length: number;
  /** Arrow extension types, such as geoarrow.polygon, by column. */
  readonly extensions = new Map<string, string | undefined>();
  /** Why the names read from a file may not be the right ones, and the option that settles it. */
  parseWarning?: string;
  /** For some rows of another table: their numbers in the table that the user gave. */
  sourceRows?: Uint32Array;
  /** Set if it only stands in for a data source, whose rows are elsewhere. */
  source?: SourceFacts;
  readonly #open: (name: string) => Column;
  readonly #columns = new Map<string, Column>();

  constructor(key: string, names: readonly string[], length: number, open: (name: string) => Column) {
    this.key = key;
    this.names = names;
    this.length = length;
    this.#open = open;
  }

  /** The column that a name means, regardless of case and padding. Undefined if there is none, or several. */
  resolve(name: string): string | undefined {
    const matches = matchingNames(name, this.names);
    return matches.length === 1 ? matches[0] : undefined;
  }

  /** `user` names the step or option that asks, for the error message. */
  column(name: string, user: string): Column {
    const known = this.#columns.get(name);
    if (known) return known;
    // An empty array of rows has no names, yet is a valid table with nothing to draw.
    const real = this.names.length + this.length === 0 ? name : this.resolve(name);
    if (real !== undefined) return remember(this.#columns, real, () => this.#open(real));
    throw new PixelfoldError('unknown-column', `${user}: ${this.#whyUnknown(name)}`);
  }

  #whyUnknown(name: string): string {
    const matches = matchingNames(name, this.names);
    if (matches.length > 1)
      return `column ${quote(name)} could be ${matches.map(quote).join(' or ')}. Spell it exactly.`;
    const warning = this.parseWarning ? ` In the file, ${this.parseWarning}` : '';
    return `no column ${quote(name)}. ${suggest(name, this.names)}${warning}`;
  }

  numbers(name: string, user: string): Numbers {
    const column = this.column(name, user);
    if (column.type !== 'text' && column.type !== 'other') return column.numbers;
    const reason = (column instanceof ArrowColumn && column.parseWarning) || `${firstOffender(column)}.`;
    throw new PixelfoldError(
      'column-type',
      `${user}: column ${quote(name)} must hold numbers or times, but ${reason}`,
    );
  }

  /** Has some columns decoded, in all rows or in one. */
  async decode(names = this.names, row?: number): Promise<void> {
    for (const name of names) await this.column(name, 'row').decode?.(row);
  }

  row(index: number): Row {
    const row = Object.fromEntries(this.names.map((name) => [name, this.column(name, 'row').at(index)]));
    places.set(row, { table: this, index });
    return row;
  }

  /** Like `row`, but it does not hold up the page for columns that are deferred. */
  async decodedRow(index: number): Promise<Row> {
    await this.decode(this.names, index);
    return this.row(index);
  }

  /** The columns used so far, from which all that a backend holds of this table was derived. */
  opened(): Column[] {
    return [...this.#columns.values()];
  }
}

/** One stray word makes a whole column text, so the message points at that word if there is one. */
function firstOffender(column: Column): string {
  for (let row = 0; row < column.length; row++) {
    const value = column.at(row);
    if (value !== null && Number.isNaN(Number(value))) return `row ${row} holds ${quote(value)}`;
  }
  return column.type === 'text' ? 'it holds text. Convert it with Number()' : 'it holds nested values';
}

const tables = new WeakMap<object, Table>();
// Keyed by the array, so that a new `{ x, y }` around the same arrays uploads nothing.
const columns = new WeakMap<object, Column>();

export function isArrowTable(value: unknown): value is ArrowTable {
  return isRecord(value) && Array.isArray(value.batches) && typeof value.getChild === 'function';
}

export function toTable(given: unknown): Table {
  const input = withoutProxy(given);
  if (isArrowTable(input)) return remember(tables, input, () => fromArrow(input));
  if (isGeoJson(input) || (Array.isArray(input) && isGeoJson(input[0]) && input[0].type === 'Feature')) {
    return remember(tables, input, () => fromRows(featureRows(input)));
  }
  if (Array.isArray(input)) return remember(tables, input, () => fromRows(input));
  if (isRecord(input) && Object.keys(input).length > 0) return fromColumns(input);
  throw new PixelfoldError(
    'invalid-input',
    `The input must be an Arrow table, an object of columns, an array of rows or GeoJSON, not ${quote(input)}.${hintFor(input)}`,
  );
}

function hintFor(input: unknown): string {
  if (typeof input === 'string' || input instanceof Blob || input instanceof URL || ArrayBuffer.isView(input))
    return ' Read files with `await loadTable(...)` first.';
  return input instanceof Promise ? ' It is a promise: await it first.' : '';
}

function fromArrow(source: ArrowTable): Table {
  const { fields } = source.schema;
  const table = new Table(
    `#${idOf(source)}`,
    fields.map(({ name }) => name),
    source.numRows,
    (name) => {
      const vector = source.getChild(name);
      const field = fields.find((each) => each.name === name);
      return vector ? new ArrowColumn(vector, field) : new ArrayColumn([]);
    },
  );
  table.parseWarning = source.schema.metadata?.get(PARSE_WARNING);
  for (const { name, metadata } of fields) table.extensions.set(name, metadata?.get(EXTENSION));
  return table;
}

function fromRows(rows: unknown[]): Table {
  const names = new Set<string>();
  for (const [index, row] of rows.entries()) {
    if (!isRecord(row))
      throw new PixelfoldError('invalid-input', `Row ${index} must be an object, not ${quote(row)}.`);
    for (const name in row) names.add(name);
  }
  const open = (name: string): Column => new ArrayColumn((rows as Row[]).map((row) => row[name]));
  return new Table(`#${idOf(rows)}`, [...names], rows.length, open);
}

function fromColumns(input: Record<string, unknown>): Table {
  const opened = new Map(
    Object.entries(input).map(([name, values]) => [name, toColumn(name, withoutProxy(values))]),
  );
  const [[firstName, { length }]] = opened;
  for (const [name, column] of opened) {
    if (column.length === length) continue;
    throw new PixelfoldError(
      'invalid-input',
      `Columns must be equally long, but ${quote(firstName)} has ${length} rows and ${quote(name)} has ${column.length}.`,
    );
  }
  const key = JSON.stringify([...opened].map(([name, column]) => [name, idOf(column)]));
  const table = new Table(key, [...opened.keys()], length, (name) => opened.get(name) as Column);
  // Earlier wrappers may have converted these columns, and releasing this table must free those too.
  for (const name of table.names) table.column(name, 'input');
  return table;
}

function toColumn(name: string, values: unknown): Column {
  if (isVector(values)) return remember(columns, values, () => new ArrowColumn(values));
  if (isArrayLike(values)) return remember(columns, values, () => new ArrayColumn(values));
  throw new PixelfoldError('invalid-input', `Column ${quote(name)} must be an array, not ${quote(values)}.`);
}
