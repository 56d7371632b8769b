// Rectangles cover the pixels whose centres they contain. As for triangles, the right and bottom edges belong to them.
import type { Drawer, Samples } from './samples.js';
import { centreBelow, pixelHolding, Projection } from './projection.js';
import type { Screen } from './screen.js';

export function rectangles(screen: Screen, samples: Samples, keepsThin: boolean): Drawer {
  const across = new Projection(screen.x);
  const up = new Projection(screen.y);
  return {
    draw({ x, y }, from, to) {
      for (let i = from; i < to; i++) {
        if (!samples.take(i)) continue;
        const x0 = across.at(x[2 * i]);
        const x1 = across.at(x[2 * i + 1]);
        const y0 = up.at(y[2 * i]);
        const y1 = up.at(y[2 * i + 1]);
        if (!Number.isNaN(x0 + x1 + y0 + y1)) fill(screen, samples, x0, x1, y0, y1, keepsThin);
      }
    },
  };
}

function fill(
  screen: Screen,
  samples: Samples,
  x0: number,
  x1: number,
  y0: number,
  y1: number,
  keepsThin: boolean,
): void {
  let left = centreBelow(Math.min(x0, x1)) + 1;
  let right = centreBelow(Math.max(x0, x1));
  let bottom = centreBelow(Math.min(y0, y1) - 1) + 1;
  let top = centreBelow(Math.max(y0, y1) - 1);
  // One that contains no centre reaches the pixel that holds its own.
  const isNarrow = left > right;
  const isFlat = bottom > top;
  if (isNarrow || (isFlat && !keepsThin))
    left = right = pixelHolding(Math.floor((x0 + x1) / 2), screen.x.bins);
  if (isFlat || (isNarrow && !keepsThin))
    bottom = top = pixelHolding(Math.floor((y0 + y1) / 2), screen.y.bins);
  left = Math.max(left, 0);
  right = Math.min(right, screen.x.bins - 1);
  bottom = Math.max(bottom, 0);
  top = Math.min(top, screen.y.bins - 1);
  if (samples.folder.changes && top - bottom > 8)
    for (let column = left; column <= right; column++) samples.emitColumn(screen, column, bottom, top);
  else for (let row = bottom; row <= top; row++) samples.emitRow(screen, row, left, right);
}
