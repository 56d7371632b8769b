// Under `wrap`, shapes go the short way round. Each function gives back what it was given if nothing crosses.
import { derive } from '../../../core/derived.js';
import { jumpAt, shortWay, TURN } from '../../../core/longitudes.js';
import { Numbers } from '../../../core/table/numbers.js';
import { gather, RowMap } from '../../../core/table/row-map.js';
import type { Vertices } from './isolated.js';

const mayCross = ({ extent }: Numbers): boolean => extent.max - extent.min > TURN / 2;

/** Lines, or areas, whose longitudes go on past the antimeridian. */
export function unwrapPath<V extends Vertices & { closed?: boolean }>(path: V): V {
  if (!mayCross(path.x)) return path;
  return { ...path, ...derive([path.x, path.y], 'unwrapped', () => unwrappedVertices(path)) };
}

function unwrappedVertices({
  x,
  y,
  rows,
  starts,
  closed,
}: Vertices & { closed?: boolean }): Partial<Vertices> {
  const stride = y.length / x.length;
  const xs = x.values;
  const ys = y.values;
  const xAt = (i: number): number => xs[i];
  const yAt = (i: number): number => ys[i * stride];
  const unwrapped = new Float64Array(xs);
  /** Each turn takes a pass to draw, so a line that circles on and on, such as an orbit, starts again at these vertices. */
  const cuts: number[] = [];
  let shift = 0;
  let crosses = false;
  for (let i = 1; i < xs.length; i++) {
    shift = Number.isFinite(xs[i - 1]) ? shift + jumpAt(xAt, yAt, i) : 0;
    if (shift === 0) continue;
    crosses = true;
    unwrapped[i] += shift;
    if (closed || Math.abs(shift) <= TURN) continue;
    cuts.push(i);
    shift = 0;
  }
  if (!crosses) return {};
  if (cuts.length === 0) return { x: new Numbers(unwrapped) };

  // A vertex at a cut is there three times: to end the line, as a gap, and to start the line again.
  const order = Uint32Array.from([...xs.keys(), ...cuts, ...cuts]).sort();
  const cutX = gather(unwrapped, order);
  cuts.forEach((vertex, i) => cutX.set([NaN, xs[vertex]], vertex + 2 * i + 1));
  let passed = 0;
  return {
    x: new Numbers(cutX),
    y: new Numbers(gather(ys, order, stride)),
    rows: new RowMap(rows ? order.map((vertex) => rows.values[vertex]) : order),
    starts: starts?.map((start) => {
      while (cuts[passed] < start) passed++;
      return start + 2 * passed;
    }),
  };
}

/** `place` gives a corner's x from that of its shape's first corner, and its own. */
function movedCorners(x: Numbers, corners: number, place: (first: number, own: number) => number): Numbers {
  if (!mayCross(x)) return x;
  return derive([x], 'unwrapped', () => {
    const { values } = x;
    const moved = new Float64Array(values).map((own, i) => place(values[i - (i % corners)], own));
    return moved.every((value, i) => Object.is(value, values[i])) ? x : new Numbers(moved);
  });
}

export const unwrapTriangles = (x: Numbers): Numbers => movedCorners(x, 3, shortWay);

/** A rectangle may be wider than half a turn, so it crosses only if it ends that far west of its start. */
export const unwrapRectangles = (x: Numbers): Numbers =>
  movedCorners(x, 2, (first, own) => (own < first ? shortWay(first, own) : own));
