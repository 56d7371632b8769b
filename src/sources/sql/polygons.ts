// Point in polygon as SQL, with the same crossings as `isLeftOf`, rounded the same way. A row of a long polygon is
// tested only against the edges near its own y.
import { clamp } from '../../core/util.js';
import { flag, joined, literal, spacedLiteral, type Dialect, type Lists } from './dialect.js';

/** Up to this many edges, a term for each is quickest. */
const FEW_EDGES = 32;

type Point = readonly number[];
/** From its lower end to its upper. `first` is the index of the point that it starts at in the ring. */
type Edge = { x0: number; y0: number; x1: number; y1: number; first: number };

/** The expressions of a row's coordinates. */
interface RowPoint {
  dialect: Dialect;
  u: string;
  v: string;
}

const crossing = ({ u, v }: RowPoint, [x0, y0, y1, width, height]: string[]): string =>
  `${v} >= ${y0} AND ${v} < ${y1} AND (${u} - ${x0}) * ${height} < ${width} * (${v} - ${y0})`;

/** Level edges are left out, since nothing crosses them. */
const edgesOf = (ring: Point[]): Edge[] =>
  ring
    .slice(1)
    .map((end, first) => {
      const [[x0, y0], [x1, y1]] = [ring[first], end].sort((a, b) => a[1] - b[1]);
      return { x0, y0, x1, y1, first };
    })
    .filter(({ y0, y1 }) => y0 < y1);

/** A term for each edge, under a binary search by y as far as that thins them out. */
function countByTerms(row: RowPoint, edges: Edge[]): string {
  const number = (value: number): string => spacedLiteral(value, row.dialect);
  if (edges.length > FEW_EDGES) {
    const middle = Float64Array.from(edges, ({ y0 }) => y0).sort()[edges.length >> 1];
    const below = edges.filter(({ y0 }) => y0 < middle);
    const above = edges.filter(({ y1 }) => y1 > middle);
    // An edge that spans the middle is written on both sides.
    if (below.length > 0 && below.length + above.length <= 1.25 * edges.length && above.length < edges.length)
      return `CASE WHEN ${row.v} < ${number(middle)} THEN ${countByTerms(row, below)} ELSE ${countByTerms(row, above)} END`;
  }
  const terms = edges.map(({ x0, y0, x1, y1 }) =>
    flag(crossing(row, [x0, y0, y1, x1 - x0, y1 - y0].map(number))),
  );
  return joined(terms, '+', '0');
}

/**
 * Writes the points once, as a list, and for each horizontal band the edges that reach it. Rounding keeps order, so an
 * edge's bands hold every row that it spans. Undefined for a polygon whose height is too great or small to divide.
 */
function countByBands(row: RowPoint, lists: Lists, ring: Point[], edges: Edge[]): string | undefined {
  const { dialect, u, v } = row;
  const number = (value: number): string => spacedLiteral(value, dialect);
  const low = edges.reduce((least, { y0 }) => Math.min(least, y0), Infinity);
  const high = edges.reduce((most, { y1 }) => Math.max(most, y1), -Infinity);
  // With this many bands, an edge lies in two on average.
  const count = Math.ceil(
    edges.length / edges.reduce((sum, { y0, y1 }) => sum + (y1 - y0) / (high - low), 0),
  );
  const factor = count / (high - low);
  if (!Number.isFinite(factor)) return undefined;
  const bandOf = (y: number): number => clamp(Math.floor((y - low) * factor), 0, count - 1);
  // The last is for rows beyond the polygon. An edge is named by the place of its first x in the list.
  const bands = Array.from({ length: count + 1 }, (): number[] => []);
  for (const { y0, y1, first } of edges)
    for (let band = bandOf(y0); band <= bandOf(y1); band++) bands[band].push(2 * first + 1);

  const within = `least(floor((${v} - ${number(low)}) * ${number(factor)}), ${number(count - 1)})`;
  const band = `CASE WHEN ${v} >= ${number(low)} AND ${v} < ${number(high)} THEN ${within} ELSE ${number(count)} END`;
  // It would hide a column of the same name.
  let edge = 'pf_edge';
  while ((u + v).includes(edge)) edge += '_';
  const [xa, ya, xb, yb] = [1, 2, 3, 4].map((i) => `${edge}[${i}]`);
  const upwards = crossing(row, [xa, ya, yb, `(${xb} - ${xa})`, `(${yb} - ${ya})`]);
  const downwards = crossing(row, [xb, yb, ya, `(${xa} - ${xb})`, `(${ya} - ${yb})`]);
  const coordinates = `[${ring.flat().map((value) => literal(value, dialect))}]`;
  const places = `${JSON.stringify(bands)}[${dialect.integer(band)} + 1]`;
  const near = lists.map(places, edge, lists.slice(coordinates, edge, 4));
  return lists.countWhere(near, edge, `(${upwards}) OR (${downwards})`);
}

/** By the even-odd rule. */
export function insidePolygon(row: RowPoint, points: readonly Point[]): string {
  const ring = [...points, points[0]];
  const edges = edgesOf(ring);
  const { lists } = row.dialect;
  const byBands = lists && edges.length > FEW_EDGES ? countByBands(row, lists, ring, edges) : undefined;
  return `(${byBands ?? countByTerms(row, edges)}) % 2 = 1`;
}
