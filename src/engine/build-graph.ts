// Turns a plan's steps into nodes, one step after another. Nodes on the backend are only evaluated when someone asks for
// their pixels, so neighbours share a submit. A node on the host is evaluated at once, since what it gives decides the
// nodes after it.
import { aboutOf } from '../core/about.js';
import { PixelfoldError, throwIfAborted } from '../core/errors.js';
import { isSource } from '../core/input.js';
import { loadOnce, loadPart } from '../core/on-demand.js';
import { definitionOf, type AnyCheckedStep, type Definition } from '../steps/definition.js';
import { withDefaultsFrom } from '../steps/glyphs/plan-glyph.js';
import { fillsView, isFilter, isGlyph } from '../steps/traits.js';
import { addDrawing, addPixelStep } from './backend-nodes.js';
import type { Flow, Run } from './flow.js';

// A plain plot needs none of these.
const mixing = (): Promise<typeof import('./mixing.js')> => import('./mixing.js');
const fileGrids = (): Promise<typeof import('./file-grids.js')> => import('./file-grids.js');
const hostNodes = (): Promise<typeof import('./host-nodes.js')> => loadPart(() => import('./host-nodes.js'));
const sourceNodes = (): Promise<typeof import('./source-nodes.js')> =>
  loadPart(() => import('./source-nodes.js'));

/** Stops before the first step that fills a view. To learn only the `axes`, steps that thin rows are left out too. */
export type EarlyEnd = 'axes' | 'rows';

/** `rest` are the steps that an early end has left. */
export async function buildGraph(
  run: Run,
  start: Flow,
  steps: readonly AnyCheckedStep[],
  early?: EarlyEnd,
): Promise<{ flow: Flow; rest: AnyCheckedStep[] }> {
  let flow = start;
  let previous: AnyCheckedStep | undefined;
  let rest = [...steps];
  const { checked, given } = start.host;
  const items = Array.isArray(checked) ? (given as unknown[]) : [given];
  if (early !== 'axes' && items.some(aboutOf))
    flow = await (await loadOnce(fileGrids)).withWindows(run, flow, items);
  while (rest.length > 0) {
    throwIfAborted(run.options.signal);
    run.runner.throwIfDestroyed();
    rest[0] = withDefaultsFrom(flow.host.checked, rest[0]);
    let [step] = rest;
    const definition = definitionOf(step, run.runner.backend.name);
    checkOrder(flow, previous, definition);
    flow = await readyFor(run, flow, step, definition);
    if (early && fillsView(step)) break;
    if (isGlyph(step) && step.agg?.type === 'by' && !step.agg.colors && rest.length > 1) {
      const { withMixing } = await loadOnce(mixing);
      rest = await withMixing(run, flow, [step, ...rest.slice(1)], (some) => buildGraph(run, flow, some));
      [step] = rest;
    }
    rest.shift();
    if (definition.kind === 'branch') {
      rest.unshift(...(await (await hostNodes()).chooseBranch(run, flow, step, definition, rest)));
      continue;
    }
    if (early === 'axes' && definition.kind === 'host' && definition.thins) continue;
    flow = await addStep(run, flow, step, definition);
    previous = step;
  }
  if (!early && holdsSource(flow)) flow = await (await sourceNodes()).addFetch(run, flow, 'filter');
  return { flow, rest };
}

const holdsSource = ({ host, pixels }: Flow): boolean => !pixels && isSource(host.checked);

/** Brings to the host what a step needs there: a data source's rows, or the cells that it is to draw. */
async function readyFor(run: Run, flow: Flow, step: AnyCheckedStep, definition: Definition): Promise<Flow> {
  const { kind } = definition;
  if (flow.pixels && (kind === 'glyph' || kind === 'raster'))
    return (await hostNodes()).addDownload(run, flow);
  const needsRows =
    kind === 'host' ? !definition.onlyAggregates?.(step) : kind === 'pixels' || kind === 'raster';
  return needsRows && holdsSource(flow) ? (await sourceNodes()).addFetch(run, flow, step.op) : flow;
}

async function addStep(run: Run, flow: Flow, step: AnyCheckedStep, definition: Definition): Promise<Flow> {
  if (isFilter(step)) return { ...flow, filters: [...flow.filters, step] };
  if (isGlyph(step) && holdsSource(flow)) return (await sourceNodes()).addSourceDrawing(run, flow, step);
  if (definition.kind === 'host') return (await hostNodes()).addHostStep(run, flow, step, definition);
  if (definition.kind === 'pixels') return addPixelStep(flow, step, definition);
  return addDrawing(run, flow, step);
}

function checkOrder(
  { pixels, filters }: Flow,
  previous: AnyCheckedStep | undefined,
  definition: Definition,
): void {
  const { op, kind, takes } = definition;
  const refuse = (name: string, problem: string): never => {
    throw new PixelfoldError('invalid-step', `${name}: ${problem}`);
  };
  const misplacedFilter = 'works on rows, so it must come first, or after a step that gives a table.';
  if (kind === 'filter' && pixels) refuse(op, misplacedFilter);
  if ((kind === 'pixels' || kind === 'raster') && filters.length > 0) refuse(filters[0].op, misplacedFilter);
  if (kind === 'branch' && pixels)
    refuse(op, 'counts rows, so it must come before the step that draws them.');
  if ((kind === 'glyph' || kind === 'raster') && pixels && !pixels.steps.every(calculatesCells))
    refuse(op, 'reads the input, so it must be the first step.');
  if (takes === 'graph' && previous && !canGiveGraph(previous))
    refuse(op, `reads a graph, so only layouts can come before it, not ${previous.op}.`);
}

function calculatesCells(step: AnyCheckedStep): boolean {
  const definition = definitionOf(step);
  return definition.kind === 'pixels' && definition.calculatesCells === true;
}

function canGiveGraph(step: AnyCheckedStep): boolean {
  const { gives } = definitionOf(step);
  return gives === 'nodes' || gives === 'any';
}
