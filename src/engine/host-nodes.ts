// The nodes of the steps that run in JavaScript on the host.
import { onScales } from '../core/cells.js';
import { throwIfAborted } from '../core/errors.js';
import type { CheckedInput } from '../core/input.js';
import { checkView, type View } from '../core/view.js';
import { keyOfStep, type AnyCheckedStep, type Definition } from '../steps/definition.js';
import type { HostContext, Queries } from '../steps/host.js';
import { codeOf } from '../steps/traits.js';
import { type ViewPartNames, type ViewParts } from '../steps/view-parts.js';
import { pickViewParts } from '../steps/view-coverage.js';
import { hostValue, keyOfFlow, type Flow, type Run } from './flow.js';
import type { HostValue } from './graph.js';
import { publicResult, readPixels, withRanges } from './results.js';
import { aggregateBins, countRows, readPoints } from './queries.js';
import { selectRows } from './select-rows.js';

type Ranges = Pick<View, 'xRange' | 'yRange'>;

/** The flow's value on the host, which takes a download if it is on the backend. */
async function valueOf(run: Run, { host, pixels }: Flow): Promise<HostValue> {
  if (!pixels) return host;
  return hostValue(withRanges(await readPixels(run, pixels, host), pixels, host));
}

/** For a step that draws cells which the backend has calculated. */
export async function addDownload(run: Run, flow: Flow): Promise<Flow> {
  const { runner, owner } = run;
  const host = await runner.evaluate({ key: keyOfFlow(flow), owner, make: () => valueOf(run, flow) });
  return { ...flow, host, pixels: undefined };
}

export async function addHostStep(
  run: Run,
  flow: Flow,
  step: AnyCheckedStep,
  definition: Definition<'host'>,
): Promise<Flow> {
  const view = viewPartsFor(flow, definition.viewParts?.(step) ?? [], definition.viewAxes !== undefined);
  const { ranges, ...host } = await run.runner.evaluate({
    key: keyOfFlow(flow) + keyOfStep(step) + JSON.stringify(view),
    owner: run.owner,
    step,
    async make(): Promise<HostValue & { ranges?: Ranges }> {
      const code = await codeOf(step, definition);
      const value = await valueOf(run, flow);
      const input = placedInView(value, flow, definition.keepsTimes === true);
      const made = await code.run(step, { ...contextFor(run, flow, value, view), input });
      throwIfAborted(run.options.signal);
      return { ...hostValue(made), ranges: rangesOf(value) };
    },
  });
  return { host, filters: [], ...viewAfter(flow, definition, ranges) };
}

export async function chooseBranch(
  run: Run,
  flow: Flow,
  step: AnyCheckedStep,
  definition: Definition<'branch'>,
  after: AnyCheckedStep[],
): Promise<AnyCheckedStep[]> {
  const { choose } = await codeOf(step, definition);
  const view = pickViewParts(flow.view ? checkView(flow.view) : undefined, definition.viewParts(step));
  return choose(step, contextFor(run, flow, flow.host, view), after);
}

function viewPartsFor({ view, filled }: Flow, names: ViewPartNames, needsView: boolean): ViewParts {
  // Once pixels fill the view, its axes say nothing of the columns of a table that is made from them.
  if (filled && names !== 'all') return {};
  return pickViewParts(view || needsView ? checkView(view) : undefined, names);
}

/** Gives the cells of pixels that fill a view their coordinates, which are uneven on a log or Mercator axis. */
function placedInView({ checked }: HostValue, { filled }: Flow, keepsTimes: boolean): HostContext['input'] {
  if (!filled) return checked;
  const view = checkView(filled.view);
  const { dimensions } = filled;
  const time = keepsTimes && dimensions ? { x: dimensions.x.time, y: dimensions.y.time } : undefined;
  const place = (item: CheckedInput): CheckedInput => onScales(item, view, time);
  return Array.isArray(checked) ? checked.map(place) : place(checked);
}

function rangesOf({ checked }: HostValue): Ranges | undefined {
  const [item] = [checked].flat();
  const first = item.kind === 'grids' ? Object.values(item.grids)[0] : item;
  return 'xRange' in first ? { xRange: first.xRange, yRange: first.yRange } : undefined;
}

/** A table made from pixels has other axes than they had, unless the step keeps them. It is drawn at the same size. */
function viewAfter(
  { view, filled }: Flow,
  definition: Definition<'host'>,
  ranges?: Ranges,
): Pick<Flow, 'view' | 'filled'> {
  const { keepsAxes, gives, viewAxes } = definition;
  const noAxes = {
    xRange: undefined,
    yRange: undefined,
    xScale: undefined,
    yScale: undefined,
    wrap: undefined,
  };
  const next = filled && view ? { ...view, ...(keepsAxes ? ranges : noAxes) } : view;
  if (viewAxes && view) return { view: next, filled: { view } };
  return { view: next, filled: keepsAxes && gives !== 'table' ? filled : undefined };
}

function contextFor(run: Run, flow: Flow, value: HostValue, view: ViewParts): HostContext {
  const { runner, owner, options } = run;
  const queries: Queries = {
    select: (table, filters) => selectRows(runner, table, filters, options),
    count: (table, filters) => countRows(runner, table, filters, options),
    aggregateBins: (table, filters, request) => aggregateBins(runner, table, filters, request, options),
    points: (table, filters, step, pixels) => readPoints(runner, table, filters, step, pixels, options),
  };
  return {
    ...options,
    input: value.checked,
    filters: flow.filters,
    view,
    queries,
    device: runner,
    once: (what, make) => runner.once(owner, `${keyOfFlow(flow)} part ${JSON.stringify(what)}`, make),
    publicInput: () => publicResult(run, { host: value, filters: flow.filters }),
  };
}
