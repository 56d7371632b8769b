// Glyphs other than points. The backend draws each part, and its grids are merged.
import { innermost } from '../../steps/reductions/properties.js';
import { CountState } from '../../steps/reductions/states/count.js';
import type { AnyState } from '../../steps/reductions/states/index.js';
import type { SampleColumns } from '../../steps/reductions/states/state.js';
import { SumsState } from '../../steps/reductions/states/sums.js';
import type { Table } from '../../core/table/table.js';
import { PixelfoldError } from '../../core/errors.js';
import { ascending } from '../../core/options/types.js';
import type { Reduction, Selector } from '../../steps/reductions/reductions.js';
import { withOptions } from '../../steps/definition.js';
import { glyphDefinitionOf } from '../../steps/glyphs/plan-glyph.js';
import { isBinKey, labelFinder, sizeOfKey, type GroupKey, type Request } from '../keys.js';
import type { Drawing, Task } from '../source.js';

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

export async function mergeDrawn(
  state: AnyState,
  { keys, reduction }: Request,
  table: Table,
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
    const places = group && categories ? categories.map(labelFinder(group)) : [0];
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
