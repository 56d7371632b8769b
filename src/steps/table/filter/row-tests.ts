// Resolves a selection's conditions against a table. A backend answers each with a mask: a bit for each row, in
// 32-bit words, with the spare bits of the last word clear.
import { PixelfoldError, quote } from '../../../core/errors.js';
import { boundToNumber } from '../../../core/options/types.js';
import {
  flattenSelection,
  type CheckedSelection,
  type Interval,
  type Point,
} from '../../../core/selection.js';
import type { Categories, Category } from '../../../core/table/categories.js';
import type { ColumnType } from '../../../core/table/column.js';
import type { Numbers } from '../../../core/table/numbers.js';
import { maskWords } from '../../../core/table/mask.js';
import type { Table } from '../../../core/table/table.js';
import { groupRows } from '../../reductions/grouping.js';
import { slabsOf, type Slabs } from './slabs.js';

export type RowTest =
  | { kind: 'range'; column: Numbers; low: number; high: number }
  /** `values` are ascending, and the column's format holds each exactly. */
  | { kind: 'values'; column: Numbers; values: Float64Array; missing: boolean }
  /** Only asked of rows within the polygon's bounding box. */
  | { kind: 'polygon'; x: Numbers; y: Numbers; points: Point[]; slabs: Slabs };

/** How masks are combined. */
export type MaskOperator = 'and' | 'or' | 'not';

export interface CombinePlan {
  how: MaskOperator;
  rows: number;
}

const OP = 'filter';

export function rangeTest(table: Table, name: string, [low, high]: Interval): RowTest {
  return { kind: 'range', column: table.numbers(name, OP), low: low ?? -Infinity, high: high ?? Infinity };
}

export const isLongInteger = (value: Category): boolean =>
  typeof value === 'string' && /^-?\d+$/.test(value) && !Number.isSafeInteger(Number(value));

export function valuesTest(table: Table, name: string, wanted: Category[]): RowTest {
  const column = table.column(name, OP);
  if (column.type === 'text') return codesTest(column.categories, wanted);
  // Floats cannot tell such integers from their neighbours, but the column's categories can.
  if (wanted.some(isLongInteger) && column.categories.labels.some(isLongInteger))
    return codesTest(column.categories, wanted);
  const numbers = numbersWanted(column.type, name, wanted);
  return memberTest(table.numbers(name, OP), numbers, wanted.includes(null));
}

/** The values that are not missing, for a column of numbers, times or booleans. */
export function numbersWanted(type: ColumnType, name: string, wanted: Category[]): number[] {
  return wanted
    .filter((value) => value !== null)
    .map((value) => {
      const isTimeText = type === 'time' && typeof value === 'string';
      const number = isTimeText ? boundToNumber(value) : value === '' ? NaN : Number(value);
      if (!Number.isNaN(number)) return number;
      throw new PixelfoldError(
        'column-type',
        `${OP}: column ${quote(name)} holds ${type}s, so it cannot equal ${quote(value)}.`,
      );
    });
}

/** Fails as the tests would for a column that is absent or of the wrong type, but reads no values. */
export function checkSelection(table: Table, whole: CheckedSelection): void {
  for (const { ranges = {}, values = {}, polygon, groups } of flattenSelection(whole)) {
    const numeric = [...Object.keys(ranges), ...(polygon ? [polygon.x, polygon.y] : [])];
    for (const name of [...numeric, ...(groups?.bins || groups?.modulo ? [groups.column] : [])])
      table.numbers(name, OP);
    for (const name of [...Object.keys(values), ...(groups ? [groups.column] : [])])
      if (table.column(name, OP).type !== 'text') table.numbers(name, OP);
  }
}

export function groupsTest(table: Table, groups: NonNullable<CheckedSelection['groups']>): RowTest {
  return codesTest(groupRows(table, { type: 'by', ...groups }, OP), groups.values);
}

function codesTest({ codes, labels }: Categories, wanted: Category[]): RowTest {
  const names = new Set(wanted.filter((value) => value !== null).map(String));
  const found = [...labels.keys()].filter((code) => labels[code] !== null && names.has(String(labels[code])));
  return memberTest(codes, found, wanted.includes(null));
}

function memberTest(column: Numbers, numbers: number[], missing: boolean): RowTest {
  const possible = numbers.filter((value) => column.wide || Math.fround(value) === value);
  const values = Float64Array.from(new Set(possible)).sort();
  // One value is a range, which takes no search.
  return values.length === 1 && !missing
    ? { kind: 'range', column, low: values[0], high: values[0] }
    : { kind: 'values', column, values, missing };
}

type Polygon = NonNullable<CheckedSelection['polygon']>;

export function boundingBoxOf(polygon: Polygon): CheckedSelection {
  const sides = [polygon.x, polygon.y].map((name, axis): CheckedSelection => {
    const values = Float64Array.from(polygon.points, (point) => point[axis]).sort();
    return { ranges: { [name]: [values[0], values[values.length - 1]] } };
  });
  return { and: sides };
}

export function polygonTest(table: Table, polygon: Polygon): RowTest {
  const [x, y] = [polygon.x, polygon.y].map((name) => table.numbers(name, OP));
  return { kind: 'polygon', x, y, points: polygon.points, slabs: slabsOf(polygon.points) };
}

export function maskOfRows(rows: number[], length: number): Uint32Array {
  const mask = new Uint32Array(maskWords(length));
  for (const row of rows) {
    if (row >= length)
      throw new PixelfoldError(
        'invalid-step',
        `${OP}: rows holds ${row}, but there are only ${length} rows.`,
      );
    mask[row >>> 5] |= 1 << row;
  }
  return mask;
}
