// What a step reads: the selected rows of a table. The backend counts and reduces them where they lie.
import type { BinRule } from '../glyphs/layouts/bins.js';
import { groupRows } from '../reductions/grouping.js';
import type { Category } from '../../core/table/categories.js';
import { subset } from '../../core/table/computed.js';
import type { Floats } from '../../core/table/numbers.js';
import { inSlices, paced } from '../../core/pace.js';
import type { RowSet } from '../../core/table/row-set.js';
import type { Table } from '../../core/table/table.js';
import type { Reduction } from '../reductions/reductions.js';
import type { CheckedSelection } from '../../core/selection.js';
import type { Grid } from '../../core/values.js';
import type { View } from '../../core/view.js';
import type { Column } from '../../core/table/column.js';
import { cellTable, namedLayers } from '../../core/cells.js';
import { PixelfoldError } from '../../core/errors.js';
import { INPUT_NAMES, type CheckedInput } from '../../core/input.js';
import { checkRows } from '../../core/limits.js';
import { labelsOf } from '../column-facts.js';
import type { HostCode, HostContext, Once } from '../host.js';

/** The rows of one category, ascending. `layer` is its place among all the categories of its column. */
export interface Group {
  label: Category;
  layer: number;
  rows: Uint32Array;
}

export class Rows {
  readonly table: Table;
  readonly op: string;
  readonly #selections: CheckedSelection[];
  readonly #context: HostContext;

  constructor(table: Table, selections: CheckedSelection[], op: string, context: HostContext) {
    this.table = table;
    this.op = op;
    this.#selections = selections;
    this.#context = context;
  }

  get isWhole(): boolean {
    return this.#selections.length === 0;
  }

  where(...more: CheckedSelection[]): Rows {
    return new Rows(this.table, [...this.#selections, ...more], this.op, this.#context);
  }

  /** The same rows of a table that has more columns. */
  in(wider: Table): Rows {
    return new Rows(wider, this.#selections, this.op, this.#context);
  }

  /** All the rows of another table. */
  of(other: Table): Rows {
    return new Rows(other, [], this.op, this.#context);
  }

  /** Of every row of the table. */
  values(name: string): Floats {
    return this.table.numbers(name, this.op).values;
  }

  /** Fails unless these columns hold numbers or times. */
  check(...names: (string | undefined)[]): void {
    for (const name of names) if (name !== undefined) this.table.numbers(name, this.op);
  }

  column(name: string): Column {
    return this.table.column(name, this.op);
  }

  isTime(name: string): boolean {
    return this.table.column(name, this.op).type === 'time';
  }

  get signal(): AbortSignal | undefined {
    return this.#context.signal;
  }

  /** `most` is how many it allows, if not as many as `by` does. */
  labels(column: string, most?: number): Promise<Category[]> {
    return labelsOf(this.table, { type: 'by', column }, this.op, this.signal, most);
  }

  count(): Promise<number> {
    return this.#context.queries.count(this.table, this.#selections);
  }

  select(): Promise<RowSet> {
    return this.#context.queries.select(this.table, this.#selections);
  }

  async numbers(): Promise<Uint32Array> {
    return (await this.select()).slice();
  }

  /** A table of only these rows. Its columns are copied when they are read. */
  async toTable(): Promise<Table> {
    return this.isWhole ? this.table : subset(this.table, await this.numbers());
  }

  /** The categories that have rows, or without a column, all rows as one group. */
  async groups(name: string | undefined): Promise<Group[]> {
    const all = await this.numbers();
    if (name === undefined) return [{ label: null, layer: 0, rows: all }];
    const { codes, labels } = groupRows(this.table, { type: 'by', column: name }, this.op);
    const layerOf = (row: number): number => (codes.values[row] >= 0 ? codes.values[row] : labels.length - 1);
    const ends = new Uint32Array(labels.length + 1);
    await this.loop(all.length, (from, to) => {
      for (let i = from; i < to; i++) ends[layerOf(all[i]) + 1]++;
    });
    for (let layer = 1; layer < ends.length; layer++) ends[layer] += ends[layer - 1];
    const sorted = new Uint32Array(all.length);
    await this.loop(all.length, (from, to) => {
      for (let i = from; i < to; i++) sorted[ends[layerOf(all[i])]++] = all[i];
    });
    return labels
      .map((label, layer) => ({ label, layer, rows: sorted.subarray(ends[layer - 1] ?? 0, ends[layer]) }))
      .filter(({ rows }) => rows.length > 0);
  }

  /** A row of pixels, one for each bin or category, with a layer for each category of `by`. */
  async aggregateBins(rule: BinRule, reduction: Reduction, by?: string): Promise<Grid> {
    const agg = layered(reduction, by);
    return (
      await this.#context.queries.aggregateBins(this.table, this.#selections, { ...rule, agg, op: this.op })
    ).grid;
  }

  points(x: string, y: string, view: View, reduction: Reduction, by?: string): Promise<Grid> {
    return this.#context.queries.points(
      this.table,
      this.#selections,
      { x, y, agg: layered(reduction, by) },
      view,
    );
  }

  /** Runs long work without holding up the page, until the run is cancelled. */
  pace<T>(work: Generator<unknown, T>): Promise<T> {
    return paced(work, this.#context.signal);
  }

  loop(length: number, part: (from: number, to: number) => void, size?: number): Promise<void> {
    return this.pace(inSlices(0, length, part, size));
  }
}

const layered = (reduction: Reduction, column: string | undefined): Reduction =>
  column === undefined ? reduction : { type: 'by', column, reduction };

/** A grid's rows are its cells, and a graph's its nodes. */
export function rowsOf(item: CheckedInput, op: string, context: HostContext): Rows {
  const table = tableIn(item);
  if (!table)
    throw new PixelfoldError('invalid-input', `${op}: needs a table, but gets ${INPUT_NAMES[item.kind]}.`);
  checkRows(table, op);
  return new Rows(table, context.filters, op, context);
}

function tableIn(item: CheckedInput): Table | undefined {
  if (item.kind === 'grid' || item.kind === 'grids') return cellTable(namedLayers(item), item.key);
  if (item.kind === 'graph') return item.nodes;
  return item.kind === 'table' ? item : undefined;
}

/** Runs some work on each item of a list, or on the only one. */
function forEachItem<Step>(
  work: (item: CheckedInput, step: Step, context: HostContext) => unknown,
): HostCode<Step> {
  return async (step, context) => {
    const results: unknown[] = [];
    for (const [i, item] of [context.input].flat().entries()) {
      const once: Once = (what, make) => context.once([i, what], make);
      results.push(await work(item, step, { ...context, once }));
    }
    return Array.isArray(context.input) ? results : results[0];
  };
}

/** The code of a step that reads the rows of each item. */
export const onRows = <Step extends { op: string }>(
  work: (rows: Rows, step: Step, context: HostContext) => unknown,
): HostCode<Step> =>
  forEachItem((item, step, context) => work(rowsOf(item, step.op, context), step, context));

/** The code of a step that reads each item as a field. After a filter, that is a table of the cells that are left. */
export const onField = <Step>(work: (field: CheckedInput, step: Step) => unknown): HostCode<Step> =>
  forEachItem(async (item, step, context) => {
    const field = context.filters.length > 0 ? await rowsOf(item, 'filter', context).toTable() : item;
    return work(field, step);
  });
