// What the layers of analysis steps have in common.
import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import type { Reduction } from '../../../steps/reductions/reductions.js';
import { estimateSchema } from '../../../steps/table/shared-options.js';
import { colorKey } from '../../../core/color/color.js';
import { optional } from '../../../core/options/schema.js';
import type { Labels } from '../../data/labels.js';
import { colorOrColumn } from '../color-column.js';
import type { LayerAxis } from '../layer-axis.js';

export const estimateOptions = {
  ...estimateSchema,
  /** One colour, or a column as for `by`. With either, contours are lines unless `filled`. */
  color: optional(colorOrColumn),
  /** For the categories of `by`. */
  colorKey: optional(colorKey),
};

export const groupingBy = (column: string | undefined): Reduction | undefined =>
  column === undefined ? undefined : { type: 'by', column };

export const columnAxis = (labels: Labels, column: string, range: number[]): LayerAxis => ({
  column,
  range: range.map((end) => labels.inRow(column, end) as number | Date),
});

/** Where each category's run of rows starts and ends, in a table whose rows come category by category. */
export function runsOf(
  table: Table,
  by: string | undefined,
): { label: Category; start: number; end: number }[] {
  if (by === undefined) return [{ label: null, start: 0, end: table.length }];
  const { codes, labels } = table.column(by, 'by').categories;
  const starts = [...codes.values.keys()].filter(
    (row) => row === 0 || !Object.is(codes.values[row], codes.values[row - 1]),
  );
  return starts.map((start, i) => ({
    label: labels[codes.values[start]] ?? null,
    start,
    end: starts[i + 1] ?? table.length,
  }));
}
