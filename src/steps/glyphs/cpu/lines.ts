// Plain lines: each segment is clipped, its ends are binned as points, and Bresenham's walk joins them.
import { clamp } from '../../../core/util.js';
import type { Chunk, Drawer, Samples } from './samples.js';
import { Clip } from './clip.js';
import type { Axis, Screen } from './screen.js';

/** Beyond a chunk's ends there is no vertex, as in a gap. */
export const isVertex = ({ x, y, length }: Chunk, i: number): boolean =>
  i >= 0 && i < length && x[i] - x[i] + (y[i] - y[i]) === 0;

export function lines(screen: Screen, samples: Samples, closed: boolean): Drawer {
  const clip = new Clip();
  return { draw: (chunk, from, to) => drawSegments(screen, samples, clip, chunk, from, to, closed) };
}

function drawSegments(
  screen: Screen,
  samples: Samples,
  clip: Clip,
  chunk: Chunk,
  from: number,
  to: number,
  closed: boolean,
): void {
  const { x: xs, y: ys } = chunk;
  const { x, y } = screen;
  const end = Math.min(to, chunk.length - 1);
  for (let i = from; i < end; i++) {
    // A ring's first segment repeats its last.
    if (!samples.takeSegment(i) || (closed && !isVertex(chunk, i - 1))) continue;
    if (!(x.holds(xs[i]) && y.holds(ys[i]) && x.holds(xs[i + 1]) && y.holds(ys[i + 1]))) {
      if (isVertex(chunk, i) && isVertex(chunk, i + 1)) drawClipped(screen, samples, clip, chunk, i);
      continue;
    }
    const column = x.binInside(xs[i + 1]);
    const row = y.binInside(ys[i + 1]);
    const columns = column - x.binInside(xs[i]);
    const rows = row - y.binInside(ys[i]);
    const skipsFirst = (columns | rows) !== 0 && isVertex(chunk, i - 1);
    walk(screen, samples, column - columns, row - rows, columns, rows, skipsFirst);
    if (columns === 0 && samples.counts !== undefined && screen.linear)
      i = countVertical(screen, samples, chunk, i + 1, end, column, row) - 1;
  }
}

/**
 * Counts the segments from vertex `from` on for as long as they stay in its column, as most of a dense series do.
 * Each is a span, found without a branch. Returns the vertex at which it stopped.
 */
function countVertical(
  screen: Screen,
  samples: Samples,
  { x: xs, y: ys }: Chunk,
  from: number,
  end: number,
  column: number,
  firstRow: number,
): number {
  const { low: left, high: right, factor: perX, offset: fromX, bins: width } = screen.x;
  const { low: bottom, high: top, factor: perY, offset: fromY, bins: height, reversed } = screen.y;
  const changes = samples.folder.changes?.(width) as Int32Array;
  const { up } = screen;
  // Changes add up from the grid's row 0, which on a reversed axis is the highest.
  const lowEnd = screen.pixelAt(column, reversed ? -1 : 0);
  const change = reversed ? -1 : 1;
  let i = from;
  for (let previous = firstRow; i < end; i++) {
    const x = xs[i + 1];
    const y = ys[i + 1];
    if (!(x >= left && x <= right && y >= bottom && y <= top) || ((x * perX + fromX) | 0) !== column) break;
    const row = Math.min((y * perY + fromY) | 0, height - 1);
    const rise = (row - previous) | 0;
    // The first pixel is the previous segment's, unless it is the only one.
    const low = (row + ((1 - rise) & (-rise >> 31))) | 0;
    const high = (row + (~rise & (rise >> 31))) | 0;
    changes[(lowEnd + Math.imul(low, up)) | 0] += change;
    changes[(lowEnd + Math.imul(high + 1, up)) | 0] -= change;
    previous = row;
  }
  return i;
}

const binNear = (axis: Axis, value: number): number => axis.binInside(clamp(value, axis.low, axis.high));

function drawClipped(screen: Screen, samples: Samples, clip: Clip, chunk: Chunk, i: number): void {
  const { x, y } = screen;
  const { x: xs, y: ys } = chunk;
  clip.reset();
  if (!clip.cut(x, xs[i], xs[i + 1]) || !clip.cut(y, ys[i], ys[i + 1])) return;
  const column = binNear(x, clip.start.coordinate(x, xs[i], xs[i + 1], xs[i]));
  const row = binNear(y, clip.start.coordinate(y, ys[i], ys[i + 1], ys[i]));
  const columns = binNear(x, clip.end.coordinate(x, xs[i], xs[i + 1], xs[i + 1])) - column;
  const rows = binNear(y, clip.end.coordinate(y, ys[i], ys[i + 1], ys[i + 1])) - row;
  walk(
    screen,
    samples,
    column,
    row,
    columns,
    rows,
    x.holds(xs[i]) && y.holds(ys[i]) && isVertex(chunk, i - 1),
  );
}

function walk(
  screen: Screen,
  samples: Samples,
  column: number,
  row: number,
  columns: number,
  rows: number,
  skipsFirst: boolean,
): void {
  const skipped = skipsFirst ? 1 : 0;
  if (columns === 0) {
    if (rows >= 0) samples.emitColumn(screen, column, row + skipped, row + rows);
    else samples.emitColumn(screen, column, row + rows, row - skipped);
    return;
  }
  const isFlat = Math.abs(columns) >= Math.abs(rows);
  const major = Math.abs(isFlat ? columns : rows);
  const minor = Math.abs(isFlat ? rows : columns);
  const across = columns < 0 ? -screen.across : screen.across;
  const up = rows < 0 ? -screen.up : screen.up;
  const forward = isFlat ? across : up;
  const aside = isFlat ? up : across;
  // At an exact half step, the minor axis advances only if the major axis is increasing.
  let error = ((isFlat ? columns : rows) < 0 ? -1 : 0) - major;
  let pixel = screen.pixelAt(column, row);
  if (!skipsFirst) samples.emit(pixel);
  for (let step = 0; step < major; step++) {
    error += 2 * minor;
    const advances = ~(error >> 31);
    error -= (2 * major) & advances;
    pixel += forward + (aside & advances);
    samples.emit(pixel);
  }
}
