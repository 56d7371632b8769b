import type { ColumnType } from '../../core/table/column.js';

export interface SqlColumn {
  name: string;
  /** As the database names it. */
  sqlType: string;
  type: ColumnType;
  integers: boolean;
}

/** How a database finds the sum of squared deviations from the mean. */
export interface Deviations {
  aggregates: string[];
  /** From the count, the values of the dialect's `sumParts`, and those of `aggregates`. */
  read(count: number, sumParts: number[], values: number[]): number;
}

/** Lists count from 1. `item` is the name by which an expression knows each of a list's values. */
export interface Lists {
  map(list: string, item: string, expression: string): string;
  slice(list: string, from: string, length: number): string;
  countWhere(list: string, item: string, condition: string): string;
}

/** What differs from one database to another. Every number is a float64, and NaN where it is missing. */
export interface Dialect {
  name(identifier: string): string;
  text(value: string): string;
  readonly nan: string;
  readonly infinity: string;
  /** Whether its own tables number their rows as `rowid`. */
  readonly hasRowIds?: boolean;
  describe(relation: string): string;
  /** From a row that `describe` gave. Undefined for a column that cannot be read. */
  column(described: string[]): SqlColumn | undefined;
  /** Times are epoch milliseconds. */
  numberOf(column: SqlColumn): string;
  /** Never null: a missing value is any text. */
  textOf(column: SqlColumn): string;
  float(expression: string): string;
  integer(expression: string): string;
  /** For a database in which lookups in long lists are quicker than nested CASEs. */
  readonly lists?: Lists;
  /** Conditions on the bare column that a range implies, so that the database can use its indexes. */
  hints(column: SqlColumn, low: number, high: number): string[];
  /** Of the rows that meet a condition. */
  aggregate(name: 'min' | 'max' | 'sum', argument: string, condition: string): string;
  /** Aggregates that add up to a sum, with less rounding than a plain one has. */
  sumParts(argument: string, condition: string): string[];
  /** It must keep its digits where the values lie close together. */
  deviations(argument: string, condition: string): Deviations;
}

/** Runs queries, and gives their rows. It stops a query whose signal is aborted. */
export interface Client {
  readonly title: string;
  readonly dialect: Dialect;
  query(sql: string, signal?: AbortSignal): Promise<unknown[][]>;
}

/** The first of our types whose pattern fits a database's. */
export const typeOf = (sqlType: string, patterns: Record<Exclude<ColumnType, 'other'>, RegExp>): ColumnType =>
  (Object.entries(patterns).find(([, pattern]) => pattern.test(sqlType))?.[0] as ColumnType) ?? 'other';

/** With an exponent, which both databases read as a float64, and exactly. */
export function literal(value: number, { nan, infinity }: Pick<Dialect, 'nan' | 'infinity'>): string {
  if (Number.isNaN(value)) return nan;
  if (!Number.isFinite(value)) return value > 0 ? infinity : `(-${infinity})`;
  // ClickHouse refuses a subnormal literal.
  if (value !== 0 && Math.abs(value) < 2 ** -1022)
    return `(${(value * 2 ** 100).toExponential()} * ${(2 ** -100).toExponential()})`;
  return value.toExponential();
}

/** A negative number gets a space before it, since two minus signs would start a comment. */
export const spacedLiteral = (value: number, dialect: Dialect): string =>
  literal(value, dialect).replace(/^-/, ' -');

export const flag = (condition: string): string => `CASE WHEN ${condition} THEN 1 ELSE 0 END`;

/** Whole numbers around a range, where it has ends that the column's type can be compared with. */
export function wholeBounds(
  name: string,
  low: number,
  high: number,
  [least, most]: number[],
  write: (value: number) => string = String,
): string[] {
  const from = Math.floor(low);
  const to = Math.ceil(high);
  return [
    ...(from > least && from < most ? [`${name} >= ${write(from)}`] : []),
    ...(to > least && to < most ? [`${name} <= ${write(to)}`] : []),
  ];
}

/** Joins many terms in halves, since both databases limit how deep an expression may be. */
export function joined(terms: string[], operator: string, none: string): string {
  if (terms.length <= 8) return terms.length === 1 ? terms[0] : `(${terms.join(` ${operator} `) || none})`;
  const half = terms.length >> 1;
  return `(${joined(terms.slice(0, half), operator, none)} ${operator} ${joined(terms.slice(half), operator, none)})`;
}
