// The `color` of a layer that is not made of pixels, which may name the column that groups its rows.
import { color, parseColor, type Rgba } from '../../core/color/color.js';
import { OptionPath, type OptionType } from '../../core/options/schema.js';
import type { Table } from '../../core/table/table.js';
import { hasColumn } from '../data/conditions.js';

/** Only a table can tell which of the two it is. */
export const colorOrColumn: OptionType<string> = {
  ...color,
  check: (value, path) =>
    typeof value === 'string' ? value : path.expected('a CSS colour or a column', value),
};

export type WithColor<Options> = Omit<Options, 'color'> & { color?: Rgba };

/** A column comes before a colour of the same name, as it does for points. `by` is a grouping that was given besides. */
export function resolveColor(
  layer: Element,
  table: Table | undefined,
  given: string | undefined,
  by: string | undefined,
): { color: Rgba | undefined; by: string | undefined } {
  if (given === undefined) return { color: undefined, by };
  const path = new OptionPath('invalid-option', layer.localName, 'color');
  const isColumn = table !== undefined && hasColumn(table, given);
  const parsed = parseColor(given);
  if (parsed && !(isColumn && by === undefined)) return { color: parsed, by };
  if (table && !isColumn) path.expected('a CSS colour or a column', given);
  if (by !== undefined && by !== given)
    path.fail(`cannot be a column while the rows are grouped by "${by}".`);
  return { color: undefined, by: given };
}
