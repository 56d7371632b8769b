// What `<pf-points>` does with a pyramid in files: it snaps its view, shows a coarser level first, fetches the rows
// that become markers, and tells the other views of those rows which ones are in view.
import type { Column } from '../../../core/table/column.js';
import {
  CodedColumn,
  NullableColumn,
  PlainColumn,
  tableOf,
  withColumns,
} from '../../../core/table/computed.js';
import type { Table } from '../../../core/table/table.js';
import { clamp } from '../../../core/util.js';
import { toFraction, type FullView } from '../../../core/view.js';
import type { Pyramid } from '../../../sources/pyramid/pyramid.js';
import { byRowColumn } from '../../../sources/pyramid/reader.js';
import { plainPoints } from '../../../steps/glyphs/layouts/columns.js';
import { points } from '../../../steps/glyphs/points.js';
import { count } from '../../../steps/reductions/reductions.js';
import { isStep } from '../../../steps/traits.js';
import { AXES, type Layer } from '../../contracts.js';
import { sharedEngine } from '../../data/engine.js';
import type { ComputeTask, PrepareTask } from '../life/tasks.js';
import { coarser } from './auto-pyramids.js';
import { Markers } from './markers.js';
import { shadeIn, type PipelineController } from './pipeline-controller.js';
import type { Pipeline } from './pipeline.js';
import { boxOf, RowsInView } from './rows-in-view.js';
import { scaledView, type PixelCanvas } from './pixel-canvas.js';
import type { DrawnPoints, PointsOptions, PointsPipeline } from './point-types.js';

/** The coarser picture has this many cells each way for one of the finer, and so about a sixteenth of its bytes. */
const COARSE = 1 / 4;
/** So few bytes come almost as soon as any others would. */
const QUICK_BYTES = 50_000;
/** The last picture will do meanwhile if it covers this share of the view. */
const COVERED = 0.75;
/** The tiles at a view's edges may hold this many rows that are outside it. */
const MAX_NEAR = 200_000;

type Task = ComputeTask<PointsOptions, PointsPipeline, PixelCanvas>;

const lastDrawn = new WeakMap<PixelCanvas, FullView>();

/** Whether a picture, moved to where it belongs, shows more than a coarser level would. */
function willDo(last: FullView | undefined, view: FullView): boolean {
  if (!last) return false;
  const shares = AXES.map((axis) => {
    const [from, to] = last[`${axis}Range`].map((end) =>
      toFraction(end, view[`${axis}Range`], view[`${axis}Scale`]),
    );
    return Math.abs(to - from) > 1 / COARSE ? 0 : Math.abs(clamp(to, 0, 1) - clamp(from, 0, 1));
  });
  return shares[0] * shares[1] >= COVERED;
}

/** A few rows, whose categories and ranges are still those of all rows, so that their colours stay as they move. */
async function amongAll(
  source: Pyramid,
  rows: Table,
  by?: string,
): Promise<{ table: Table; spanned: Table }> {
  const { manifest, find } = source.reader;
  const added: Record<string, Column> = {
    [manifest.rowColumn]: new PlainColumn(rows.sourceRows ?? new Float64Array(rows.length)),
  };
  if (by !== undefined) {
    const labels = await source.labels({ column: by });
    const own = rows.column(by, 'markers');
    const places = new Map(labels.map((label, place) => [label, place]));
    const { codes, labels: found } = own.categories;
    const indexes = codes.values.map((code) => places.get(code >= 0 ? found[code] : null) as number);
    added[find(by).name] = new CodedColumn(own.type, labels, indexes, find(by).meaning);
  }
  const ends = manifest.columns.map(({ name, bounds }): [string, Column] => [
    name,
    new NullableColumn(Float64Array.of(bounds?.min ?? NaN, bounds?.max ?? NaN)),
  ]);
  return { table: withColumns(rows, added), spanned: tableOf(ends) };
}

