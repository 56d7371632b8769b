// What a tooltip says of a pixel: its aggregate, and its source row.
import { partsOf } from '../../steps/reductions/plan.js';
import { matchingNames } from '../../core/table/names.js';
import type { Row } from '../../core/table/table.js';
import type { PixelValue } from '../../engine/inspector.js';
import type { Reduction } from '../../steps/reductions/reductions.js';
import type { Labels } from '../data/labels.js';
import type { Hit } from '../events.js';
import { formatNumber } from '../shared/format.js';
import type { Field } from './layer-options.js';
import type { TooltipLine } from '../contracts.js';

const MAX_CATEGORIES = 6;

export function valueLines(
  value: PixelValue,
  reduction: Reduction,
  labels: Labels,
  label = labels.reduction(reduction),
): TooltipLine[] {
  if (typeof value === 'number') return [[label, labels.aggregate(reduction, value)]];
  const entries = Object.entries(value);
  const parts = partsOf(reduction);
  if (parts) return entries.flatMap(([name, part]) => valueLines(part, parts[name], labels, name));
  const lines = entries
    .sort(([, a], [, b]) => Number(b) - Number(a))
    .map(([category, each]): TooltipLine => [
      `${label}, ${labels.layer(category, reduction)}`,
      labels.aggregate(reduction, Number(each)),
    ]);
  const more = lines.length - MAX_CATEGORIES;
  return more > 1 ? [...lines.slice(0, MAX_CATEGORIES), [`and ${more} more`, '']] : lines;
}

/** Without `fields`, those of `names` that hold nothing nested. */
export function rowLines(
  row: Row,
  fields: Field[] | undefined,
  labels: Labels,
  names = Object.keys(row),
): TooltipLine[] {
  const shown: Field[] =
    fields ?? names.flatMap((column) => (labels.showsField(row, column) ? { column } : []));
  return shown.map(({ column, label }) => [
    label ?? labels.title(column),
    labels.field(row, matchingNames(column, Object.keys(row))[0] ?? column),
  ]);
}

export function hitLines(
  { value, row }: Hit,
  reduction: Reduction | undefined,
  fields: Field[] | undefined,
  labels: Labels,
): TooltipLine[][] {
  const plain: TooltipLine[] =
    typeof value === 'number' ? [[labels.aggLabel ?? 'pixel', formatNumber(value)]] : [];
  return [reduction ? valueLines(value, reduction, labels) : plain, rowLines(row, fields, labels)];
}
