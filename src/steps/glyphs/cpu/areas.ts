// Areas: each column is filled between a curve and its base. `y` holds both for each vertex.
import { clamp } from '../../../core/util.js';
import { exponentAbove, timesPower } from '../../../cpu/arithmetic.js';
import type { Chunk, Drawer, Samples } from './samples.js';
import { Clip } from './clip.js';
import type { Axis, Screen } from './screen.js';

const FARTHEST_BITS = 45;

const isVertex = ({ x, y, length }: Chunk, i: number): boolean =>
  i >= 0 && i < length && x[i] - x[i] + (y[2 * i] - y[2 * i]) + (y[2 * i + 1] - y[2 * i + 1]) === 0;

/** A bin that may lie far outside the view. The upper bound joins the last bin. */
function binAnywhere({ factor, offset, bins }: Axis, value: number): number {
  let position = value * factor + offset;
  if (!(Math.abs(position) < 2 ** FARTHEST_BITS)) {
    // It keeps its leading digits, as on the GPU.
    position = clamp(position, -Number.MAX_VALUE, Number.MAX_VALUE);
    position = timesPower(position, FARTHEST_BITS - exponentAbove(position));
  }
  const bin = Math.trunc(position);
  return bin === bins ? bins - 1 : bin;
}

/** The row nearest to a boundary, `step` columns along, limited to just outside the view. */
function rowAt(start: number, end: number, step: number, columns: number, height: number): number {
  const length = Math.max(Math.abs(columns), 1);
  const half = length - (columns < 0 ? 1 : 0);
  const rise = Math.abs(end - start);
  const moved =
    rise < 2 ** 32
      ? Math.floor((rise * 2 * step + half) / (2 * length))
      : Number((BigInt(rise) * BigInt(2 * step) + BigInt(half)) / BigInt(2 * length));
  return clamp(end < start ? start - moved : start + moved, -1, height) | 0;
}

export function areas(screen: Screen, samples: Samples, includesBase: boolean): Drawer {
  const clip = new Clip();
  return {
    draw(chunk, from, to) {
      for (let i = from; i < to; i++) {
        if (isVertex(chunk, i) && isVertex(chunk, i + 1) && samples.takeSegment(i))
          fillSegment(screen, samples, clip, chunk, i, includesBase);
      }
    },
  };
}

function fillSegment(
  screen: Screen,
  samples: Samples,
  clip: Clip,
  chunk: Chunk,
  i: number,
  includesBase: boolean,
): void {
  const { x, y } = screen;
  const { x: xs, y: ys } = chunk;
  const { start, end } = clip;
  const curveA = ys[2 * i];
  const baseA = ys[2 * i + 1];
  const curveB = ys[2 * i + 2];
  const baseB = ys[2 * i + 3];
  if (Math.max(curveA, baseA, curveB, baseB) < y.low || Math.min(curveA, baseA, curveB, baseB) > y.high)
    return;
  clip.reset();
  if (!clip.cut(x, xs[i], xs[i + 1])) return;
  const first = clamp(binAnywhere(x, start.coordinate(x, xs[i], xs[i + 1], xs[i])), 0, x.bins - 1) | 0;
  const last = clamp(binAnywhere(x, end.coordinate(x, xs[i], xs[i + 1], xs[i + 1])), 0, x.bins - 1) | 0;
  const curveStart = binAnywhere(y, start.coordinate(y, curveA, curveB, curveA));
  const curveEnd = binAnywhere(y, end.coordinate(y, curveA, curveB, curveB));
  const baseStart = binAnywhere(y, start.coordinate(y, baseA, baseB, baseA));
  const baseEnd = binAnywhere(y, end.coordinate(y, baseA, baseB, baseB));
  // A column that two segments share belongs to the earlier. A segment inside one column fills it at its end.
  const columns = last - first;
  const length = Math.max(Math.abs(columns), start.axis || end.axis ? 0 : 1);
  for (let step = !start.axis && isVertex(chunk, i - 1) ? 1 : 0; step <= length; step++) {
    const curve = rowAt(curveStart, curveEnd, step, columns, y.bins);
    const base = rowAt(baseStart, baseEnd, step, columns, y.bins);
    const leftOut = includesBase ? 0 : 1;
    const low = base < curve ? base + leftOut : curve;
    const high = base < curve ? curve : base - leftOut;
    samples.emitColumn(
      screen,
      first + Math.sign(columns) * step,
      Math.max(low, 0),
      Math.min(high, y.bins - 1),
    );
  }
}
