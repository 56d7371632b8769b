// `contours` works on the host and gives a table, so the steps before it and after it are runs of their own.
import type { TaskOptions } from '../data/read/source.js';
import { mapValues } from '../data/util.js';
import { throwIfAborted } from '../errors.js';
import { contourTable } from '../fields/contour-table.js';
import { checkInput, type CheckedInput, type HostGrid } from '../pipeline/input.js';
import { checkSteps, isSourceStep, type CheckedStep, type Step } from '../pipeline/steps.js';
import type { Input } from '../pipeline/values.js';
import { checkView, fromFraction, type CheckedView, type View } from '../pipeline/view.js';
import type { Engine } from './engine.js';

/** The pixels of a log or Mercator view are not evenly spaced in data units. */
function onScales(input: CheckedInput, { xScale, yScale }: CheckedView): CheckedInput {
  const place = (grid: HostGrid): HostGrid => ({
    ...grid,
    x: Float64Array.from({ length: grid.width }, (_, i) =>
      fromFraction((i + 0.5) / grid.width, grid.xRange, xScale),
    ),
    y: Float64Array.from({ length: grid.height }, (_, i) =>
      fromFraction((i + 0.5) / grid.height, grid.yRange, yScale),
    ),
  });
  return input.kind === 'grid'
    ? place(input)
    : input.kind === 'grids'
      ? { ...input, grids: mapValues(input.grids, place) }
      : input;
}

export async function runThroughContours(
  engine: Engine,
  input: Input,
  steps: readonly Step[],
  at: number,
  view?: View | null,
  options?: TaskOptions,
): Promise<unknown> {
  const checked = checkSteps(steps);
  const given = checkInput(at > 0 ? await engine.run(input, steps.slice(0, at), view, options) : input);
  const isOfView = checked.slice(0, at).some(isSourceStep);
  const fields = [given].flat().map((item) => (isOfView ? onScales(item, checkView(view)) : item));
  throwIfAborted(options?.signal);
  const tables = fields.map((field) => contourTable(field, checked[at] as CheckedStep<'contours'>));
  const result = Array.isArray(given) ? tables : tables[0];
  if (at === steps.length - 1) return result;
  // The later steps fill the same view as the earlier ones did.
  const [first] = fields.flatMap((field) =>
    field.kind === 'grids' ? Object.values(field.grids) : field.kind === 'grid' ? [field] : [],
  );
  const whole = isOfView && view && first ? { ...view, xRange: first.xRange, yRange: first.yRange } : view;
  return engine.run(result, steps.slice(at + 1), whole, options).finally(() => engine.release(result));
}
