// What the layers of analysis steps have in common.
import type { Category } from '../../data/categories.js';
import type { Table } from '../../data/table.js';
import { categoryScale, type CategoryScale } from '../../image/color-scale.js';
import { planPaint } from '../../image/shade-plan.js';
import { imageSchemas } from '../../pipeline/image-steps.js';
import { checkOptions, Place } from '../../pipeline/options.js';
import type { View } from '../../pipeline/view.js';
import { sharedEngine } from '../data/shared.js';
import type { LayerElement } from '../layers/layer.js';
import { optionsFrom } from '../properties.js';
import type { LayerAxis, Work } from './result-layer.js';

/** What one step makes of a layer's rows, as the engine's cache has it: neither copied nor turned into Arrow. */
export async function madeBy<T>(
  { input, filters }: Pick<Work<unknown, unknown>, 'input' | 'filters'>,
  step: object,
  view?: View,
): Promise<T> {
  return (await (await sharedEngine()).lastStage({ input, steps: [...filters, step], view })).input as T;
}

/** The colours of categories: the layer's `color-key`, or else those that it shares with other layers. */
export function categoryColors(layer: LayerElement, categories: Category[]): CategoryScale {
  const given = { colorKey: layer.colors.colorKey(categories), ...optionsFrom(layer, { colorKey: true }) };
  const shade = checkOptions(imageSchemas.shade, given, new Place('invalid-option', layer.localName));
  return categoryScale(
    planPaint({ depth: categories.length, categories }, { op: 'shade', ...shade }),
    categories,
  );
}

export const asValue = (table: Table | undefined, column: string, value: number): number | Date =>
  table?.resolve(column) !== undefined && table.column(column, 'input').type === 'time'
    ? new Date(value)
    : value;

export const columnAxis = (table: Table | undefined, column: string, range: number[]): LayerAxis => ({
  column,
  range: range.map((end) => asValue(table, column, end)),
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
