// The tables that steps give.
import { CodedColumn, NullableColumn, tableOf } from '../../core/table/computed.js';
import type { Category } from '../../core/table/categories.js';
import type { Column } from '../../core/table/column.js';
import type { Table } from '../../core/table/table.js';
import { PixelfoldError, quote } from '../../core/errors.js';
import type { Grid } from '../../core/values.js';
import type { Rows } from './rows.js';

export type Named = [name: string, column: Column];

export function resultTable(op: string, columns: Named[]): Table {
  const twice = columns.find(([name], i) => columns.findIndex(([other]) => other === name) < i);
  if (!twice) return tableOf(columns);
  throw new PixelfoldError(
    'invalid-step',
    `${op}: the result would have two columns called ${quote(twice[0])}.${op === 'groupBy' ? ' Name the result with summary({ n: count() }).' : ''}`,
  );
}

/** Categories of a column, by their places among `labels`. */
export function labelColumn(rows: Rows, name: string, labels: Category[], layers: ArrayLike<number>): Named {
  const { type, meaning } = rows.column(name);
  return [name, new CodedColumn(type, labels, layers, meaning)];
}

/** One layer of a binned aggregate, with NaN where a row index is empty. */
export function layerOf({ data, depth, noData }: Grid, layer: number): Float64Array {
  const values = new Float64Array(data.length / depth);
  for (let i = 0; i < values.length; i++)
    values[i] = data[i * depth + layer] === noData ? NaN : data[i * depth + layer];
  return values;
}

export function concatenate<T extends Float64Array | Uint32Array>(
  parts: ArrayLike<number>[],
  Type: new (length: number) => T,
): T {
  const whole = new Type(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}

/** The columns of one category. `layer` is its place among all the categories. */
export interface CategoryColumns {
  layer: number;
  columns: ArrayLike<number>[];
}

/** The parts one below the other, after a column of their categories if there is a `by`. */
export async function longTable(
  rows: Rows,
  by: string | undefined,
  columns: { name: string; like?: Column }[],
  parts: CategoryColumns[],
): Promise<Table> {
  const joined = columns.map(({ name, like }, i): Named => {
    const values = parts.map((part) => part.columns[i]);
    return [name, new NullableColumn(concatenate(values, Float64Array), like)];
  });
  if (by === undefined) return resultTable(rows.op, joined);
  const layers = parts.map((part) => new Uint32Array(part.columns[0].length).fill(part.layer));
  return resultTable(rows.op, [
    labelColumn(rows, by, await rows.labels(by), concatenate(layers, Uint32Array)),
    ...joined,
  ]);
}

/** The layers of `by` that have rows, or without it the only one. */
export async function layersPresent(rows: Rows, by: string | undefined): Promise<number[]> {
  if (by === undefined) return [0];
  const { data } = await rows.aggregateBins({ column: by }, { type: 'count' });
  return [...data.keys()].filter((layer) => data[layer] > 0);
}
