import { nearestTurn, TURN, unwrappedPolygon } from '../../../core/longitudes.js';
import { ringHolds } from '../../../core/geometry/rings.js';
import type { Scales } from '../../../steps/glyphs/glyph.js';
import { fromParts } from '../../../steps/glyphs/layouts/geometry.js';
import { toScale } from '../../../steps/glyphs/straighten.js';
import type { RowSet } from '../../../core/table/row-set.js';
import type { Table } from '../../../core/table/table.js';
import type { Point } from '../../../core/selection.js';
import type { CheckedStep } from '../../../steps/registry.js';

/** The last row whose polygon holds a point, with edges as straight as they are on screen. */
export function polygonRowAt(
  table: Table,
  step: CheckedStep<'polygons'>,
  point: Point,
  { xScale, yScale, wrap = false }: Scales,
  shown: RowSet,
): number | undefined {
  const onScale = (value: number, i: number): number => toScale(value, i % 2 ? yScale : xScale);
  const parts = fromParts(table, step, 'polygons', `rings ${xScale} ${yScale} ${wrap}`, (all) =>
    all.map(({ row, rings }) => ({
      row,
      rings: (wrap ? unwrappedPolygon(rings) : rings).map((ring) => ring.map(onScale)),
    })),
  );
  const [x, y] = point.map(onScale);
  const holdsAt = (rings: Float64Array[], at: number): boolean =>
    ringHolds(rings[0], at, y) && !rings.slice(1).some((hole) => ringHolds(hole, at, y));
  // A polygon reaches no more than a turn from its first vertex.
  const holds = (rings: Float64Array[]): boolean =>
    wrap
      ? [0, -TURN, TURN].some((shift) => holdsAt(rings, nearestTurn(x, rings[0][0]) + shift))
      : holdsAt(rings, x);
  return parts.findLast(({ row, rings }) => shown.has(row) && holds(rings))?.row;
}
