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

/** What the engine does for a step. No reduction here is a summary. */
export interface Services {
  signal?: AbortSignal;
  select(table: Table, selections: CheckedSelection[]): Promise<RowSet>;
  aggregateBins(
    table: Table,
    selections: CheckedSelection[],
    rule: BinRule & { op: string; agg: Reduction },
  ): Promise<{ grid: Grid }>;
  points(
    table: Table,
    selections: CheckedSelection[],
    step: { x: string; y: string; agg: Reduction },
    view: View,
  ): Promise<Grid>;
}

/** Keeps what a step has worked out that no view changes. */
export type Once = <T>(what: unknown, make: () => Promise<T>) => Promise<T>;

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
  readonly #services: Services;

  constructor(table: Table, selections: CheckedSelection[], op: string, services: Services) {
    this.table = table;
    this.op = op;
    this.#selections = selections;
    this.#services = services;
  }

  get isWhole(): boolean {
    return this.#selections.length === 0;
  }

  where(...more: CheckedSelection[]): Rows {
    return new Rows(this.table, [...this.#selections, ...more], this.op, this.#services);
  }

  /** The same rows of a table that has more columns. */
  in(wider: Table): Rows {
    return new Rows(wider, this.#selections, this.op, this.#services);
  }

  /** All the rows of another table. */
  of(other: Table): Rows {
    return new Rows(other, [], this.op, this.#services);
  }

  /** Of every row of the table. */
  values(name: string): Floats {
    return this.table.numbers(name, this.op).values;
  }

  /** Fails unless these columns hold numbers or times. */
  check(...names: (string | undefined)[]): void {
    for (const name of names) if (name !== undefined) this.table.numbers(name, this.op);
  }

  isTime(name: string): boolean {
    return this.table.column(name, this.op).type === 'time';
  }

  labels(name: string): Category[] {
    return groupRows(this.table, { type: 'by', column: name }, this.op).labels;
  }

  select(): Promise<RowSet> {
    return this.#services.select(this.table, this.#selections);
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
    return (await this.#services.aggregateBins(this.table, this.#selections, { ...rule, agg, op: this.op }))
      .grid;
  }

  points(x: string, y: string, view: View, reduction: Reduction, by?: string): Promise<Grid> {
    return this.#services.points(this.table, this.#selections, { x, y, agg: layered(reduction, by) }, view);
  }

  /** Runs long work without holding up the page, until the run is cancelled. */
  pace<T>(work: Generator<unknown, T>): Promise<T> {
    return paced(work, this.#services.signal);
  }

  loop(length: number, part: (from: number, to: number) => void, size?: number): Promise<void> {
    return this.pace(inSlices(0, length, part, size));
  }
}

const layered = (reduction: Reduction, column: string | undefined): Reduction =>
  column === undefined ? reduction : { type: 'by', column, reduction };
