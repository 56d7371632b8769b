import { ArrayColumn } from '../../../core/table/array-column.js';
import type { Column } from '../../../core/table/column.js';
import { derive } from '../../../core/derived.js';
import type { Numbers } from '../../../core/table/numbers.js';
import { gather, RowMap } from '../../../core/table/row-map.js';
import { Table } from '../../../core/table/table.js';
import { PixelfoldError, quote } from '../../../core/errors.js';
import type { HostMesh } from '../../../core/input.js';
import type { Glyph, Path } from '../glyph.js';
import { unwrapTriangles } from './antimeridian.js';
import { badLayout, columnsDimension } from './columns.js';
import { pathGlyph } from './lines.js';
import { joinLines } from './paths.js';

interface Step {
  op: string;
  x: string;
  y: string;
  z?: string;
  corners: string[];
  interpolate: 'linear' | 'nearest';
  wireframe: boolean;
  lineWidth: number;
}

/** A mesh's rows are its triangles. Each also has the vertices' columns, as the mean of its corners. */
export function trimeshGlyph({ vertices, triangles, key }: HostMesh, step: Step): Glyph {
  const { op } = step;
  if (step.corners.length !== 3)
    throw badLayout(op, `corners must name 3 columns, not ${step.corners.length}.`);
  if (step.lineWidth > 0 && !step.wireframe) throw badLayout(op, 'lineWidth needs wireframe: true.');
  const corners = cornerRows(triangles, vertices.length, step.corners, op);
  const isNumeric = (name: string): boolean => !['text', 'other'].includes(vertices.column(name, op).type);
  const isOnVertices = (name: string): boolean =>
    !triangles.names.includes(name) &&
    (vertices.names.includes(name) || (!triangles.resolve(name) && vertices.resolve(name) !== undefined));
  const open = (name: string): Column => {
    if (!isOnVertices(name)) return triangles.column(name, op);
    const values = vertices.numbers(name, op);
    return derive([corners, values], 'mean', () => new ArrayColumn(meanOfCorners(values, corners)));
  };
  const names = [
    ...triangles.names,
    ...vertices.names.filter((name) => isOnVertices(name) && isNumeric(name)),
  ];
  const table = new Table(key, names, triangles.length, open);

  const [x, y] = [step.x, step.y].map((name) => vertices.numbers(name, op));
  const dimensions = {
    x: columnsDimension(vertices, [step.x], op),
    y: columnsDimension(vertices, [step.y], op),
  };
  const z = step.z ?? table.resolve('z');
  if (z !== undefined) table.numbers(z, op);
  if (step.wireframe)
    return { ...pathGlyph(table, dimensions, [wireframe(x, y, corners)], step), defaultValue: z };
  return {
    table,
    dimensions,
    defaultValue: z,
    primitives({ wrap }) {
      const own = corners.take(x);
      const across = wrap ? unwrapTriangles(own) : own;
      // Triangles on either side of the antimeridian no longer agree on where a vertex is.
      const shared = across === own ? { x, y, corners } : undefined;
      return [{ kind: 'triangles', of: 'mesh', x: across, y: corners.take(y), vertices: shared }];
    },
    cornerValues: (name) =>
      step.interpolate === 'linear' && isOnVertices(name)
        ? corners.take(vertices.numbers(name, op))
        : undefined,
  };
}

/** The vertex at each corner of each triangle. */
function cornerRows(triangles: Table, vertexCount: number, names: string[], op: string): RowMap {
  const columns = names.map((name) => triangles.numbers(name, op));
  return derive(columns, `corners ${vertexCount}`, () => {
    const rows = new Uint32Array(3 * triangles.length);
    for (let i = 0; i < rows.length; i++) {
      const row = Math.floor(i / 3);
      const vertex = (rows[i] = columns[i % 3].values[row]);
      if (rows[i] === vertex && vertex < vertexCount) continue;
      throw new PixelfoldError(
        'invalid-input',
        `${op}: row ${row} of triangles has ${names[i % 3]} = ${quote(Number.isNaN(vertex) ? null : vertex)}, ` +
          `but the ${vertexCount} vertices are numbered from 0${vertexCount ? ` to ${vertexCount - 1}` : ''}.`,
      );
    }
    return new RowMap(rows);
  });
}

function meanOfCorners({ values }: Numbers, corners: RowMap): Float64Array {
  const all = gather(values, corners.values);
  return new Float64Array(all.length / 3).map((_, i) => (all[3 * i] + all[3 * i + 1] + all[3 * i + 2]) / 3);
}

/** Each edge once, as a line that belongs to the first triangle that has it. */
function wireframe(x: Numbers, y: Numbers, corners: RowMap): Path {
  return derive([corners, x, y], 'wireframe', () => {
    const vertexAt = (corner: number, step: number): number =>
      corners.values[corner - (corner % 3) + ((corner + step) % 3)];
    // The edges seen so far, chained by their lower vertex.
    const latest = new Int32Array(x.length).fill(-1);
    const earlier = new Int32Array(corners.values.length);
    const edges: number[] = [];
    for (let corner = 0; corner < earlier.length; corner++) {
      const low = Math.min(vertexAt(corner, 0), vertexAt(corner, 1));
      const sum = vertexAt(corner, 0) + vertexAt(corner, 1);
      let twin = latest[low];
      while (twin >= 0 && vertexAt(twin, 0) + vertexAt(twin, 1) !== sum) twin = earlier[twin];
      if (twin >= 0) continue;
      earlier[corner] = latest[low];
      latest[low] = corner;
      edges.push(corner);
    }
    const sources = [x, y].map(({ values }) => ({
      at: (edge: number, end: number) => values[vertexAt(edges[edge], end)],
    }));
    const { coordinates, rows, starts } = joinLines(
      edges.length,
      () => 2,
      sources,
      (edge) => Math.floor(edges[edge] / 3),
    );
    return { x: coordinates[0], y: coordinates[1], rows, starts };
  });
}
