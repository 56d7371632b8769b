// Longitudes that come round again: which copies of something a view shows, and which way round an edge goes.
import { PixelfoldError } from './errors.js';
import { ascending, type Range } from './options/types.js';
import type { FullView } from './view.js';

export const TURN = 360;
/** A view that is zoomed out further shows this many turns around its middle. Each takes a pass over the data. */
const MAX_TURNS = 8;
/** In degrees. Files that were cut at the antimeridian often miss it by a rounding. */
const ROUNDING = 1e-4;

/** Fails unless x can be a longitude. */
export function checkLongitudes(op: string, { xScale }: FullView, [low, high]: Range): void {
  if (xScale !== 'linear') throw new PixelfoldError('invalid-view', `${op}: wrap needs a linear x axis.`);
  if (Math.max(-low, high) <= MAX_TURNS * TURN) return;
  throw new PixelfoldError(
    'invalid-view',
    `${op}: wrap needs x to be a longitude in degrees, but it runs from ${low} to ${high}.`,
  );
}

/** The same meridian, within half a turn of another. */
export const nearestTurn = (x: number, to: number): number => x + TURN * (Math.round((to - x) / TURN) || 0);

/** Where an edge from one longitude to another ends, if it goes the short way. One of a whole turn or more is meant as it is. */
export function shortWay(from: number, to: number): number {
  const span = Math.abs(to - from);
  return span > TURN / 2 && span < TURN - ROUNDING ? nearestTurn(to, from) : to;
}

/**
 * What to add to the end of the edge from vertex i − 1 to vertex i, so that it goes the short way. An edge from 180 to −180
 * is the whole width of the map, unless the line runs through it. An edge along a pole is a point, and stays as it is.
 */
export function jumpAt(xAt: (i: number) => number, yAt: (i: number) => number, i: number): number {
  const step = xAt(i) - xAt(i - 1);
  if (!(Math.abs(step) > TURN / 2)) return 0;
  if (Math.abs(Math.abs(yAt(i - 1) + yAt(i)) - 180) < ROUNDING) return 0;
  if (Math.abs(Math.abs(step) - TURN) > ROUNDING)
    return TURN * Math.round((shortWay(xAt(i - 1), xAt(i)) - xAt(i)) / TURN);
  const beside = [xAt(i - 1) - xAt(i - 2), xAt(i + 1) - xAt(i)].filter(Number.isFinite);
  const runsThrough = (each: number): boolean =>
    Math.abs(each) > ROUNDING && Math.abs(each) < TURN / 2 && each * step < 0;
  return beside.length > 0 && beside.every(runsThrough) ? -Math.sign(step) * TURN : 0;
}

const shifted = (line: Float64Array, shift: number): Float64Array =>
  line.map((value, i) => (i % 2 ? value : value + shift));

/** A line [x0, y0, x1, y1, …] whose longitudes go on past the antimeridian. It is the same array if they need not. */
export function unwrapped(line: Float64Array): Float64Array {
  const xAt = (i: number): number => line[2 * i];
  const yAt = (i: number): number => line[2 * i + 1];
  let result = line;
  let shift = 0;
  for (let i = 1; 2 * i < line.length; i++) {
    shift += jumpAt(xAt, yAt, i);
    if (shift === 0) continue;
    if (result === line) result = line.slice();
    result[2 * i] += shift;
  }
  return result;
}

/**
 * An unwrapped ring that ends a turn from its start goes round a pole. This opens it at the antimeridian, and closes it by
 * way of the nearer pole.
 */
export function closedAtPole(ring: Float64Array): Float64Array {
  const winding = TURN * Math.round((ring[ring.length - 2] - ring[0]) / TURN);
  if (!winding) return ring;
  let area = 0;
  for (let i = 2; i < ring.length; i += 2) area += (ring[i] - ring[i - 2]) * (ring[i + 1] + ring[i - 1]);
  const pole = area / winding < 0 ? -90 : 90;

  // Of several crossings, only the one nearest the pole has a clear way there.
  let cut = { next: 2, x: ring[0], y: ring[1], distance: Infinity };
  for (let next = 2; next < ring.length; next += 2) {
    const [x0, y0, x1, y1] = ring.subarray(next - 2, next + 2);
    const x = nearestTurn(180, (x0 + x1) / 2);
    const share = (x - x0) / (x1 - x0);
    const y = y0 + share * (y1 - y0);
    const distance = Math.abs(pole - y);
    if (share >= 0 && share <= 1 && distance < cut.distance) cut = { next, x, y, distance };
  }
  const start = -winding / 2;
  const end = winding / 2;
  const after = shifted(ring.subarray(cut.next), start - cut.x);
  const before = shifted(ring.subarray(2, cut.next), end - cut.x);
  return Float64Array.from([
    start,
    cut.y,
    ...after,
    ...before,
    end,
    cut.y,
    end,
    pole,
    start,
    pole,
    start,
    cut.y,
  ]);
}

/** A polygon's rings, unwrapped, with its holes on the same turn as its outer ring. */
export function unwrappedPolygon(rings: Float64Array[]): Float64Array[] {
  const [outer, ...holes] = rings.map((ring) => closedAtPole(unwrapped(ring)));
  if (holes.length === 0) return [outer];
  const xs = outer.filter((_, i) => i % 2 === 0);
  const middle = (xs.reduce((a, b) => Math.min(a, b)) + xs.reduce((a, b) => Math.max(a, b))) / 2;
  const moved = holes.map((hole) => {
    const shift = Math.abs(hole[0] - middle) > TURN / 2 ? TURN * Math.round((middle - hole[0]) / TURN) : 0;
    return shifted(hole, shift);
  });
  return [outer, ...moved];
}

/**
 * What to add to longitudes that span `extent`, for each of their copies that lies in a range. Copies that only touch its
 * ends are left out, so that a view of one turn counts a row once.
 */
export function shiftsInto(range: Range, extent: Range): number[] {
  const [from, to] = ascending(range);
  const middle = (from + to) / 2;
  const low = Math.max(from, middle - (MAX_TURNS * TURN) / 2);
  const high = Math.min(to, middle + (MAX_TURNS * TURN) / 2);
  const isItself = extent[0] <= high && extent[1] >= low;
  const first = Math.min(Math.floor((low - extent[1]) / TURN) + 1, isItself ? 0 : Infinity);
  const last = Math.max(Math.ceil((high - extent[0]) / TURN) - 1, isItself ? 0 : -Infinity);
  return Array.from({ length: last - first + 1 }, (_, i) => TURN * (first + i));
}

/** The same for any view. `extent` is asked only if it wraps. */
export function shiftsOf(view: FullView, extent: () => { min: number; max: number }): number[] {
  if (!view.wrap) return [0];
  const { min, max } = extent();
  return max - min <= 2 * MAX_TURNS * TURN && min <= max ? shiftsInto(view.xRange, [min, max]) : [];
}

/** Where a view shows one x. */
export const copiesOf = (x: number, view: FullView): number[] =>
  shiftsOf(view, () => ({ min: x, max: x })).map((shift) => x + shift);

/** The view in which the data itself lies where its copy lies in this one. */
export const viewOfCopy = (view: FullView, shift: number): FullView => ({
  ...view,
  xRange: [view.xRange[0] - shift, view.xRange[1] - shift],
});
