// The nodes that ask a data source. It reduces its own rows, and the engine gets pixels.
import { completeView } from '../core/dimensions.js';
import { PixelfoldError } from '../core/errors.js';
import { rowsIn } from '../core/input.js';
import { checkView, type CheckedView, type FullView } from '../core/view.js';
import { drawingOf, reduceCanvases, reducePixel } from '../sources/grids.js';
import { MAX_FETCHED, type FoundRow, type RowSource } from '../sources/source.js';
import { keyOfStep } from '../steps/definition.js';
import { copyViews } from '../steps/glyphs/copies.js';
import { sourceGlyph } from '../steps/glyphs/plan-glyph.js';
import { count } from '../steps/reductions/reductions.js';
import type { GlyphStep } from '../steps/traits.js';
import { hostValue, keyOfFlow, type Flow, type Run } from './flow.js';
import type { HostValue, Pixel, SourceOrigin } from './graph.js';
import { countRows, taskFor } from './queries.js';
import { joinCopies } from './source-copies.js';

const sourceIn = ({ host }: Flow): RowSource => rowsIn(host.checked)?.source as RowSource;

export async function addSourceDrawing(run: Run, flow: Flow, step: GlyphStep): Promise<Flow> {
  const view = checkView(flow.view);
  const host = await run.runner.evaluate({
    key: keyOfFlow(flow) + keyOfStep(step) + JSON.stringify(view),
    owner: run.owner,
    step,
    make: () => draw(run, flow, step, view),
  });
  const { dimensions } = sourceGlyph(sourceIn(flow).table, step);
  return { host, filters: [], view: flow.view, filled: { view, dimensions } };
}

async function draw(
  { runner, options }: Run,
  flow: Flow,
  step: GlyphStep,
  given: CheckedView,
): Promise<HostValue> {
  const source = sourceIn(flow);
  const task = source.checked(taskFor(runner, step.op, flow.filters, options));
  const { dimensions } = sourceGlyph(source.table, step);
  const view = await completeView(given, [dimensions], options.signal);
  const { keys, drawing } = drawingOf(source, step, view);
  // The backend repeats what it draws for a source.
  const views =
    view.wrap && !drawing
      ? copyViews(step.op, view, await dimensions.x.bounds('linear', options.signal))
      : [view];
  const copies = views.map((each) => drawingOf(source, step, each).keys);
  const agg = step.agg ?? count();
  const canvases = copies.map((each) => ({ keys: each, frame: view }));
  const pixels = joinCopies(await reduceCanvases(source, canvases, agg, task, drawing), agg);
  const rowAt: SourceOrigin['rowAt'] = async (pixel, selector, signal, nearestVertex) => {
    const own = taskFor(runner, step.op, task.filters, { signal });
    let picked: FoundRow | undefined;
    for (const each of copies)
      picked ??= await source.pick(each, cellOf(pixel, view), selector, own, drawing);
    if (!picked || !drawing || !nearestVertex) return picked;
    return (await source.nearerEnd?.(picked, pixel, own, drawing)) ?? picked;
  };
  const categoriesAt: SourceOrigin['categoriesAt'] = async (pixel, signal) => {
    const own = taskFor(runner, step.op, task.filters, { signal });
    const { categories = [], data } = await reducePixel(source, keys, cellOf(pixel, view), agg, own);
    return { categories, counts: data };
  };
  return { ...hostValue(pixels), origin: { source: source.table.key, view, agg, rowAt, categoriesAt } };
}

/** A source's cells ascend, whichever way the view's ranges run. */
function cellOf({ column, row }: Pixel, view: FullView): number[] {
  const upright = (place: number, size: number, [from, to]: number[]): number =>
    from > to ? size - 1 - place : place;
  return [upright(row, view.height, view.yRange), upright(column, view.width, view.xRange)];
}

/** For the steps that need the rows themselves. `op` names the asker in errors. */
export async function addFetch({ runner, owner, options }: Run, flow: Flow, op: string): Promise<Flow> {
  const source = sourceIn(flow);
  const make = async (): Promise<HostValue> => {
    if ((await countRows(runner, source.table, flow.filters, options)) > MAX_FETCHED) {
      const limit = MAX_FETCHED.toLocaleString('en');
      throw new PixelfoldError(
        'too-large',
        `${op}: needs the rows themselves, and a data source gives ${limit} at most. Filter them first.`,
      );
    }
    return hostValue(await source.fetch(MAX_FETCHED, taskFor(runner, op, flow.filters, options)));
  };
  return { host: await runner.evaluate({ key: keyOfFlow(flow), owner, make }), filters: [], view: flow.view };
}
