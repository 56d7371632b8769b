// Contours as geometry. d3 finds and joins the crossed edges; where on each edge is worked out here, between true coordinates.
import { contours } from 'd3-contour';
import type { Floats } from '../../core/table/numbers.js';
import { placeOf, type Nodes } from './field.js';

/** x0, y0, x1, y1, … */
export type Line = number[];

export interface Contour {
  level: number;
  /** The region at or above the level, as polygons of closed rings, the outer one first. */
  polygons: Line[][];
  /** The parts of those rings that do not just follow the field's border or a hole in it. */
  lines: Line[];
}

interface Vertex {
  place: number[];
  crosses: boolean;
}

export function traceContours(nodes: Nodes, given: Floats, levels: number[]): Contour[] {
  const { width, height } = nodes;
  const values = given.map((value, node) =>
    Number.isFinite(placeOf(nodes, node).reduce((a, b) => a + b, value)) ? value : NaN,
  );
  const nodeAt = (column: number, row: number): number =>
    column >= 0 && column < width && row >= 0 && row < height && !Number.isNaN(values[row * width + column])
      ? row * width + column
      : -1;
  const tracer = contours().size([width, height]).smooth(false);

  return levels.map((level) => {
    // Unsmoothed, a vertex is the middle of the edge between two nodes, which are at 0.5, 1.5 and so on.
    const vertexOf = ([u, v]: number[]): Vertex => {
      const a = nodeAt(Math.ceil(u) - 1, Math.ceil(v) - 1);
      const b = nodeAt(Math.floor(u), Math.floor(v));
      if (a < 0 || b < 0) return { place: placeOf(nodes, Math.max(a, b)), crosses: false };
      const from = placeOf(nodes, a);
      const to = placeOf(nodes, b);
      const share = (level - values[a]) / (values[b] - values[a]);
      return { place: from.map((start, axis) => start + share * (to[axis] - start)), crosses: true };
    };
    const found = width * height > 0 ? tracer.contour(values as unknown as number[], level).coordinates : [];
    const polygons = found.map((rings) => rings.map((ring) => ring.map(vertexOf)));
    const closed = polygons.map((rings) => rings.map(withoutRepeats));
    return {
      level,
      polygons: closed
        .filter(([outer]) => outer.length >= 8)
        .map((rings) => rings.filter(({ length }) => length >= 8)),
      lines: polygons
        .flat()
        .flatMap(crossingRuns)
        .map(withoutRepeats)
        .filter(({ length }) => length >= 4),
    };
  });
}

const withoutRepeats = (vertices: Vertex[]): Line =>
  vertices.flatMap(({ place }, i) =>
    i > 0 && place.every((value, axis) => value === vertices[i - 1].place[axis]) ? [] : place,
  );

function crossingRuns(ring: Vertex[]): Vertex[][] {
  const start = ring.findIndex(({ crosses }) => !crosses);
  if (start < 0) return [ring];
  const runs: Vertex[][] = [];
  // A ring ends where it starts, so its first vertex is left out when it is turned.
  for (const vertex of [...ring.slice(start), ...ring.slice(1, start)]) {
    if (vertex.crosses) runs[runs.length - 1].push(vertex);
    else if (runs.at(-1)?.length !== 0) runs.push([]);
  }
  return runs;
}
