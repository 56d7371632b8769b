// Questions about a table's rows, asked outside a pipeline or by one of its steps. The backend answers for rows in
// memory, and a data source for its own.
import { namingLackOfMemory } from '../core/errors.js';
import { checkRows } from '../core/limits.js';
import { loadOnce, loadPart } from '../core/on-demand.js';
import { columnsOfSelection, type CheckedSelection } from '../core/selection.js';
import type { Category } from '../core/table/categories.js';
import { RowSet } from '../core/table/row-set.js';
import type { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import type { Grid } from '../core/values.js';
import { checkView, type FullView, type View } from '../core/view.js';
import type { RowSource, Task } from '../sources/source.js';
import { markChecked } from '../steps/definition.js';
import { binsGlyph, type BinRule } from '../steps/glyphs/layouts/bins.js';
import { points } from '../steps/glyphs/points.js';
import type { Reduction } from '../steps/reductions/reductions.js';
import type { GlyphStep } from '../steps/traits.js';
import { glyphNodes } from './backend-nodes.js';
import { maskOf } from './row-masks.js';
import type { Node } from './graph.js';
import type { Runner } from './runner.js';
import { selectRows } from './select-rows.js';
import { aggregate } from '../steps/glyphs/aggregate.js';

export { selectRows };

/** How many of a data source's rows are fetched for a table to show. */
const MAX_LISTED = 1000;

const brushNodes = (): Promise<typeof import('./brush-nodes.js')> => import('./brush-nodes.js');

const sourceOf = (table: Table): RowSource | undefined => table.source as RowSource | undefined;

async function readGrid(runner: Runner, node: Node, options?: TaskOptions): Promise<Grid> {
  const [grid] = await runner.read([node], options);
  return grid as Grid;
}

export async function countRows(
  runner: Runner,
  table: Table,
  filters: CheckedSelection[],
  options?: TaskOptions,
): Promise<number> {
  const source = sourceOf(table);
  if (!source) return (await listRows(runner, table, filters, options)).count;
  const task = taskFor(runner, 'filter', filters, options);
  const [[count]] = await source.reduce([{ keys: [], reduction: { type: 'count' } }], source.checked(task));
  return count;
}

/** The selected rows to show, as a set among those of a table. `count` is greater than its size if they are only the first. */
export interface Listing {
  table: Table;
  set: Pick<RowSet, 'size' | 'slice'>;
  count: number;
}

export async function listRows(
  runner: Runner,
  table: Table,
  filters: CheckedSelection[],
  options?: TaskOptions,
): Promise<Listing> {
  const source = sourceOf(table);
  if (!source) {
    const set =
      (await runner.brushing?.list(table, filters, options)) ??
      (await selectRows(runner, table, filters, options));
    return { table, set, count: set.size };
  }
  const count = await countRows(runner, table, filters, options);
  const first = await source.fetch(MAX_LISTED, taskFor(runner, 'filter', filters, options));
  return { table: first, set: new RowSet(first.length), count };
}

/** `op` names the asker in errors. `agg` is no summary. */
export type BinRequest = BinRule & { op: string; agg: Reduction };

/** A grid of one row, with a pixel for each bin, or for each of `labels`. */
export interface BinnedAggregate {
  grid: Grid;
  labels?: Category[];
}

export async function aggregateBins(
  runner: Runner,
  table: Table,
  filters: CheckedSelection[],
  request: BinRequest,
  options?: TaskOptions,
): Promise<BinnedAggregate> {
  const { op, agg, ...rule } = request;
  const source = sourceOf(table);
  if (source) {
    const { reduceBins } = await loadPart(() => import('../sources/grids.js'));
    const task = source.checked(taskFor(runner, op, filters, options));
    const owner = table.column(table.names[0], op);
    return runner.once(owner, JSON.stringify([filters, request]), () => reduceBins(source, rule, agg, task));
  }
  checkRows(table, op);
  const glyph = namingLackOfMemory(() => binsGlyph(table, rule, op));
  const { width, labels } = glyph;
  const view: FullView = {
    width,
    height: 1,
    xRange: [0, width],
    yRange: [0, 1],
    xScale: 'linear',
    yScale: 'linear',
  };
  const binned = { op, glyph, agg, view };
  const brushed = await runner.brushing?.read(binned, filters, JSON.stringify([rule, agg]), options);
  if (brushed) return { grid: brushed, labels };
  const mask = await maskOf(table, table.key, filters);
  const node: Node = {
    key: JSON.stringify([table.key, rule, agg, mask?.key]),
    sources: [table.key],
    inputs: mask ? [mask] : [],
    make: (context, [kept]) => aggregate(context.batch, binned, context, kept),
  };
  return { grid: await readGrid(runner, node, options), labels };
}

export async function prepareBrush(runner: Runner, table: Table, selection: CheckedSelection): Promise<void> {
  const { BrushNodes } = await loadOnce(brushNodes);
  await table.decode(columnsOfSelection(selection));
  runner.throwIfDestroyed();
  await (runner.brushing ??= new BrushNodes(runner)).brushes.prepare(table, selection);
}

/** One glyph of rows in memory. Its reduction is no summary. */
async function readGlyph(
  runner: Runner,
  table: Table,
  filters: CheckedSelection[],
  step: GlyphStep,
  view: View,
  options?: TaskOptions,
): Promise<Grid> {
  const { nodes } = await glyphNodes({ runner, options }, [table], filters, step, checkView(view));
  return readGrid(runner, nodes[0], options);
}

export const readPoints = (
  runner: Runner,
  table: Table,
  filters: CheckedSelection[],
  step: { x: string; y: string; agg: Reduction },
  view: View,
  options?: TaskOptions,
): Promise<Grid> =>
  readGlyph(
    runner,
    table,
    filters,
    markChecked({ op: points.definition.op, ...step }, points.definition),
    view,
    options,
  );

/** What a data source gets for one question: its filters, and the backend's help with the parts that it reads. */
export function taskFor(
  runner: Runner,
  op: string,
  given: CheckedSelection[],
  options: TaskOptions = {},
): Task {
  const filters = given.map(({ op: _, ...selection }: CheckedSelection & { op?: string }) => selection);
  const { signal } = options;
  return {
    ...options,
    op,
    filters,
    select: (part, selections) => selectRows(runner, part, selections, { signal }),
    draw: (part, selections, step, view) => readGlyph(runner, part, selections, step, view, { signal }),
    release: (part) => runner.release([part]),
  };
}
