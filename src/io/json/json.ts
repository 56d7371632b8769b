import { Bool, Field, Float64, List, Struct, Utf8, type DataType, type Table } from 'apache-arrow';
import { quote } from '../../core/errors.js';
import type { TaskOptions } from '../../core/task.js';
import { isRecord, remember } from '../../core/util.js';
import {
  booleanBuilder,
  buildTable,
  fixedWidthBuilder,
  type ColumnBuilder,
} from '../../core/table/arrow-builders.js';
import { ALL_KINDS, CellColumn } from '../text/cell-column.js';
import { declaredTypes, readColumns, warnOfCenturies } from '../text/conventions.js';
import { PARSE_WARNING, metadataOf } from '../../core/table/metadata.js';
import { hasEscapedBytes, UNKNOWN_ENCODING } from '../text/encoding.js';
import type { FileOptions } from '../file-options.js';
import { orientedColumns, type Columns } from './orients.js';
import { isFeatures } from '../geometry/detect.js';
import { featureTable } from '../geometry/features.js';
import { parseJson, type Json } from './text.js';
import { checkLimit, checkTableSize } from '../limits.js';
import { nestedBuilder, textOf } from '../../core/table/arrow-nested.js';
import { reportAndPause } from '../source.js';

const ROWS_PER_BREATH = 2 ** 16;
/** Objects with more keys than this are maps rather than records, and stay JSON text. So does what is nested deeper. */
const MAX_FIELDS = 256;
const MAX_DEPTH = 16;

export async function readJsonTable(
  bytes: Uint8Array,
  file: FileOptions,
  options: TaskOptions,
): Promise<Table> {
  return jsonTable(await parseJson(bytes, file, options, 'rows'), file, options);
}

export async function jsonTable(json: Json, file: FileOptions, options: TaskOptions): Promise<Table> {
  if (isFeatures(json.value))
    return featureTable(json.value, file, (value) => jsonTable({ ...json, value }, file, options));
  const { columns, length, parseWarning } = orientedColumns(json, file) ?? columnsOf(json.value);
  const { hasUnknownEncoding } = json;
  const names = [...columns.keys()];
  const types = declaredTypes(names, file);
  const builders = new Map<string, ColumnBuilder>();
  const ofCells = new Map<string, CellColumn>();
  for (const [name, values] of columns) {
    const sorts = sortsOf(values);
    const builder = types.has(name) ? undefined : builderFor(values, sorts, file);
    if (builder) {
      builder.set(0, values);
      builders.set(name, builder);
    } else {
      // JSON has no times, but it has numbers: digits that are always in quotes were meant as text.
      const isQuoted = sorts.size === 1 && sorts.has('string');
      const decimal = file.decimal ?? (values.some(isFraction) ? '.' : undefined);
      const setup = {
        ...file,
        decimal,
        name,
        capacity: length,
        declared: types.get(name),
        hasUnknownEncoding,
      };
      ofCells.set(name, new CellColumn({ ...setup, kinds: isQuoted ? ['time', 'text'] : ALL_KINDS }));
    }
    await reportAndPause(options, builders.size, names.length);
  }

  await readColumns([...ofCells.values()], ',', async (pending) => {
    for (const column of pending) {
      const values = columns.get(column.name) as unknown[];
      for (let start = 0; start < length && !column.needsRereading; start += ROWS_PER_BREATH) {
        const rows = Array.from(
          { length: Math.min(ROWS_PER_BREATH, length - start) },
          (_, i) => start + i + 1,
        );
        column.add({ start, rows, cells: rows.map((row) => cellOf(values[row - 1], file)) });
        await reportAndPause(options, builders.size, names.length);
      }
    }
  });
  warnOfCenturies(ofCells.values());
  for (const [name, { builder }] of ofCells) builders.set(name, builder);
  await reportAndPause(options, names.length, names.length);
  return buildTable(
    names,
    names.map((name) => builders.get(name) as ColumnBuilder),
    length,
    {
      schema: metadataOf({
        [PARSE_WARNING]: hasUnknownEncoding && names.some(hasEscapedBytes) ? UNKNOWN_ENCODING : parseWarning,
      }),
      fields: names.map((name) => ofCells.get(name)?.metadata),
    },
  );
}

