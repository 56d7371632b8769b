// Reductions of a source, as the grids that the engine would give.
import { groupRows } from '../steps/reductions/grouping.js';
import { depthOf } from '../steps/reductions/measure.js';
import { checkColumns, partsOf } from '../steps/reductions/plan.js';
import { measureOf } from '../steps/reductions/properties.js';
import type { Frame } from '../core/input.js';
import type { PlainReduction, Reduction } from '../steps/reductions/reductions.js';
import { fitting, frameOf } from '../core/stored.js';
import type { Grid, Grids } from '../core/values.js';
import { cellsOf, type GroupKey, type Key, type Request } from './keys.js';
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

/** All at once, so that files are read once for them. */
export async function reduceCanvases(
  source: RowSource,
  canvases: Canvas[],
  agg: Reduction,
  task: Task,
  drawing?: Drawing,
): Promise<(Grid | Grids)[]> {
  const named = partsOf(agg);
  const parts = Object.values(named ?? { agg }).map((part) => {
    const reduction = (part.type === 'by' ? (part.reduction ?? { type: 'count' }) : part) as PlainReduction;
    checkColumns(source.table, reduction, task.op);
    if (part.type !== 'by') return { reduction };
    const by = { ...part, reduction: undefined };
    return {
      reduction,
      group: { by, labels: groupRows(source.table, by, task.op).labels } satisfies GroupKey,
    };
  });
  const requests = canvases.flatMap(({ keys, frame }) => {
    const shared = new Map<string | undefined, Key[]>();
    return parts.map(({ reduction, group }): Request => {
      const name = JSON.stringify(group?.by);
      shared.set(name, shared.get(name) ?? (group ? [...keys, group] : keys));
      fitting(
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
