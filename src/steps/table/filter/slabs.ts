// Points in polygons, by the even-odd rule. Horizontal lines through its vertices cut a polygon into slabs, so that
// a point is tested only against the few edges that cross its own.
import { PixelfoldError } from '../../../core/errors.js';
import { isLeftOf } from '../../../core/geometry/rings.js';
import type { Point } from '../../../core/selection.js';

/** 128 MiB at 32 bytes each. */
const MAX_CROSSINGS = 2 ** 22;

export interface Slabs {
  /** Ascending. Slab i reaches from `levels[i]` up to, but not including, the next. */
  levels: Float64Array;
  /** Slab i has the crossings from `starts[i]` up to the next. The last level's slab has none. */
  starts: Uint32Array;
  /** For each crossing: its edge, and two numbers between which that edge's x stays within the slab. */
  edgeOf: Uint32Array;
  bounds: Float64Array;
  /** x0, y0, x1, y1 for each edge, with y0 below y1. */
  edges: Float64Array;
}

export function slabsOf(points: Point[]): Slabs {
  const levels = Float64Array.from(new Set(points.map(([, y]) => y))).sort();
  const levelOf = new Map([...levels].map((y, i) => [y, i]));
  const edges = points
    .map((point, i) => [point, points[(i + 1) % points.length]].sort((a, b) => a[1] - b[1]).flat())
    .filter(([, y0, , y1]) => y0 < y1);
  const spans = edges.map(([, y0, , y1]) => [levelOf.get(y0), levelOf.get(y1)] as number[]);
  const total = spans.reduce((sum, [first, end]) => sum + end - first, 0);
  if (total > MAX_CROSSINGS) {
    throw new PixelfoldError(
      'too-large',
      `filter: the polygon's ${points.length} points zigzag too much to be tested. Simplify it.`,
    );
  }
  const starts = new Uint32Array(levels.length + 1);
  for (const [first, end] of spans) for (let slab = first; slab < end; slab++) starts[slab + 1]++;
  for (let slab = 0; slab < levels.length; slab++) starts[slab + 1] += starts[slab];

  const next = starts.slice();
  const edgeOf = new Uint32Array(total);
  const bounds = new Float64Array(2 * total);
  edges.forEach(([x0, y0, x1, y1], edge) => {
    const xAt = (y: number): number => x0 + (x1 - x0) * ((y - y0) / (y1 - y0));
    // Far more than any rounding, here or in the test itself.
    const margin = Math.max(Math.abs(x0), Math.abs(x1)) * 2 ** -46;
    for (let slab = spans[edge][0]; slab < spans[edge][1]; slab++) {
      const from = xAt(levels[slab]);
      const to = xAt(levels[slab + 1]);
      const place = next[slab]++;
      edgeOf[place] = edge;
      bounds.set([Math.min(from, to) - margin, Math.max(from, to) + margin], 2 * place);
    }
  });
  return { levels, starts, edgeOf, bounds, edges: new Float64Array(edges.flat()) };
}

/** The last of some ascending numbers that is not above a value, or else the first. */
export function lastAtOrBelow(sorted: Float64Array, value: number): number {
  let found = 0;
  for (let left = sorted.length; left > 1; left -= left >> 1)
    found += (left >> 1) & -+(sorted[found + (left >> 1)] <= value);
  return found;
}

export function slabsHold({ levels, starts, edgeOf, edges }: Slabs, x: number, y: number): boolean {
  if (!(y >= levels[0])) return false;
  const slab = lastAtOrBelow(levels, y);
  let inside = 0;
  for (let crossing = starts[slab]; crossing < starts[slab + 1]; crossing++) {
    const at = 4 * edgeOf[crossing];
    inside ^= +isLeftOf(x, y, edges[at], edges[at + 1], edges[at + 2], edges[at + 3]);
  }
  return inside === 1;
}
