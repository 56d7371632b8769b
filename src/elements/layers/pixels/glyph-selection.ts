// From a place in a plot to the rows of a glyph.
import { ringHolds } from '../../../steps/table/filter/slabs.js';
import type { Glyph, Scales } from '../../../steps/glyphs/glyph.js';
import { toScale } from '../../../steps/glyphs/straighten.js';
import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { CheckedStep } from '../../../steps/registry.js';
import { AXES, type Axis, type Region } from '../layer.js';

/** The plain columns that hold each corner of a row's primitive. There are none for geometries and lists. */
function cornersOf(step: CheckedStep, table: Table): Partial<Record<Axis, string>>[] {
  if (step.op === 'segments' || step.op === 'rectangles')
    return [
      { x: step.x0, y: step.y0 },
      { x: step.x1, y: step.y1 },
    ];
  if (step.op === 'spikes') return [{ x: step.x, ...(step.y !== undefined && { y: step.y }) }];
  if (step.op === 'quadmesh') return [{ x: 'x', y: 'y' }];
  const { x, y } = step as Record<string, unknown>;
  const isPlain = (name: unknown): name is string =>
    typeof name === 'string' && table.column(name, step.op).type !== 'other';
  return isPlain(x) && isPlain(y) ? [{ x, y }] : [];
}

export const axisColumnsOf = (step: CheckedStep, table: Table): Partial<Record<Axis, string>> =>
  cornersOf(step, table)[0] ?? {};

/** A row is selected if all its corners are within the region, or for a geometry if any vertex is. */
export function selectionOfRegion(
  region: Region,
  step: CheckedStep,
  glyph: Glyph,
  scales: Scales,
): CheckedSelection {
  const parts = cornersOf(step, glyph.table).map((corner) => selectionOfColumns(region, corner));
  return parts.length > 1 ? { and: parts } : (parts[0] ?? { rows: rowsTouching(region, glyph, scales) });
}

export function boxOf(region: Region): Extract<Region, { box: unknown }>['box'] {
  if ('box' in region) return region.box;
  const [x, y] = [0, 1].map((axis) => region.lasso.map((point) => point[axis]));
  return { x: [Math.min(...x), Math.max(...x)], y: [Math.min(...y), Math.max(...y)] };
}

export function rowsTouching(region: Region, glyph: Glyph, { xScale, yScale }: Scales): number[] {
  const found = new Set<number>();
  const { x: [left, right] = [-Infinity, Infinity], y: [bottom, top] = [-Infinity, Infinity] } =
    boxOf(region);
  for (const { x, y, rows, scaled } of glyph.primitives({ xScale, yScale })) {
    const place = ([x, y]: number[]): number[] =>
      scaled ? [toScale(x, xScale), toScale(y, yScale)] : [x, y];
    const [[x0, y0], [x1, y1]] = [place([left, bottom]), place([right, top])];
    const ring = 'lasso' in region ? region.lasso.flatMap(place) : undefined;
    const [xStride, yStride] = [x.length / (rows?.length ?? x.length), y.length / x.length];
    for (let i = 0; i < x.length; i++) {
      const [u, v] = [x.values[i], y.values[i * yStride]];
      if (u >= x0 && u <= x1 && v >= y0 && v <= y1 && (!ring || ringHolds(ring, u, v)))
        found.add(rows?.values[Math.floor(i / xStride)] ?? i);
    }
  }
  return [...found].sort((a, b) => a - b);
}

/** By values where they identify it, since those also hold in other tables and as live rows move on. */
export function selectionOfRow(
  index: number,
  step: CheckedStep,
  table: Table,
  key?: string,
): CheckedSelection {
  const name = key ?? ('group' in step ? step.group : undefined);
  if (name !== undefined) {
    const column = table.column(name, step.op);
    const value =
      column.type === 'number' || column.type === 'time' ? column.numbers.values[index] : column.at(index);
    return { values: { [name]: [Number.isNaN(value) ? null : (value as Category)] } };
  }
  const names = step.op === 'points' ? Object.values(axisColumnsOf(step, table)) : [];
  const at = (each: string): number => table.numbers(each, step.op).values[index];
  return names.length > 0
    ? { ranges: Object.fromEntries(names.map((each) => [each, [at(each), at(each)]])) }
    : { rows: [index] };
}

/** The rows whose values in the columns along the axes lie in a region. */
export function selectionOfColumns(region: Region, columns: { x?: string; y?: string }): CheckedSelection {
  if ('lasso' in region && columns.x && columns.y)
    return { polygon: { x: columns.x, y: columns.y, points: region.lasso } };
  const box = boxOf(region);
  const ranges = AXES.flatMap((axis) =>
    columns[axis] && box[axis] ? [{ ranges: { [columns[axis]]: box[axis] } }] : [],
  );
  return columns.x === columns.y
    ? { and: ranges }
    : { ranges: Object.assign({}, ...ranges.map((each) => each.ranges)) };
}
