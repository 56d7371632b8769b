// Reductions of a source, as the grids that the engine would give.
import { depthOf } from '../steps/reductions/measure.js';
import { checkColumns, partsOf } from '../steps/reductions/plan.js';
import { measureOf } from '../steps/reductions/properties.js';
import { MIX_DEPTH } from '../steps/reductions/states/mix.js';
import { binningsOf } from '../core/binning.js';
import type { Category } from '../core/table/categories.js';
import type { FullView } from '../core/view.js';
import { labelsOf } from '../steps/column-facts.js';
import type { BinRule } from '../steps/glyphs/layouts/bins.js';
import { points } from '../steps/glyphs/points.js';
import { isStep, type GlyphStep } from '../steps/traits.js';
import type { Frame } from '../core/input.js';
import type { PlainReduction, Reduction } from '../steps/reductions/reductions.js';
import { checkSize, frameOf } from '../core/stored.js';
import type { Grid, Grids } from '../core/values.js';
import { axisKey, cellsOf, isBinKey, sizeOfKey, type GroupKey, type Key, type Request } from './keys.js';
import type { Drawing, RowSource, Task } from './source.js';

const MAX_BYTES = 2 ** 30;

/** Pixels to fill: their keys, rows first, and their frame. */
export interface Canvas {
  keys: Key[];
  frame: Frame;
}

/** Reverses the rows or the columns of a frame whose range descends. */
function mirrored(data: Grid['data'], { width, height, xRange, yRange }: Frame): Grid['data'] {
  const [flipsX, flipsY] = [xRange, yRange].map(([from, to]) => from > to);
  if (!flipsX && !flipsY) return data;
  const [copy, depth] = [data.slice(), data.length / (width * height)];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [column, row] = [pixel % width, Math.floor(pixel / width)];
    const from = (flipsY ? height - 1 - row : row) * width + (flipsX ? width - 1 - column : column);
    for (let layer = 0; layer < depth; layer++) copy[pixel * depth + layer] = data[from * depth + layer];
  }
  return copy;
}

const columnsOfPoints = (step: GlyphStep): { x?: string; y?: string } =>
  isStep(step, points) && step.geometry === undefined ? step : {};

/** Whether a source can add up the colours of a step's categories. It does so only for what it bins itself. */
export function canMix(step: GlyphStep): boolean {
  const { x, y } = columnsOfPoints(step);
  return x !== undefined && y !== undefined;
}

/** All at once, so that files are read once for them. */
export async function reduceCanvases(
  source: RowSource,
  canvases: Canvas[],
  agg: Reduction,
  task: Task,
  drawing?: Drawing,
): Promise<(Grid | Grids)[]> {
  const named = partsOf(agg);
  const parts = await Promise.all(
    Object.values(named ?? { agg }).map(async (part) => {
      const reduction = (part.type === 'by' ? (part.reduction ?? { type: 'count' }) : part) as PlainReduction;
      checkColumns(source.table, reduction, task.op);
      if (part.type !== 'by') return { reduction };
      const by = { ...part, reduction: undefined };
      const group: GroupKey = { by, labels: await labelsOf(source.table, by, task.op, task.signal) };
      return part.colors ? { reduction, mix: { group, colors: part.colors } } : { reduction, group };
    }),
  );
  const requests = canvases.flatMap(({ keys, frame }) => {
    const shared = new Map<string | undefined, Key[]>();
    return parts.map(({ reduction, group, mix }): Request => {
      if (mix) {
        checkSize(task.op, { ...frame, depth: MIX_DEPTH, format: 'counts' }, MAX_BYTES);
        return { keys, reduction, mix };
      }
      const name = JSON.stringify(group?.by);
      shared.set(name, shared.get(name) ?? (group ? [...keys, group] : keys));
      checkSize(
        task.op,
        { ...frame, depth: cellsOf(group ? [group] : []) * depthOf(measureOf(reduction)), format: 'floats' },
        MAX_BYTES,
      );
      return { keys: shared.get(name) as Key[], reduction };
    });
  });
  const cells = await source.reduce(requests, task, drawing);
  return canvases.map(({ frame }, canvas) => {
    const grids = parts.map(({ group }, part): Grid => {
      const data = mirrored(cells[canvas * parts.length + part], frame);
      return {
        kind: 'grid',
        ...frameOf(frame),
        depth: data.length / (frame.width * frame.height),
        ...(group?.labels.length && { categories: [...group.labels] }),
        data,
        ...(data instanceof Int32Array && { noData: -1 }),
      };
    });
    return named
      ? { kind: 'grids', grids: Object.fromEntries(Object.keys(named).map((name, i) => [name, grids[i]])) }
      : grids[0];
  });
}

/** The layers of a `by` in one cell of the axes of some points. */
export async function reducePixel(
  source: RowSource,
  axes: Key[],
  cell: number[],
  agg: Reduction,
  task: Task,
): Promise<Grid> {
  const keys = axes.map((key, i) =>
    isBinKey(key) && key.axis ? axisKey(key.column, key.axis.binning, cell[i], 1) : key,
  );
  const frame: Frame = { width: 1, height: 1, xRange: [0, 1], yRange: [0, 1] };
  const layered = agg.type === 'by' ? { ...agg, colors: undefined } : agg;
  const [grid] = await reduceCanvases(source, [{ keys, frame }], layered, task);
  return grid as Grid;
}

/** Plain points are binned by the source itself. Any other glyph it has the backend draw, if it can at all. */
export function drawingOf(
  source: RowSource,
  step: GlyphStep,
  view: FullView,
): { keys: Key[]; drawing?: Drawing } {
  const { x, y } = columnsOfPoints(step);
  const [across, up] = binningsOf(view);
  const keys = [axisKey(y ?? '', up), axisKey(x ?? '', across)];
  for (const name of [x, y]) if (name !== undefined) source.table.numbers(name, step.op);
  return x !== undefined && y !== undefined ? { keys } : { keys, drawing: { step, view } };
}

/** A grid of one row, with a pixel for each bin or category. */
export async function reduceBins(
  source: RowSource,
  { column, edges }: BinRule,
  agg: Reduction,
  task: Task,
): Promise<{ grid: Grid; labels?: Category[] }> {
  const by = { type: 'by', column } as const;
  if (edges) source.table.numbers(column, task.op);
  const labels = edges ? undefined : await labelsOf(source.table, by, task.op, task.signal);
  const key: Key = labels ? { by, labels } : { column, edges: Float64Array.from(edges ?? []) };
  const width = sizeOfKey(key);
  const frame: Frame = { width, height: 1, xRange: [0, width], yRange: [0, 1] };
  const [grid] = await reduceCanvases(source, [{ keys: [key], frame }], agg, task);
  return { grid: grid as Grid, labels };
}