/** `limit` is the most rows that become markers. */
export function withPyramid(
  layer: Layer,
  pixels: PipelineController,
  pipeline: PointsPipeline,
  { input, table, options, filters }: PrepareTask<PointsOptions>,
  limit: number,
): PointsPipeline {
  const source = table?.source as Pyramid;
  const { manifest, find } = source.reader;
  const { outline, reduction = count(), axes } = pipeline;
  const [step] = outline.steps;
  const isOnAxes =
    isStep(step, points) &&
    AXES.every((axis) => step[axis] && find(step[axis])?.name === manifest[axis].column);
  const leads = isOnAxes && outline.plan.input === input;
  const rowsInView = RowsInView.of(source);
  rowsInView.join(layer, leads);
  if (!leads) return pipeline;
  const rested = (view: FullView): void => rowsInView.follow(layer, view);
  const stepFilters = outline.filters.slice(filters.length);
  const shade = shadeIn(outline.steps);
  const snap = (view: FullView): FullView => source.snap(coarser(view));

  const markersIn = async (view: FullView, signal: AbortSignal): Promise<Markers | undefined> => {
    const engine = await sharedEngine();
    const task = await engine.taskFor(
      'markers',
      [...pixels.conditions.own, ...stepFilters, boxOf(source, view)],
      { signal },
    );
    const { rows: near } = await source.reader.cover(task.filters, undefined, signal);
    if (!shade || near > limit + MAX_NEAR) return undefined;
    const [[inView]] = await source.reduce([{ keys: [], reduction: count() }], task);
    if (inView > limit) return undefined;
    const isPlainBy = reduction.type === 'by' && !reduction.bins && !reduction.modulo;
    const rows = await source.fetch(limit, task);
    const { table: shown, spanned } = await amongAll(source, rows, isPlainBy ? reduction.column : undefined);
    const style = {
      ...options,
      limit,
      reduction: pipeline.reduction,
      shade,
      labels: layer.labels,
      spanned,
      isPlain: false,
    };
    return new Markers(engine, plainPoints(shown, manifest.x.column, manifest.y.column), style);
  };
  // All rows and the selected ones are computed apart, and must have the same markers.
  let asked: { key: string; signal: AbortSignal; markers: Promise<Markers | undefined> } | undefined;

  const draw = async (task: Task): Promise<DrawnPoints> => {
    const { view, rows, target, signal } = task;
    const drawWith = (fit: Pipeline['snap']): Promise<DrawnPoints> =>
      pixels.compute({ ...task, prepared: { ...pipeline, snap: fit } });
    const coarse = (size: FullView): FullView => snap(scaledView(size, COARSE));
    const bytesFor = (fit: typeof snap): Promise<number> =>
      source.bytesToFetch(fit(view), reduction, { filters: [...rows.selections, ...stepFilters], signal });
    const bytes = await bytesFor(snap);
    if (bytes > QUICK_BYTES && bytes < Infinity) {
      task.onProgress?.({ phase: 'download', loaded: 0, total: undefined });
      if (!willDo(lastDrawn.get(target), view) && (await bytesFor(coarse)) < bytes / 3)
        await drawWith(coarse);
    }

    const key = JSON.stringify([view, pixels.conditions.own]);
    if (limit > 0 && (asked?.key !== key || asked.signal.aborted))
      asked = { key, signal, markers: markersIn(view, signal) };
    const markers = await asked?.markers.catch((error: unknown) => {
      asked = undefined;
      throw error;
    });
    const selections = rows.selections.map((each) => byRowColumn(each, manifest.rowColumn));
    const rowSet = markers && (await (await sharedEngine()).select(markers.table, selections));
    const drawn = await drawWith(snap);
    lastDrawn.set(target, view);
    return { ...drawn, markers, rowSet };
  };

  const compute = (task: Task): Promise<DrawnPoints> => {
    if (!task.isHurried) rested(task.view);
    // A frame that fails is not painted, and the other views must not go on with the rows of an earlier one.
    return draw(task).catch((error: unknown) => {
      if (!task.signal.aborted) rested(task.view);
      throw error;
    });
  };

  const [x, y] = AXES.map((axis) => axes[axis] && { ...axes[axis], scale: manifest[axis].scale });
  return { ...pipeline, axes: { x, y }, snap, compute, rested };
}
