// The numbers behind a layer's picture, as a table.
import type { Table as ArrowTable } from 'apache-arrow';
import { subset } from '../../core/table/computed.js';
import { toArrow } from '../../core/table/take.js';
import { PixelfoldError } from '../../core/errors.js';
import { cellTable, namedLayers, onScales } from '../../core/cells.js';
import { checkInput, type CheckedInput } from '../../core/input.js';
import { checkSteps } from '../../steps/registry.js';
import { isPainting } from '../../steps/traits.js';
import type { FullView } from '../../core/view.js';
import { sharedEngine } from '../data/engine.js';
import type { Plot } from '../contracts.js';

/** A row for each pixel that has anything: its centre, and a column for each category or part of a summary. */
function filledPixels(pixels: Extract<CheckedInput, { kind: 'grid' | 'grids' }>, view: FullView): ArrowTable {
  const placed = onScales(pixels, view) as typeof pixels;
  const named = Object.entries(namedLayers(placed)).map(
    ([name, grid]) => [/^[xy]$/.test(name) ? `${name}_value` : name, grid] as const,
  );
  const table = cellTable(Object.fromEntries(named), pixels.key);
  const columns = named.map(([name]) => table.numbers(name, 'export').values);
  const grids = pixels.kind === 'grids' ? Object.values(pixels.grids) : [pixels];
  const empties = grids.flatMap(({ data, depth }) =>
    Array<number>(depth).fill(data instanceof Uint32Array ? 0 : NaN),
  );
  const isFilled = (row: number): boolean =>
    columns.some((values, i) => values[row] !== empties[i] && !Number.isNaN(values[row]));
  return toArrow(subset(table, new Uint32Array(table.length).map((_, row) => row).filter(isFilled)));
}

/** Of the topmost layer that has one, and of the selected rows. Times are epoch milliseconds. */
export async function aggregateOf(plot: Plot): Promise<ArrowTable> {
  const layer = plot.layers.findLast(({ hidden, aggregate }) => !hidden && aggregate);
  const view = plot.viewOf(layer);
  const { input, steps = [] } = layer?.aggregate ?? {};
  const checked = steps.length > 0 ? checkSteps(steps) : [];
  const end = checked.findIndex(isPainting);
  const before = end < 0 ? checked : checked.slice(0, end);
  const plan = before.length > 0 ? await (await sharedEngine()).compile(input, before) : undefined;
  const made = plan ? await plan.run(view) : input;
  const result = made === undefined ? undefined : [checkInput(made)].flat().at(-1);
  if (!view || (result?.kind !== 'table' && result?.kind !== 'grid' && result?.kind !== 'grids'))
    throw new PixelfoldError('invalid-option', 'export: no layer of this plot shows an aggregate.');
  const table = result.kind === 'table' ? toArrow(result) : filledPixels(result, view);
  table.schema.metadata.set('pixelfold:view', JSON.stringify(view));
  return table;
}
