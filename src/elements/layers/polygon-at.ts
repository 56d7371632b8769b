import { ringHolds } from '../../aggregate/filter/slabs.js';
import type { Scales } from '../../aggregate/glyph.js';
import { fromParts } from '../../aggregate/layouts/geometry.js';
import { toScale } from '../../aggregate/straighten.js';
import type { RowSet } from '../../data/row-set.js';
import type { Table } from '../../data/table.js';
import type { Point } from '../../pipeline/selection.js';
import type { CheckedStep } from '../../pipeline/steps.js';

/** The last row whose polygon holds a point, with edges as straight as they are on screen. */
export function polygonRowAt(
  table: Table,
  step: CheckedStep<'polygons'>,
  point: Point,
  { xScale, yScale }: Scales,
  shown: RowSet,
): number | undefined {
  const onScale = (value: number, i: number): number => toScale(value, i % 2 ? yScale : xScale);
  const parts = fromParts(table, step, 'polygons', `rings ${xScale} ${yScale}`, (all) =>
    all.map(({ row, rings }) => ({ row, rings: rings.map((ring) => ring.map(onScale)) })),
  );
  const [x, y] = point.map(onScale);
  const holds = (rings: Float64Array[]): boolean =>
    ringHolds(rings[0], x, y) && !rings.slice(1).some((hole) => ringHolds(hole, x, y));
  return parts.findLast(({ row, rings }) => shown.has(row) && holds(rings))?.row;
}
