// What axes and colours span in a plot with `refit`: only the rows that a layer's filters keep.
import { boundsOf } from '../../../core/dimensions.js';
import { checkInput } from '../../../core/input.js';
import type { Range } from '../../../core/options/types.js';
import { subset } from '../../../core/table/computed.js';
import type { Table } from '../../../core/table/table.js';
import { histogram } from '../../../steps/table/histogram.js';
import { AXES, type AxisContent, type Layer } from '../../contracts.js';
import { sharedEngine } from '../../data/engine.js';
import { contentAlong } from '../layer-axis.js';
import { RowSubset } from './row-subset.js';
import type { PrepareTask } from './tasks.js';

/** The rows of a table in memory that some filters keep. A column is copied only when it is read. */
export async function keptRows(table: Table, { filters }: PrepareTask<unknown>): Promise<Table> {
  const kept = await (await sharedEngine()).select(table, filters);
  return subset(table, await kept.slice());
}

/** The range of a column in some rows, wherever they lie. One value alone is widened. With `log`, of those above 0. */
export async function rangeIn(
  rows: RowSubset,
  column: string,
  log: boolean,
  signal: AbortSignal,
): Promise<Range> {
  const step = histogram({ column, bins: 1, log, follow: 'none' });
  const bin = await rows.evaluate<Table>(`range ${column} ${log}`, step, undefined, signal);
  const [low, high] = ['start', 'end'].map((name) => bin.numbers(name, step.op).values[0]);
  return [low, high];
}

/** The range of a column in the rows that a task's filters keep. */
export async function keptExtent(
  { input, filters, signal }: PrepareTask<unknown>,
  column: string,
): Promise<{ min: number; max: number }> {
  const [min, max] = await rangeIn(new RowSubset(input, filters), column, false, signal);
  return { min, max };
}

/** An axis that spans only those rows of a column. They may lie in a data source. */
export function refitted(
  content: AxisContent,
  { input, filters }: PrepareTask<unknown>,
  column = content.column,
): AxisContent {
  if (column === undefined || content.categories) return content;
  const rows = new RowSubset(input, filters);
  return {
    ...content,
    bounds: async (scale, signal) => [boundsOf(...(await rangeIn(rows, column, scale === 'log', signal)))],
  };
}

/** The axes of the shapes that some `steps` make of those rows. */
export async function refittedAxes(
  axes: Layer['contents'],
  task: PrepareTask<unknown>,
  steps: unknown[],
): Promise<Layer['contents']> {
  const { x, y } = axes;
  const { signal } = task;
  const input = checkInput(task.input);
  if (!x || !y || Array.isArray(input) || input.kind !== 'table') return axes;
  if (input.source) return { x: refitted(x, task), y: refitted(y, task) };
  const plan = await (await sharedEngine()).compile(await keptRows(input, task), steps, { signal });
  const { parts } = await plan.outline({ signal });
  const [across, up] = AXES.map((axis) => contentAlong(parts.map(({ dimensions }) => dimensions[axis])));
  return {
    x: x.categories ? x : { ...x, bounds: across.bounds },
    y: y.categories ? y : { ...y, bounds: up.bounds },
  };
}
