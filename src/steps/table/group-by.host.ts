import { groupRows } from '../reductions/grouping.js';
import { partsOf } from '../reductions/plan.js';
import type { Column } from '../../core/table/column.js';
import { CodedColumn, NullableColumn, withColumns } from '../../core/table/computed.js';
import { noteDerived, derive } from '../../core/derived.js';
import { gather } from '../../core/table/row-map.js';
import type { Table } from '../../core/table/table.js';
import { MAX_BINS } from './shared-options.js';
import { layerName } from '../../core/cells.js';
import { measuredColumn, type Reduction } from '../reductions/reductions.js';
import type { Grid } from '../../core/values.js';
import { combine } from './combinations.js';
import { labelColumn, layerOf, resultTable, type Named } from './results.js';
import { onRows, type Rows } from './rows.js';

interface Step {
  op: string;
  by: string[];
  agg: Reduction;
}

/** No file gives a column this name. */
const COMBINED = '\0group';

/** The same rows with a column of their groups, and where each group is among each key's labels. */
async function withGroups(rows: Rows, by: string[]): Promise<{ rows: Rows; places: Float64Array[] }> {
  const keys = by.map((column) => groupRows(rows.table, { type: 'by', column }, rows.op, MAX_BINS));
  const sources = keys.map(({ codes }) => codes);
  const slot = derive(sources, 'combined', (): { made?: { column: Column; places: Float64Array[] } } => ({}));
  if (!slot.made) {
    const { groups, places } = await rows.pace(combine(keys, rows.op));
    slot.made = noteDerived(sources, {
      column: new CodedColumn('number', [...places[0].keys()], groups),
      places,
    });
  }
  const { column, places } = slot.made;
  return {
    rows: rows.in(derive([column], rows.table.key, () => withColumns(rows.table, { [COMBINED]: column }))),
    places,
  };
}

/** A column for each layer. `name` is that of a summary's part. */
function columnsOf(rows: Rows, agg: Reduction, grid: Grid, kept: Uint32Array, name?: string): Named[] {
  const measured = measuredColumn(agg);
  const like = measured === undefined ? undefined : rows.column(measured);
  return Array.from({ length: grid.depth }, (_, layer) => [
    layerName(grid, layer, name),
    new NullableColumn(gather(layerOf(grid, layer), kept), like),
  ]);
}

/** `name` replaces "value" as that of a plain reduction's column. */
export async function groupBy(all: Rows, { op, by, agg }: Step, name?: string): Promise<Table> {
  const labels = await Promise.all(by.map((column) => all.labels(column, MAX_BINS)));
  const combined = by.length > 1 ? await withGroups(all, by) : undefined;
  const rows = combined?.rows ?? all;
  const rule = { column: combined ? COMBINED : by[0], most: MAX_BINS };
  const { data: counts } = await rows.aggregateBins(rule, { type: 'count' });
  const kept = Uint32Array.from(counts.keys()).filter((group) => counts[group] > 0);
  const columns = by.map((column, i) =>
    labelColumn(rows, column, labels[i], combined ? kept.map((group) => combined.places[i][group]) : kept),
  );
  const parts = partsOf(agg);
  for (const [part, reduction] of parts ? Object.entries(parts) : [[name, agg] as const])
    columns.push(...columnsOf(rows, reduction, await rows.aggregateBins(rule, reduction), kept, part));
  return resultTable(op, columns);
}

export const run = onRows((rows, step: Step) => groupBy(rows, step));
