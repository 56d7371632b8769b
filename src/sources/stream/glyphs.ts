// Glyphs other than points. The backend draws each part, and its grids are merged.
import { innermost } from '../../steps/reductions/properties.js';
import { CountState } from '../../steps/reductions/states/count.js';
import type { AnyState } from '../../steps/reductions/states/index.js';
import type { SampleColumns } from '../../steps/reductions/states/state.js';
import { SumsState } from '../../steps/reductions/states/sums.js';
import { Column, type ColumnType } from '../../core/table/column.js';
import { tableOf } from '../../core/table/computed.js';
import type { Floats } from '../../core/table/numbers.js';
import type { Table } from '../../core/table/table.js';
import { PixelfoldError } from '../../core/errors.js';
import { ascending } from '../../core/options/types.js';
import type { Reduction, Selector } from '../../steps/reductions/reductions.js';
import type { CheckedSelection } from '../../core/selection.js';
import { withOptions } from '../../steps/definition.js';
import { glyphDefinitionOf } from '../../steps/glyphs/plan-glyph.js';
import { isBinKey, placesOf, sizeOfKey, type GroupKey, type Request } from '../keys.js';
import type { Drawing, Task } from '../source.js';
import type { RowGroup } from './files.js';

const COORDINATES = ['x', 'y', 'x0', 'x1', 'y0', 'y1', 'yStack', 'yError', 'geometry'];

/** A glyph without coordinates takes the table's geometry. */
export function columnsOfGlyph(step: Drawing['step'], table: Table): string[] {
  const names = COORDINATES.flatMap((option) => Reflect.get(step, option) ?? []).filter(
    (name) => typeof name === 'string',
  );
  return names.length > 0
    ? names
    : table.names.filter((name) => table.column(name, step.op).type === 'other');
}

/** Whether a row's shape reaches to the next row, which may be in the next part. It refuses what cannot be merged. */
export function runsDownColumns(step: Drawing['step'], table: Table): boolean {
  const refuse = (what: string, cure: string): never => {
    throw new PixelfoldError('invalid-step', `${step.op}: ${what} cannot be drawn a part at a time. ${cure}`);
  };
  const definition = glyphDefinitionOf(step);
  if (definition.takes !== 'table') refuse('a mesh', 'Load it whole.');
  if (step.lineWidth) refuse('antialiased lines', 'Use lineWidth: 0.');
  if (!definition.joinsRows) return false;
  if (step.group !== undefined)
    refuse('lines with a group', 'Put a row without coordinates between two lines.');
  const [{ x, y }] = definition.corners(step);
  const hasSharedValues = [x, y].some((each) => Array.isArray(each) && typeof each[0] !== 'string');
  return (
    step.axis !== 1 &&
    !hasSharedValues &&
    columnsOfGlyph(step, table).every((name) => table.column(name, step.op).type !== 'other')
  );
}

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

/**
 * Gives each part the last two rows before it. The later starts the segment that joins the parts. The earlier is
 * filtered out, and is there so that the line does not seem to start anew, which would draw a pixel twice.
 */
export class Joiner {
  #tails?: Map<string, Tail>;

  join(part: RowGroup): { part: RowGroup; filters: CheckedSelection[] } {
    const columns = part.table.names.map((name): [string, Column] => {
      const own = part.table.column(name, 'input');
      const tail = this.#tails?.get(name.toLowerCase());
      return [name, tail ? new Prefixed(tail, own) : own];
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
    const added = table.length - part.length;
    return {
      part: { ...part, table, start: part.start - added, length: table.length },
      filters: added > 1 ? [{ not: { rows: [0] } }] : [],
    };
  }
}

export async function mergeDrawn(
  state: AnyState,
  { keys, reduction }: Request,
  { table }: RowGroup,
  columns: SampleColumns,
  { step, view }: Drawing,
  task: Task,
): Promise<void> {
  const group = keys.find((key): key is GroupKey => !isBinKey(key));
  const layers = group ? sizeOfKey(group) : 1;
  const upright = { ...view, xRange: ascending(view.xRange), yRange: ascending(view.yRange) };
  /** The part's own grid, and for each of its values the cell of the whole. */
  const draw = async (inner: Reduction): Promise<{ data: ArrayLike<number>; cellOf(i: number): number }> => {
    const agg = group ? { ...group.by, reduction: inner } : inner;
    const { data, depth, categories } = await task.draw(
      table,
      task.filters,
      withOptions(step, { agg }),
      upright,
    );
    const places = group && categories ? categories.map(placesOf(group)) : [0];
    return {
      data,
      cellOf: (i) =>
        Math.floor(i / depth) * layers + places[Math.floor(((i % depth) * places.length) / depth)],
    };
  };

  const { column } = innermost(reduction);
  if (state instanceof CountState) {
    const { data: counts, cellOf } = await draw({ type: 'count', column });
    for (let i = 0; i < counts.length; i++) if (counts[i] > 0) state.add(cellOf(i), counts[i]);
    return;
  }
  if (state instanceof SumsState && column !== undefined) {
    const { data: counts, cellOf } = await draw({ type: 'count', column });
    const { data: sums } = await draw({ type: 'sum', column });
    const variances = state.measure.squares ? (await draw({ type: 'variance', column })).data : [];
    for (let i = 0; i < counts.length; i++)
      if (counts[i] > 0) state.add(cellOf(i), counts[i], sums[i], counts[i] * (variances[i] ?? 0));
    return;
  }
  // A part's best rows for a cell are the only ones that can be among the best of all.
  const { data, cellOf } = await draw({
    type: 'where',
    selector: innermost(reduction) as Selector,
  });
  const picked: number[] = [];
  for (let i = 0; i < data.length; i++) if (data[i] >= 0) picked.push(i);
  picked.sort((a, b) => data[a] - data[b]);
  state.fold(
    {
      cells: Int32Array.from(picked, cellOf),
      rows: Uint32Array.from(picked, (i) => data[i]),
      count: picked.length,
    },
    columns,
  );
}
