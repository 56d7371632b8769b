// Lines that run down a column cross from one row group into the next.
import type { CheckedSelection } from '../../core/selection.js';
import { Column, type ColumnType } from '../../core/table/column.js';
import { PlainColumn, subset, tableOf, withColumns } from '../../core/table/computed.js';
import type { Floats } from '../../core/table/numbers.js';
import type { Table } from '../../core/table/table.js';
import type { Task } from '../source.js';
import type { RowGroup } from './files.js';
import { selectionOfRows } from './pruning.js';

/** No file gives columns these names. */
const ROW = '\0row';
const SELECTED = '\0selected';

/** A few values, and then a column. */
class Prefixed extends Column {
  readonly type: ColumnType;
  readonly length: number;
  readonly #head: Tail;
  readonly #rest: Column;

  constructor(head: Tail, rest: Column) {
    super();
    this.type = rest.type;
    this.length = head.values.length + rest.length;
    this.#head = head;
    this.#rest = rest;
  }

  at(row: number): unknown {
    const { values } = this.#head;
    return row < values.length ? values[row] : this.#rest.at(row - values.length);
  }

  protected readFloats(): Floats {
    const floats = new Float64Array(this.length);
    floats.set(this.#head.numbers);
    floats.set(this.#rest.numbers.values, this.#head.values.length);
    return floats;
  }
}

/** The last values of a column in the parts so far. */
interface Tail {
  values: unknown[];
  numbers: number[];
}

/** A row group as it is to be drawn. */
export interface Joined {
  table: Table;
  filters: CheckedSelection[];
  /** Each row's number in the files. */
  rowNumbers: ArrayLike<number>;
}

/**
 * Gives each row group the last two rows before it. The later starts the segment that joins the groups. The earlier is
 * not drawn, and is there so that the line does not seem to start anew, which would draw a pixel twice.
 */
export class Joiner {
  #tails?: Map<string, Tail>;

  /** The task's filters are applied first, since a line joins the rows that they keep. */
  async join(group: RowGroup, task: Task): Promise<Joined> {
    const own = await keptRows(group, task);
    const columns = own.names.map((name): [string, Column] => {
      const column = own.column(name, 'input');
      const tail = this.#tails?.get(name.toLowerCase());
      return [name, tail ? new Prefixed(tail, column) : column];
    });
    const table = tableOf(columns);
    const last = [table.length - 2, table.length - 1].filter((row) => row >= 0);
    this.#tails = new Map(
      columns.map(([name, column]) => [
        name.toLowerCase(),
        {
          values: last.map((row) => column.at(row)),
          numbers: column.type === 'text' ? [] : last.map((row) => column.numbers.values[row]),
        },
      ]),
    );
    const filters: CheckedSelection[] = [];
    if (table.length - own.length > 1) filters.push({ not: { rows: [0] }, breaksLines: true });
    if (table.names.includes(SELECTED)) filters.push({ values: { [SELECTED]: [1] }, breaksLines: true });
    return { table, filters, rowNumbers: table.numbers(ROW, 'input').values };
  }
}

/** With a column of their numbers and, if a link's selection is among the filters, one that says which it has. */
async function keptRows({ table, start, length }: RowGroup, task: Task): Promise<Table> {
  const filters = task.filters.map((filter) => selectionOfRows(filter, start, length));
  const linked = filters.filter(({ breaksLines }) => breaksLines);
  const others = filters.filter(({ breaksLines }) => !breaksLines);
  const added: Record<string, Column> = {
    [ROW]: new PlainColumn(new Float64Array(length).map((_, row) => start + row)),
  };
  if (filters.length === 0) return withColumns(table, added);
  try {
    if (linked.length > 0) {
      const selected = await task.select(table, linked);
      added[SELECTED] = new PlainColumn(new Float32Array(length).map((_, row) => Number(selected.has(row))));
    }
    return subset(withColumns(table, added), (await task.select(table, others)).slice());
  } finally {
    await task.release(table);
  }
}