const isFraction = (value: unknown): boolean => typeof value === 'number' && !Number.isInteger(value);

/** A real number has a decimal point, whatever the option says of those in quotes. */
function cellOf(value: unknown, { decimal }: FileOptions): string | null {
  return decimal === ',' && typeof value === 'number' ? String(value).replace('.', ',') : textOf(value);
}

function columnsOf(json: unknown): Columns {
  if (Array.isArray(json)) return { columns: transpose(json), length: json.length };
  const entries = isRecord(json) ? Object.entries(json) : [];
  const arrays = entries.filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  // A reply such as { "count": 2, "data": [{…}, {…}] } wraps its rows.
  const wrapped = arrays.filter(([, items]) => isRecord(items[0]));
  if (wrapped.length === 1 && arrays.length === 1) return columnsOf(wrapped[0][1]);
  if (arrays.length === 0 || arrays.length < entries.length) {
    throw new Error(
      'it is JSON, but no array of rows or object of columns. If it is a single row, set the option format to "jsonl".',
    );
  }
  const [[firstName, { length }]] = arrays;
  const uneven = arrays.find(([, values]) => values.length !== length);
  if (uneven)
    throw new Error(
      `it is JSON in which ${quote(firstName)} has ${length} rows and ${quote(uneven[0])} has ${uneven[1].length}.`,
    );
  checkTableSize(length, arrays.length);
  return { columns: new Map(arrays), length };
}

function transpose(rows: unknown[]): Map<string, unknown[]> {
  const columns = new Map<string, unknown[]>();
  rows.forEach((row, index) => {
    if (!isRecord(row))
      throw new Error(`it is JSON in which row ${index + 1} is no object, but ${quote(row)}.`);
    for (const name in row) remember(columns, name, () => [])[index] = row[name];
    checkLimit('columns', columns.size);
  });
  checkTableSize(rows.length, columns.size);
  for (const values of columns.values()) values.length = rows.length;
  return columns;
}

function sortsOf(values: unknown[]): Set<string> {
  const sorts = new Set<string>();
  for (const value of values)
    if (value !== null && value !== undefined) sorts.add(Array.isArray(value) ? 'array' : typeof value);
  return sorts;
}

/** Undefined if the values must be read as cells of text. */
function builderFor(
  values: unknown[],
  sorts: Set<string>,
  { missing }: FileOptions,
): ColumnBuilder | undefined {
  if (sorts.has('array') || sorts.has('object')) return nestedBuilder(typeOf(values, 0));
  if (sorts.size !== 1 || missing) return undefined;
  if (sorts.has('boolean')) return booleanBuilder(values.length);
  return sorts.has('number') ? fixedWidthBuilder(new Float64(), values.length) : undefined;
}

/** Mixed values are text, the one type that loses none of them. */
function typeOf(values: unknown[], depth: number): DataType {
  const [sort = 'number', other] = sortsOf(values);
  if (other || depth > MAX_DEPTH) return new Utf8();
  if (sort === 'array') return new List(new Field('item', typeOf(values.flat(), depth + 1), true));
  if (sort === 'object') {
    const records = values.filter(isRecord);
    const names = new Set(records.flatMap((record) => Object.keys(record)));
    if (names.size === 0 || names.size > MAX_FIELDS) return new Utf8();
    const valuesOf = (name: string): unknown[] =>
      records.filter((record) => Object.hasOwn(record, name)).map((record) => record[name]);
    return new Struct([...names].map((name) => new Field(name, typeOf(valuesOf(name), depth + 1), true)));
  }
  if (sort === 'number') return new Float64();
  return sort === 'boolean' ? new Bool() : new Utf8();
}
