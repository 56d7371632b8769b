import type { Chunk, Drawer, Samples } from './samples.js';
import type { Screen } from './screen.js';

export function points(screen: Screen, samples: Samples): Drawer {
  return { draw: (chunk, from, to) => drawPoints(screen, samples, chunk, from, to) };
}

/** A shape that covered no pixel's centre still reaches the pixel that holds its own. */
export function centres(screen: Screen, samples: Samples, covered: Uint8Array): Drawer {
  return {
    draw({ start, x, y }, from, to) {
      for (let i = from; i < to; i++) {
        if (covered[start + i] === 0 && screen.x.holds(x[i]) && screen.y.holds(y[i]) && samples.take(i))
          samples.emit(screen.pixelAt(screen.x.binInside(x[i]), screen.y.binInside(y[i])));
      }
    },
  };
}

/** At most a batch of points. */
export function drawPoints(screen: Screen, samples: Samples, chunk: Chunk, from: number, to: number): void {
  if (samples.counts && screen.linear) return countPoints(screen, samples.counts, chunk, from | 0, to | 0);
  const listed = samples.list(from | 0, to | 0);
  samples.foldListed((screen.linear ? binLinear : binCurved)(screen, samples, chunk, listed));
}

// The linear loops spell out `Axis.binInside`, so that its numbers stay in registers.

function countPoints(screen: Screen, counts: Uint32Array, chunk: Chunk, from: number, to: number): void {
  const { x: xs, y: ys } = chunk;
  const { corner, across, up } = screen;
  const { low: left, high: right, factor: perX, offset: fromX, bins: width } = screen.x;
  const { low: bottom, high: top, factor: perY, offset: fromY, bins: height } = screen.y;
  for (let i = from; i < to; i++) {
    const x = xs[i];
    const y = ys[i];
    if (!(x >= left && x <= right && y >= bottom && y <= top)) continue;
    const column = Math.min((x * perX + fromX) | 0, width - 1);
    const row = Math.min((y * perY + fromY) | 0, height - 1);
    counts[(corner + Math.imul(column, across) + Math.imul(row, up)) | 0]++;
  }
}

/** Keeps the listed points that are in view, with their pixels, and returns how many those are. */
function binLinear(
  screen: Screen,
  { places, cells }: Samples,
  { x: xs, y: ys }: Chunk,
  listed: number,
): number {
  const { corner, across, up } = screen;
  const { low: left, high: right, factor: perX, offset: fromX, bins: width } = screen.x;
  const { low: bottom, high: top, factor: perY, offset: fromY, bins: height } = screen.y;
  let kept = 0;
  for (let i = 0; i < listed; i++) {
    const place = places[i];
    const x = xs[place];
    const y = ys[place];
    if (!(x >= left && x <= right && y >= bottom && y <= top)) continue;
    const column = Math.min((x * perX + fromX) | 0, width - 1);
    const row = Math.min((y * perY + fromY) | 0, height - 1);
    cells[kept] = corner + Math.imul(column, across) + Math.imul(row, up);
    places[kept++] = place;
  }
  return kept;
}

function binCurved(screen: Screen, { places, cells }: Samples, { x, y }: Chunk, listed: number): number {
  let kept = 0;
  for (let i = 0; i < listed; i++) {
    const place = places[i];
    if (!(screen.x.holds(x[place]) && screen.y.holds(y[place]))) continue;
    cells[kept] = screen.pixelAt(screen.x.binInside(x[place]), screen.y.binInside(y[place]));
    places[kept++] = place;
  }
  return kept;
}
