import earcut, { deviation } from 'earcut';

interface Edge {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

/** A polygon as triangles: x and y of each corner in turn. Rings are closed, and the first is the outer one. */
export function triangulate(rings: Float64Array[]): number[] {
  const vertices = new Float64Array(rings.reduce((sum, ring) => sum + ring.length, 0));
  const ends: number[] = [];
  for (const ring of rings) {
    vertices.set(ring, 2 * (ends.at(-1) ?? 0));
    ends.push((ends.at(-1) ?? 0) + ring.length / 2);
  }
  // Near the origin, areas do not lose their digits to a large offset.
  const local = vertices.map((value, i) => value - vertices[i % 2]);
  const holes = ends.slice(0, -1);
  const corners = earcut(local, holes);
  // Ear cutting is only right for rings that do not cross. Where they cross at a vertex, the area gives it away.
  const edges = risingEdges(rings);
  if (anyCross(edges) || !(deviation(local, holes, 2, corners) < 1e-9)) return sweep(edges);
  return corners.flatMap((corner) => [vertices[2 * corner], vertices[2 * corner + 1]]);
}

/** Each edge from its lower end, in order of that end. */
function risingEdges(rings: Float64Array[]): Edge[] {
  const edges: Edge[] = [];
  for (const ring of rings) {
    for (let i = 0; i + 3 < ring.length; i += 2) {
      const [low, high] = ring[i + 1] < ring[i + 3] ? [i, i + 2] : [i + 2, i];
      edges.push({ x0: ring[low], y0: ring[low + 1], x1: ring[high], y1: ring[high + 1] });
    }
  }
  return edges.sort((a, b) => a.y0 - b.y0);
}

function anyCross(edges: Edge[]): boolean {
  const side = ({ x0, y0, x1, y1 }: Edge, x: number, y: number): number =>
    Math.sign((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0));
  const parts = (a: Edge, b: Edge): boolean => side(a, b.x0, b.y0) * side(a, b.x1, b.y1) < 0;
  return edges.some((a, i) => {
    for (let j = i + 1; j < edges.length && edges[j].y0 < a.y1; j++)
      if (parts(a, edges[j]) && parts(edges[j], a)) return true;
    return false;
  });
}

function xAt({ x0, y0, x1, y1 }: Edge, y: number): number {
  return y === y1 ? x1 : x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
}

/** Cuts any rings into trapezoids by the even-odd rule, sweeping up from vertex to vertex and crossing to crossing. */
function sweep(all: Edge[]): number[] {
  const edges = all.filter(({ y0, y1 }) => y0 < y1).reverse();
  const triangles: number[] = [];
  // By left edge. A trapezoid stays open for as long as the same two edges bound it.
  let open = new Map<Edge, { right: Edge; bottom: number }>();
  let active: Edge[] = [];
  for (let y = edges.at(-1)?.y0 ?? Infinity; y < Infinity;) {
    active = active.filter(({ y1 }) => y1 > y);
    while (edges.at(-1)?.y0 === y) active.push(edges.pop() as Edge);
    const top = orderUpToCrossing(
      active,
      y,
      active.reduce((least, { y1 }) => Math.min(least, y1), edges.at(-1)?.y0 ?? Infinity),
    );
    const next: typeof open = new Map();
    for (let i = 0; i + 1 < active.length; i += 2) {
      const old = open.get(active[i]);
      next.set(active[i], old?.right === active[i + 1] ? old : { right: active[i + 1], bottom: y });
    }
    for (const [left, trapezoid] of open) {
      if (next.get(left) === trapezoid) continue;
      const { right, bottom } = trapezoid;
      const diagonal = [xAt(left, bottom), bottom, xAt(right, y), y];
      triangles.push(...diagonal, xAt(right, bottom), bottom, ...diagonal, xAt(left, y), y);
    }
    open = next;
    y = top;
  }
  return triangles;
}

/** Sorts the edges from left to right above `bottom`, and returns how far up that order holds. */
function orderUpToCrossing(active: Edge[], bottom: number, top: number): number {
  for (;;) {
    const middle = (bottom + top) / 2;
    active.sort((a, b) => xAt(a, middle) - xAt(b, middle));
    const margin = (top - bottom) * 1e-9;
    let lowest = top;
    for (let i = 0; i + 1 < active.length; i++) {
      const [below, above] = [bottom, top].map((y) => xAt(active[i + 1], y) - xAt(active[i], y));
      const crossing = bottom + ((top - bottom) * below) / (below - above);
      if (below * above < 0 && crossing > bottom + margin && crossing < top - margin)
        lowest = Math.min(lowest, crossing);
    }
    if (lowest === top) return top;
    top = lowest;
  }
}
