// An open pyramid: its manifest, and the ways to its tiles, its labels and its rows.
import { columnsOfSelection, type CheckedSelection } from '../../core/selection.js';
import { ArrayColumn } from '../../core/table/array-column.js';
import type { Category } from '../../core/table/categories.js';
import type { Column } from '../../core/table/column.js';
import { NullableColumn, tableOf } from '../../core/table/computed.js';
import { matchingNames } from '../../core/table/names.js';
import type { RowSet } from '../../core/table/row-set.js';
import type { Table } from '../../core/table/table.js';
import { countBelow, remember } from '../../core/util.js';
import { namingFile, nameOf } from '../../io/source.js';
import type { Task } from '../source.js';
import { groupOf } from './aggregates.js';
import { openFolder } from './folder.js';
import { isSameGroup, parseManifest } from './format.js';
import type { Group, Manifest, PyramidColumn, Span } from './format.js';
import { POSITION, Rows } from './rows.js';
import { jsonItem, Store } from './store.js';
import { coverOf, joinSpans, type Cover, type Target } from './tree.js';

export class Reader {
  readonly manifest: Manifest;
  readonly store: Store;
  readonly rows: Rows;
  readonly #found = new Map<string, PyramidColumn>();

  static open(address: string | URL, cacheBytes: number, signal?: AbortSignal): Promise<Reader> {
    const context = `pyramid: cannot read ${nameOf(address)}`;
    return openFolder(address, signal)
      .then((folder) => new Reader(parseManifest(folder.manifest), new Store(folder, cacheBytes)))
      .catch(namingFile(context, 'load-failed', signal));
  }

  constructor(manifest: Manifest, store: Store) {
    this.manifest = manifest;
    this.store = store;
    this.rows = new Rows(manifest, store);
  }

  /** The column that a checked name means. */
  readonly find = (name: string): PyramidColumn =>
    remember(this.#found, name, () => {
      const names = this.manifest.columns.map((column) => column.name);
      return this.manifest.columns[names.indexOf(matchingNames(name, names)[0])];
    });

  /** The tiles and the rows that some selections may keep. */
  cover(selections: CheckedSelection[], target?: Target, signal?: AbortSignal): Promise<Cover> {
    return coverOf(this.manifest, this.store, selections, (name) => this.find(name).name, target, signal);
  }

  /** Undefined if they are not stored. */
  async labels(by: Group, signal?: AbortSignal): Promise<Category[] | undefined> {
    const own = groupOf(by, this.find);
    const stored = this.manifest.labels.find((each) => isSameGroup(each.by, own));
    if (!stored) return undefined;
    const [labels] = await this.store.read([jsonItem<Category[]>(stored.list)], signal);
    // JSON has no infinities, so they are stored as text.
    if (this.find(by.column).type === 'text') return labels;
    return labels.map((label) => (label === 'Infinity' || label === '-Infinity' ? Number(label) : label));
  }

  /** The rows of a table that a task's filters keep. Undefined if it has no filters. */
  async select(table: Table, task: Task): Promise<RowSet | undefined> {
    if (task.filters.length === 0) return undefined;
    return task.select(table, task.filters).finally(() => task.release(table));
  }

  /** Some columns of some rows, a batch at a time, and which of those rows the filters keep. */
  async *scan(spans: Span[], names: string[], task: Task): AsyncGenerator<{ table: Table; kept?: RowSet }> {
    const { rowColumn } = this.manifest;
    const filters = task.filters.map((filter) => byRowColumn(filter, rowColumn));
    const all = [...names, ...filters.flatMap(columnsOfSelection)].map((name) =>
      name === rowColumn || name === POSITION ? name : this.find(name).name,
    );
    for await (const table of this.rows.read(
      spans,
      all.length > 0 ? [...new Set(all)] : [POSITION],
      task.signal,
    ))
      yield { table, kept: await this.select(table, { ...task, filters }) };
  }

  /** The positions of the first `limit` rows, in the input's order, that the filters keep. */
  async positionsIn(spans: Span[], limit: number, task: Task): Promise<number[]> {
    const { rowColumn } = this.manifest;
    let found: { row: number; position: number }[] = [];
    let lastWanted = Infinity;
    const trim = (): void => {
      found = found.sort((a, b) => a.row - b.row).slice(0, limit);
      lastWanted = found[limit - 1]?.row ?? Infinity;
    };
    for await (const { table, kept } of this.scan(spans, [rowColumn, POSITION], task)) {
      const [rows, positions] = [rowColumn, POSITION].map((name) => table.numbers(name, task.op).values);
      for (let i = 0; i < table.length; i++) {
        if (rows[i] > lastWanted || (kept && !kept.has(i))) continue;
        if (found.push({ row: rows[i], position: positions[i] }) > 2 * limit) trim();
      }
    }
    trim();
    return found.map(({ position }) => position);
  }

  /** Whole rows, in the order given, and their numbers in the input. */
  async rowsAt(positions: number[], signal?: AbortSignal): Promise<{ table: Table; numbers: number[] }> {
    const { columns, rowColumn } = this.manifest;
    const names = [...columns.map(({ name }) => name), rowColumn];
    // Times go by their floats, since a Date would drop what is below a millisecond.
    const isTime = [...columns.map(({ type }) => type === 'time'), false];
    const inCurveOrder = names.map((): unknown[] => []);
    const spans = joinSpans(positions.map((position) => [position, position + 1]));
    for await (const table of this.rows.read(spans, names, signal)) {
      for (const [i, name] of names.entries()) {
        const column = table.column(name, 'pyramid');
        for (let row = 0; row < table.length; row++)
          inCurveOrder[i].push(isTime[i] ? column.numbers.values[row] : column.at(row));
      }
    }
    const sorted = Float64Array.from(positions).sort();
    const places = positions.map((position) => countBelow(sorted.length, (i) => sorted[i], position));
    const values = inCurveOrder.map((all) => places.map((place) => all[place]));
    const columnOf = (column: PyramidColumn, i: number): [string, Column] => [
      column.name,
      isTime[i]
        ? new NullableColumn(Float64Array.from(values[i] as number[]), column)
        : new ArrayColumn(values[i], column.type),
    ];
    return { table: tableOf(columns.map(columnOf)), numbers: values[columns.length] as number[] };
  }
}

/** A selection of rows by their numbers is here one of the column that holds those. */
export function byRowColumn(selection: CheckedSelection, rowColumn: string): CheckedSelection {
  const { rows, values, and, or, not } = selection;
  const within = (each: CheckedSelection): CheckedSelection => byRowColumn(each, rowColumn);
  return {
    ...selection,
    rows: undefined,
    values: rows ? { ...values, [rowColumn]: rows } : values,
    and: and?.map(within),
    or: or?.map(within),
    not: not && within(not),
  };
}
