// Questions about a table's rows whose answers are no pixels.
import type { Table as ArrowTable } from 'apache-arrow';
import { binsGlyph, type BinRule } from '../steps/glyphs/layouts/bins.js';
import type { Category } from '../core/table/categories.js';
import { whenKnown } from '../core/not-yet.js';
import { RowSet } from '../core/table/row-set.js';
import type { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import { namingLackOfMemory, PixelfoldError } from '../core/errors.js';
import { checkInput, INPUT_NAMES } from '../core/input.js';
import type { Reduction } from '../steps/reductions/reductions.js';
import type { CheckedSelection } from '../core/selection.js';
import type { Grid } from '../core/values.js';
import type { FullView } from '../core/view.js';
import type { Node } from './graph.js';
import { checkRows } from './limits.js';
import { masking } from './parts.js';
import type { Runner } from './runner.js';
import { download } from './transfer.js';

const maskOf = async (table: Table, selections: CheckedSelection[]): Promise<Node | undefined> =>
  selections.length > 0
    ? whenKnown(() => namingLackOfMemory(() => masking().maskNode(table, table.key, selections)))
    : undefined;

function readGrid(runner: Runner, node: Node, options?: TaskOptions): Promise<Grid> {
  return runner.request(
    async (batch, evaluate) => download(batch, await evaluate(node)),
    options,
  ) as Promise<Grid>;
}

export async function selectRows(
  runner: Runner,
  table: Table,
  selections: CheckedSelection[],
  options?: TaskOptions,
): Promise<RowSet> {
  if (table.source)
    throw new PixelfoldError(
      'invalid-input',
      'This needs rows in memory, and gets a data source. Load some of its rows with filter().',
    );
  checkRows(table, 'filter');
  const node = await maskOf(table, selections);
  return new RowSet(table.length, node && ((await readGrid(runner, node, options)).data as Uint32Array));
}

/** The selected rows to show, as a set among those of a table. `count` is greater than its size if they are only the first. */
export interface Listing {
  table: Table;
  set: RowSet;
  count: number;
}

/** What a pipeline of filters alone gives. */
export async function filterTables(
  runner: Runner,
  input: unknown,
  selections: CheckedSelection[],
  options?: TaskOptions,
): Promise<ArrowTable | ArrowTable[]> {
  const given = checkInput(input);
  const tables = [given].flat().map(async (table) => {
    if (table.kind !== 'table')
      throw new PixelfoldError(
        'invalid-input',
        `filter: alone it needs a table, but gets ${INPUT_NAMES[table.kind]}.`,
      );
    const [rows, { takeRows }] = await Promise.all([
      selectRows(runner, table, selections, options),
      import('../core/table/take.js'),
    ]);
    return takeRows(table, rows.slice());
  });
  return Array.isArray(given) ? Promise.all(tables) : tables[0];
}

/** `op` names the asker in errors. `agg` is no summary. */
export type BinRequest = BinRule & { op: string; agg: Reduction };

/** A grid of one row, with a pixel for each bin, or for each of `labels`. */
export interface BinnedAggregate {
  grid: Grid;
  labels?: Category[];
}

export async function tally(
  runner: Runner,
  table: Table,
  selections: CheckedSelection[],
  { op, agg, ...rule }: BinRequest,
  options?: TaskOptions,
): Promise<BinnedAggregate> {
  checkRows(table, op);
  const glyph = namingLackOfMemory(() => binsGlyph(table, rule, op));
  const { width, labels } = glyph;
  const view: FullView = {
    width,
    height: 1,
    xRange: [0, width],
    yRange: [0, 1],
    xScale: 'linear',
    yScale: 'linear',
  };
  const mask = await maskOf(table, selections);
  const node: Node = {
    key: JSON.stringify([table.key, rule, agg, mask?.key]),
    sources: [table.key],
    inputs: mask ? [mask] : [],
    make: (operations, [kept]) => operations.aggregate({ op, glyph, agg, view, share: 1 }, kept),
  };
  return { grid: await readGrid(runner, node, options), labels };
}
