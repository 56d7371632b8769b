// Runs an analysis step on the host, with the backend doing its counting.
import type { Dimensions } from '../core/dimensions.js';
import { analyse, type RowStep } from '../steps/table/analyse.js';
import { collapseSeries } from '../steps/table/collapse.host.js';
import { Rows, type Once, type Services } from '../steps/table/rows.js';
import { sampleGrid } from '../steps/grid/sample.host.js';
import type { Seen } from '../steps/view-parts.js';
import { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import { PixelfoldError } from '../core/errors.js';
import { cellTable, namedLayers, onScales } from '../core/cells.js';
import { checkInput, INPUT_NAMES, type CheckedInput } from '../core/input.js';
import { asSteps } from '../core/selection.js';
import type { CheckedStep, Step } from '../steps/registry.js';
import type { Grid } from '../core/values.js';
import { checkView, type View } from '../core/view.js';
import type { Engine } from './engine.js';
import { checkRows } from './limits.js';

/** The run that a step is part of. */
export interface Running {
  engine: Engine;
  options: TaskOptions;
}

/** Pixels that were made for a view: that view, and what lies along its axes. */
export interface Filled {
  view: View;
  /** A function, since it plans the glyph again and few steps ask. */
  axes?: () => Dimensions | undefined;
}

interface Given {
  source: unknown;
  filters: CheckedStep[];
  seen: Seen;
  filled?: Filled;
  once: Once;
}

export async function runAnalysis(
  running: Running,
  step: CheckedStep,
  { source, filters, seen, filled, once }: Given,
): Promise<unknown> {
  const given = checkInput(source);
  const axes = step.op === 'slice' || step.op === 'sample' ? filled?.axes?.() : undefined;
  const time = axes && { x: axes.x.time, y: axes.y.time };
  const items = [given].flat().map((item) => (filled ? onScales(item, checkView(filled.view), time) : item));
  const rowsFor = (item: CheckedInput, reader = step): Rows => rowsOf(running, item, reader, filters);
  if (step.op === 'collapse')
    return collapseSeries(
      items.map((item) => rowsFor(item)),
      step,
    );
  const results: unknown[] = [];
  for (const [i, item] of items.entries()) {
    if (step.op === 'contours' || step.op === 'slice' || step.op === 'sample') {
      const field = filters.length > 0 ? await rowsFor(item, filters[0]).toTable() : item;
      results.push(
        step.op === 'contours'
          ? (await import('../steps/grid/contours.host.js')).contourTable(field, step)
          : sampleGrid(field, step),
      );
    } else {
      results.push(
        await analyse(rowsFor(item), step as RowStep, seen, (what, make) => once([i, what], make)),
      );
    }
  }
  return Array.isArray(given) ? results : results[0];
}

/** A grid's rows are its cells. */
export function rowsOf(
  { engine, options }: Running,
  item: CheckedInput,
  { op }: CheckedStep,
  filters: CheckedStep[],
): Rows {
  const isGrid = item.kind === 'grid' || item.kind === 'grids';
  const table = isGrid ? cellTable(namedLayers(item), item.key) : item.kind === 'graph' ? item.nodes : item;
  if (!(table instanceof Table))
    throw new PixelfoldError('invalid-input', `${op}: needs a table, but gets ${INPUT_NAMES[item.kind]}.`);
  checkRows(table, op);
  const services: Services = {
    signal: options.signal,
    select: (own, selections) => engine.select(own, selections, options),
    aggregateBins: (own, selections, rule) => engine.aggregateBins(own, selections, rule, options),
    points(own, selections, step, view) {
      const steps = [...asSteps(selections), { op: 'points', ...step }];
      return engine.run(own as never, steps as Step[], view, options) as Promise<Grid>;
    },
  };
  return new Rows(table, filters as CheckedStep<'filter'>[], op, services);
}
