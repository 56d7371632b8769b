// From a place in a plot to the rows of a glyph.
import { ringHolds } from '../../../core/geometry/rings.js';
import type { Glyph, Scales } from '../../../steps/glyphs/glyph.js';
import { toScale } from '../../../steps/glyphs/straighten.js';
import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { CheckedStep } from '../../../steps/registry.js';
import { plainCorners } from '../../../steps/glyphs/plan-glyph.js';
import { points } from '../../../steps/glyphs/points.js';
import { definitionOf } from '../../../steps/definition.js';
import { isGlyph, isStep } from '../../../steps/traits.js';
import type { Axis, Region } from '../../contracts.js';
import { boxOf, selectionOfColumns } from '../region-selection.js';
import type { TextAxes } from './text-axes.js';

/** The plain columns that hold each corner of a row's shape. There are none for geometries and lists. */
function cornersOf(step: CheckedStep, table: Table): Partial<Record<Axis, string>>[] {
  if (isGlyph(step)) return plainCorners(step, table);
  const definition = definitionOf(step);
  return definition.kind === 'host' && definition.viewAxes ? [definition.viewAxes(step)] : [];
}

export const axisColumnsOf = (step: CheckedStep, table: Table): Partial<Record<Axis, string>> =>
  cornersOf(step, table)[0] ?? {};

/** A row is selected if all its corners are within the region, or for a geometry if any vertex is. */
export function selectionOfRegion(
  region: Region,
  step: CheckedStep,
  glyph: Glyph,
  scales: Scales,
  textAxes?: TextAxes,
): CheckedSelection {
  const parts = cornersOf(step, glyph.table).map(
    (corner) => textAxes?.selectionOf(region, corner) ?? selectionOfColumns(region, corner),
  );
  return parts.length > 1 ? { and: parts } : (parts[0] ?? { rows: rowsTouching(region, glyph, scales) });
}

export function rowsTouching(region: Region, glyph: Glyph, { xScale, yScale }: Scales): number[] {
  const found = new Set<number>();
  const { x: [left, right] = [-Infinity, Infinity], y: [bottom, top] = [-Infinity, Infinity] } =
    boxOf(region);
  for (const { x, y, rows, scaled } of glyph.primitives({ xScale, yScale })) {
    const place = ([x, y]: number[]): number[] =>
      scaled ? [toScale(x, xScale), toScale(y, yScale)] : [x, y];
    const [x0, y0] = place([left, bottom]);
    const [x1, y1] = place([right, top]);
    const ring = 'lasso' in region ? region.lasso.flatMap(place) : undefined;
    const xStride = x.length / (rows?.length ?? x.length);
    const yStride = y.length / x.length;
    for (let i = 0; i < x.length; i++) {
      const u = x.values[i];
      const v = y.values[i * yStride];
      if (u >= x0 && u <= x1 && v >= y0 && v <= y1 && (!ring || ringHolds(ring, u, v)))
        found.add(rows?.values[Math.floor(i / xStride)] ?? i);
    }
  }
  return [...found].sort((a, b) => a - b);
}

/** A row is selected by its values where those identify it, since they also hold in other tables and as live rows move on. */
export function selectionOfRow(
  index: number,
  step: CheckedStep,
  table: Table,
  key?: string,
): CheckedSelection {
  const name = key ?? (isGlyph(step) ? step.group : undefined);
  if (name !== undefined) {
    const column = table.column(name, step.op);
    const value =
      column.type === 'number' || column.type === 'time' ? column.numbers.values[index] : column.at(index);
    return { values: { [name]: [Number.isNaN(value) ? null : (value as Category)] } };
  }
  const names = isStep(step, points) ? Object.values(axisColumnsOf(step, table)) : [];
  if (names.length === 0) return { rows: [index] };
  const selection: CheckedSelection = {};
  for (const each of names) {
    const column = table.column(each, step.op);
    if (column.type === 'text') {
      selection.values = { ...selection.values, [each]: [column.at(index) as Category] };
    } else {
      const value = column.numbers.values[index];
      selection.ranges = { ...selection.ranges, [each]: [value, value] };
    }
  }
  return selection;
}
