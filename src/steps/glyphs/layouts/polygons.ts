import { unwrappedPolygon } from '../../../core/longitudes.js';
import { Numbers } from '../../../core/table/numbers.js';
import { RowMap } from '../../../core/table/row-map.js';
import type { Table } from '../../../core/table/table.js';
import type { Glyph, Primitives, Scales } from '../glyph.js';
import { toScale } from '../straighten.js';
import { fromParts, geometryDimensions, withCrs, type GeometryPart, type GeometryStep } from './geometry.js';
import { triangulate } from './triangulate.js';

export function polygonsGlyph(table: Table, step: GeometryStep): Glyph {
  const corners = fromParts(table, step, 'polygons', 'outer rings', (parts) => {
    const coordinate = (axis: number): Numbers =>
      new Numbers(
        new Float64Array(parts.flatMap(({ rings: [outer] }) => [...outer.filter((_, i) => i % 2 === axis)])),
      );
    return { x: coordinate(0), y: coordinate(1) };
  });
  const glyph: Glyph = {
    table,
    dimensions: geometryDimensions(corners),
    primitives: (scales) =>
      fromParts(
        table,
        step,
        'polygons',
        `${scales.xScale} ${scales.yScale} ${scales.wrap === true}`,
        (parts) => toShapes(parts, table.length, scales),
      ),
  };
  return withCrs(glyph, step);
}

/** Triangles are cut on the axes' scales, since only there are a polygon's edges straight. */
function toShapes(parts: GeometryPart[], length: number, { xScale, yScale, wrap }: Scales): Primitives[] {
  const [x, y, rows]: number[][] = [[], [], []];
  const centres = [0, 1].map(() => new Float64Array(length).fill(NaN));
  const largest = new Float64Array(length).fill(-1);
  for (const { row, rings } of parts) {
    const scaled = (wrap ? unwrappedPolygon(rings) : rings).map((ring) =>
      ring.map((value, i) => toScale(value, i % 2 ? yScale : xScale)),
    );
    const corners = triangulate(scaled);
    for (let i = 0; i < corners.length; i += 2) {
      x.push(corners[i]);
      y.push(corners[i + 1]);
      if (i % 6 === 0) rows.push(row);
    }
    // A shape's own centre is that of its largest part's bounding box.
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    scaled[0].forEach((value, i) => {
      box[i % 2] = Math.min(box[i % 2], value);
      box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], value);
    });
    const size = (box[2] - box[0]) * (box[3] - box[1]);
    if (size <= largest[row]) continue;
    largest[row] = size;
    centres.forEach((centre, axis) => (centre[row] = (box[axis] + box[2 + axis]) / 2));
  }
  return shapePrimitives(
    [x, y].map((values) => new Float64Array(values)),
    new Uint32Array(rows),
    centres,
  );
}

/** Shapes given as triangles, with their rows, and as one centre for each row. All are on the axes' scales. */
export function shapePrimitives(
  [x, y]: Float64Array[],
  rows: Uint32Array,
  centres: Float64Array[],
): Primitives[] {
  return [
    {
      kind: 'triangles',
      of: 'shapes',
      x: new Numbers(x),
      y: new Numbers(y),
      rows: new RowMap(rows),
      scaled: true,
    },
    {
      kind: 'points',
      unlessCovered: true,
      x: new Numbers(centres[0]),
      y: new Numbers(centres[1]),
      scaled: true,
    },
  ];
}
