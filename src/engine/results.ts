// The end of a graph, as plain data on the host.
import type { Table as ArrowTable } from 'apache-arrow';
import { PixelfoldError } from '../core/errors.js';
import { INPUT_NAMES, type CheckedInput } from '../core/input.js';
import { loadPart } from '../core/on-demand.js';
import { mapValues } from '../core/util.js';
import type { Result } from '../core/values.js';
import { fillsView } from '../steps/traits.js';
import type { BackendValue, Flow, Run } from './flow.js';
import type { HostValue } from './graph.js';
import { selectRows } from './select-rows.js';

/** What `engine.run` gives. It shares nothing with the cache. */
export async function publicResult(run: Run, { host, pixels, filters }: Flow): Promise<unknown> {
  if (pixels) return readPixels(run, pixels, host);
  if (filters.length === 0) return (await loadPart(() => import('./public-copy.js'))).publicCopy(host.given);
  const filtered = async (table: CheckedInput): Promise<ArrowTable> => {
    if (table.kind !== 'table')
      throw new PixelfoldError(
        'invalid-input',
        `filter: alone it needs a table, but gets ${INPUT_NAMES[table.kind]}.`,
      );
    const [rows, { takeRows }] = await Promise.all([
      selectRows(run.runner, table, filters, run.options),
      loadPart(() => import('../core/table/take.js')),
      table.decode(),
    ]);
    return takeRows(table, rows.slice());
  };
  return Array.isArray(host.checked) ? Promise.all(host.checked.map(filtered)) : filtered(host.checked);
}

/** Evaluates pixels and reads them back. Grids that still have the cells of their input get its coordinates. */
export async function readPixels(
  { runner, options }: Run,
  { nodes, isList, steps }: BackendValue,
  input: HostValue,
): Promise<unknown> {
  const results: Result[] = await runner.read(nodes, options);
  const result = isList ? results : results[0];
  const keepsCells = !steps.some(fillsView) && results.every(({ kind }) => kind !== 'image');
  return keepsCells ? inheriting(result, input.given, ['x', 'y', 'xCategories', 'yCategories']) : result;
}

/** For the next step: ranges that the input gave as times are times again. */
export const withRanges = (result: unknown, { steps }: BackendValue, input: HostValue): unknown =>
  steps.some(fillsView) ? result : inheriting(result, input.given, ['xRange', 'yRange']);

type Pixels = Record<string, unknown> & { grids?: Record<string, Pixels> };

/** A backend's pixels know only their frame. This gives them some members of the input that they were made from. */
function inheriting(made: unknown, original: unknown, names: string[]): unknown {
  if (Array.isArray(made)) return made.map((item, i) => inheriting(item, (original as unknown[])[i], names));
  const result = made as Pixels;
  const [given] = [original].flat() as Pixels[];
  const first = given.grids ? Object.values(given.grids)[0] : given;
  const members = Object.fromEntries(names.filter((name) => first[name]).map((name) => [name, first[name]]));
  return result.grids
    ? { ...result, grids: mapValues(result.grids, (grid) => ({ ...grid, ...members })) }
    : { ...result, ...members };
}
