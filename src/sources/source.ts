import type { Categories, Category } from '../core/table/categories.js';
import { Column, type ColumnType, type Meaning } from '../core/table/column.js';
import { Numbers, type Extent } from '../core/table/numbers.js';
import type { RowSet } from '../core/table/row-set.js';
import { Table, type Row } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import { idOf } from '../core/util.js';
import { PixelfoldError, quote } from '../core/errors.js';
import { DataSource } from '../core/data-source.js';
import type { Selector } from '../steps/reductions/reductions.js';
import type { CheckedSelection } from '../core/selection.js';
import { checkSelection } from '../steps/table/filter/row-tests.js';
import type { GlyphStep } from '../steps/traits.js';
import type { Grid } from '../core/values.js';
import type { FullView } from '../core/view.js';
import { Answers } from './answers.js';
import type { GroupKey, Key, Request } from './keys.js';

/** The most rows that are fetched for steps that cannot work where the rows are. */
export const MAX_FETCHED = 5_000_000;

/** One run: its filters, and what its engine does for a source with a part of the rows. */
export interface Task extends TaskOptions {
  op: string;
  filters: CheckedSelection[];
  select(part: Table, filters: CheckedSelection[]): Promise<RowSet>;
  draw(part: Table, filters: CheckedSelection[], step: GlyphStep, view: FullView): Promise<Grid>;
  release(part: Table): Promise<void>;
}

/** With `positive`, `minPositive` must be there. Otherwise it may be left out, where it would take a scan. */
export type Bounds = Pick<Extent, 'min' | 'max' | 'integers'> & { minPositive?: number };

/** A glyph other than points, in one view. The request's keys are its rows, its columns and perhaps a `by`. */
export interface Drawing {
  step: GlyphStep;
  view: FullView;
}

/** `index` is -1 where rows have no numbers. */
export interface FoundRow {
  index: number;
  row: Row;
}

export abstract class RowSource extends DataSource {
  readonly columns: DataSource['columns'];
  readonly table: Table;
  readonly #answers = new Answers();

  constructor(columns: DataSource['columns']) {
    super();
    this.columns = columns;
    const types = new Map(columns.map(({ name, type }) => [name, type]));
    const open = (name: string): Column => new StandIn(this, name, types.get(name) as ColumnType);
    this.table = new Table(`source #${idOf(this)}`, [...types.keys()], 0, open);
    this.table.source = this;
  }

  /** What a column's values mean, if the source knows. */
  meaningOf(_name: string): Meaning {
    return {};
  }

  async labels(
    { column, bins, modulo, offset }: Omit<GroupKey['by'], 'type'>,
    signal?: AbortSignal,
  ): Promise<Category[]> {
    if (bins) return [...Array(bins.count).keys(), null];
    const by = { type: 'by', column: this.table.resolve(column) ?? column, modulo, offset } as const;
    return this.#answers.get(JSON.stringify(by), (own) => this.readLabels(by, own), signal);
  }

  async extent(column: string, positive: boolean, signal?: AbortSignal): Promise<Required<Bounds>> {
    const name = this.table.resolve(column) ?? column;
    const read = (withPositive: boolean): Promise<Bounds> =>
      this.#answers.get(
        JSON.stringify([name, withPositive]),
        (own) => this.readBounds(name, withPositive, own),
        signal,
      );
    const known = await read(false);
    const { minPositive = Infinity } = positive && known.minPositive === undefined ? await read(true) : known;
    return { ...known, minPositive };
  }

  /** Fails as the engine would if a filter names a column that is absent, or of the wrong type. */
  checked(task: Task): Task {
    for (const filter of task.filters) checkSelection(this.table, filter);
    return task;
  }

  /** For each request, its cells. */
  abstract reduce(requests: Request[], task: Task, drawing?: Drawing): Promise<Grid['data'][]>;
  /** The selected rows in order, with all columns. It may stop after the first `limit`. */
  abstract fetch(limit: number, task: Task): Promise<Table>;
  /** The row that a selector picks in one cell of some keys. */
  abstract pick(
    keys: Key[],
    cell: number[],
    selector: Selector,
    task: Task,
    drawing?: Drawing,
  ): Promise<FoundRow | undefined>;
  /** For a source that draws lines: whichever end of a row's segment is nearer to a pixel. */
  nearerEnd?(
    start: FoundRow,
    pixel: { column: number; row: number },
    task: Task,
    drawing: Drawing,
  ): Promise<FoundRow>;
  /** Tells this data from other data, wherever its files may lie. */
  abstract identify(signal?: AbortSignal): Promise<string>;

  /** In the engine's order. It may stop once there are too many. */
  protected abstract readLabels(by: GroupKey['by'], signal: AbortSignal): Promise<Category[]>;
  protected abstract readBounds(name: string, positive: boolean, signal: AbortSignal): Promise<Bounds>;
}

export const onlyPoints = (op: string): PixelfoldError =>
  new PixelfoldError(
    'invalid-step',
    `${op}: a database reduces only points with x and y. Put a step such as resample() before it, or load some rows with filter().`,
  );

/** A column that knows only its type, so that steps can be checked against it. */
class StandIn extends Column {
  readonly type: ColumnType;
  readonly length = 0;
  readonly #source: RowSource;
  readonly #name: string;

  constructor(source: RowSource, name: string, type: ColumnType) {
    super();
    this.#source = source;
    this.#name = name;
    this.type = type;
  }

  override get meaning(): Meaning {
    return this.#source.meaningOf(this.#name);
  }

  at(): never {
    return this.readFloats();
  }

  protected readFloats(): never {
    const problem = `Column ${quote(this.#name)} is in a data source, and this needs its values in memory. Load some rows with filter().`;
    throw new PixelfoldError('invalid-input', problem);
  }

  protected override readNumbers(): Numbers {
    return Object.defineProperties(new Numbers(new Float32Array()), {
      values: { get: () => this.readFloats() },
      extent: { get: () => this.readFloats() },
    });
  }

  protected override readCategories(): Categories {
    return this.readFloats();
  }
}
