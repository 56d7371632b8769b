// Tables as pandas' `to_json` writes them, other than as an array of rows.
import { quote } from '../../core/errors.js';
import { uniqueNames } from '../column-names.js';
import type { FileOptions } from '../file-options.js';
import { checkLimit, checkTableSize } from '../limits.js';
import { isValue } from '../text/cell-words.js';
import { orientOf, type Keyed, type Split } from './shapes.js';
import { keysInOrder, type Json } from './text.js';

export interface Columns {
  /** A column has holes where rows lack it. */
  columns: Map<string, unknown[]>;
  length: number;
  /** Why the names may not be the right ones. */
  parseWarning?: string;
}

/** Undefined if the JSON is laid out in none of these ways. */
export function orientedColumns({ value, text = '' }: Json, file: FileOptions): Columns | undefined {
  switch (orientOf(value)) {
    case 'values':
      return fromValues(value as unknown[][]);
    case 'split':
      return fromSplit(value as Split);
    case 'keyed':
      return fromKeyed(value as Keyed, text, file.orient);
    default:
      return undefined;
  }
}

/** The rows' labels come first, unless they only count from 0. */
function withIndex(names: string[], columns: unknown[][], length: number, index: unknown[] = []): Columns {
  const isCount = index.every((label, row) => label === row);
  // The file's own columns keep their names.
  const unique = uniqueNames([...names, 'index']);
  const entries = columns.map((values, i): [string, unknown[]] => [unique[i], values]);
  if (!isCount) entries.unshift([unique[names.length], index]);
  return { columns: new Map(entries), length };
}

function fromRows(names: string[], rows: unknown[][], index?: unknown[]): Columns {
  checkTableSize(rows.length, names.length);
  const uneven = rows.findIndex(({ length }) => length !== names.length);
  if (uneven >= 0)
    throw new Error(
      `it is JSON with ${names.length} columns, in which row ${uneven + 1} has ${rows[uneven].length} values.`,
    );
  const columns = names.map((_, column) => rows.map((row) => row[column]));
  return withIndex(names, columns, rows.length, index);
}

/** Spreadsheets' and statistics offices' services put the names in the first row. */
function fromValues(rows: unknown[][]): Columns {
  const [first, second = []] = rows;
  const isWord = (cell: unknown): cell is string => typeof cell === 'string' && !isValue(cell);
  const hasHeader = first.every(isWord) && second.some((cell) => cell !== null && !isWord(cell));
  return hasHeader
    ? fromRows(first, rows.slice(1))
    : fromRows(
        first.map(() => ''),
        rows,
      );
}

function fromSplit({ columns, name, index, data }: Split): Columns {
  if (index && index.length !== data.length)
    throw new Error(`it is JSON in which "index" has ${index.length} rows and "data" has ${data.length}.`);
  if (!columns) return withIndex([String(name ?? '')], [data], data.length, index);
  // Columns of several levels have a name for each.
  return fromRows(
    columns.map((each) => [each].flat().join(' ')),
    data as unknown[][],
    index,
  );
}

const isInteger = (key: string): boolean => /^(0|-?[1-9]\d{0,14})$/.test(key);
/** pandas writes an index of times as milliseconds, or in ISO's form. */
const areLabels = (keys: string[]): boolean =>
  keys.every((key) => isInteger(key) || /^\d{4}-\d\d-\d\dT/.test(key));

function hasOneType(values: unknown[]): boolean {
  const present = values.filter((value) => value !== null && value !== undefined);
  return present.every((value) => typeof value === typeof present[0]);
}

/** Which keys name the columns: those that are no numbers, or else those whose values have one type each. */
function orientShown(table: Keyed, outer: string[], inner: string[]): FileOptions['orient'] {
  if (areLabels(outer) !== areLabels(inner)) return areLabels(outer) ? 'index' : 'columns';
  const fitsColumns = outer.every((key) => hasOneType(Object.values(table[key])));
  const fitsIndex = inner.every((key) => hasOneType(outer.map((own) => table[own][key])));
  if (fitsColumns === fitsIndex) return undefined;
  return fitsColumns ? 'columns' : 'index';
}

function fromKeyed(table: Keyed, text: string, given: FileOptions['orient']): Columns {
  const [outer, inner] = keysInOrder(text);
  checkTableSize(Math.max(outer.length, inner.length), Math.min(outer.length, inner.length));
  const orient = given ?? orientShown(table, outer, inner);
  const [names, labels] = orient === 'index' ? [inner, outer] : [outer, inner];
  checkLimit('columns', names.length);
  const cell = (key: string, own: string): unknown =>
    Object.hasOwn(table[key] ?? {}, own) ? table[key][own] : null;
  const columns = names.map((name) =>
    labels.map((label) => (orient === 'index' ? cell(label, name) : cell(name, label))),
  );
  const index = labels.every(isInteger) ? labels.map(Number) : labels;
  const parseWarning = `keys such as ${quote(outer[0])} were taken to name columns. If they name rows, set the option orient to "index".`;
  return {
    ...withIndex(names, columns, labels.length, index),
    parseWarning: orient ? undefined : parseWarning,
  };
}
