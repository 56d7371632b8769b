// The first stage of a pipeline whose input is a data source: the source reduces its rows, and the engine gets pixels.
import { binningsOf } from '../core/binning.js';
import { completeView } from '../core/dimensions.js';
import { checkSelection } from '../steps/table/filter/row-tests.js';
import { groupRows } from '../steps/reductions/grouping.js';
import { sourceGlyph } from '../steps/glyphs/layouts/shapes.js';
import { whenKnown } from '../core/not-yet.js';
import { RowSet } from '../core/table/row-set.js';
import type { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import { PixelfoldError } from '../core/errors.js';
import type { Reduction } from '../steps/reductions/reductions.js';
import type { CheckedSelection } from '../core/selection.js';
import type { CheckedStep, GlyphOp, Step } from '../steps/registry.js';
import type { Grid, Grids } from '../core/values.js';
import { checkView, type FullView } from '../core/view.js';
import { reduceCanvases } from '../sources/grids.js';
import { axisKey, sizeOfKey, type Key } from '../sources/keys.js';
import { MAX_FETCHED, type Drawing, type RowSource, type Task } from '../sources/source.js';
import type { Engine } from './engine.js';
import type { SourceOrigin } from './graph.js';
import type { Listing, BinnedAggregate, BinRequest } from './queries.js';

const MAX_LISTED = 1000;

export function taskFor(
  engine: Engine,
  source: RowSource,
  op: string,
  given: CheckedSelection[],
  options: TaskOptions = {},
): Task {
  const filters = given.map(({ op: _, ...selection }: CheckedSelection & { op?: string }) => selection);
  for (const filter of filters) checkSelection(source.table, filter);
  const { signal } = options;
  return {
    ...options,
    op,
    filters,
    select: (part, selections) => engine.select(part, selections, { signal }),
    draw: (part, steps, view) =>
      engine.run(part as never, steps as Step[], view, { signal }) as Promise<Grid>,
    release: (part) => engine.release(part as never),
  };
}

/** Plain points are binned by the source itself. Any other glyph it has the backend draw, if it can at all. */
export function drawingOf(
  source: RowSource,
  step: CheckedStep<GlyphOp>,
  view: FullView,
): { keys: Key[]; drawing?: Drawing } {
  const { x, y } =
    step.op === 'points' && step.geometry === undefined ? step : { x: undefined, y: undefined };
  const [across, up] = binningsOf(view);
  const keys = [axisKey(y ?? '', up), axisKey(x ?? '', across)];
  for (const name of [x, y]) if (name !== undefined) source.table.numbers(name, step.op);
  return x !== undefined && y !== undefined ? { keys } : { keys, drawing: { step, view } };
}

export async function drawSource(
  engine: Engine,
  source: RowSource,
  filters: CheckedSelection[],
  step: CheckedStep<GlyphOp>,
  given: unknown,
  options: TaskOptions,
): Promise<{ pixels: Grid | Grids; origin: SourceOrigin }> {
  const task = taskFor(engine, source, step.op, filters, options);
  const view = completeView(checkView(given), [sourceGlyph(source.table, step).dimensions]);
  const { keys, drawing } = drawingOf(source, step, view);
  const agg: Reduction = step.agg ?? { type: 'count' };
  const [pixels] = await reduceCanvases(source, [{ keys, frame: view }], agg, task, drawing);
  const rowAt: SourceOrigin['rowAt'] = ({ column, row }, selector, signal) => {
    const upright = (place: number, size: number, [from, to]: number[]): number =>
      from > to ? size - 1 - place : place;
    const cell = [upright(row, view.height, view.yRange), upright(column, view.width, view.xRange)];
    return source.pick(keys, cell, selector, taskFor(engine, source, step.op, filters, { signal }), drawing);
  };
  return { pixels, origin: { source: source.table.key, view, agg, rowAt } };
}

export function tallySource(
  engine: Engine,
  source: RowSource,
  filters: CheckedSelection[],
  { op, agg, column, edges }: BinRequest,
  options: TaskOptions = {},
): Promise<BinnedAggregate> {
  return whenKnown(async () => {
    const task = taskFor(engine, source, op, filters, options);
    const by = { type: 'by', column } as const;
    if (edges) source.table.numbers(column, op);
    const labels = edges ? undefined : groupRows(source.table, by, op).labels;
    const key: Key = labels ? { by, labels } : { column, edges: Float64Array.from(edges ?? []) };
    const width = sizeOfKey(key);
    const [grid] = await reduceCanvases(
      source,
      [{ keys: [key], frame: { width, height: 1, xRange: [0, width], yRange: [0, 1] } }],
      agg,
      task,
    );
    return { grid: grid as Grid, labels };
  }, options.signal);
}

export async function countRows(
  engine: Engine,
  source: RowSource,
  filters: CheckedSelection[],
  options: TaskOptions,
): Promise<number> {
  const [[count]] = await source.reduce(
    [{ keys: [], reduction: { type: 'count' } }],
    taskFor(engine, source, 'when', filters, options),
  );
  return count;
}

/** For the steps that need the rows themselves. */
export async function fetchRows(
  engine: Engine,
  source: RowSource,
  op: string,
  filters: CheckedSelection[],
  options: TaskOptions,
): Promise<Table> {
  if ((await countRows(engine, source, filters, options)) > MAX_FETCHED) {
    const limit = MAX_FETCHED.toLocaleString('en');
    throw new PixelfoldError(
      'too-large',
      `${op}: needs the rows themselves, and a data source gives ${limit} at most. Filter them first.`,
    );
  }
  return source.fetch(MAX_FETCHED, taskFor(engine, source, op, filters, options));
}

export async function listSource(
  engine: Engine,
  source: RowSource,
  filters: CheckedSelection[],
  options: TaskOptions = {},
): Promise<Listing> {
  const count = await whenKnown(() => countRows(engine, source, filters, options), options.signal);
  const table = await source.fetch(MAX_LISTED, taskFor(engine, source, 'filter', filters, options));
  return { table, set: new RowSet(table.length), count };
}

/** Whether a step asks nothing of rows but tallies, which a source can answer. */
export function onlyTallies(step: CheckedStep): boolean {
  if (step.op === 'histogram') return typeof step.bins !== 'string';
  return step.op === 'groupBy' ? step.by.length === 1 : ['pivot', 'resample', 'when'].includes(step.op);
}
