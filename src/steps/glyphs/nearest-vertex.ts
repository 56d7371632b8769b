// A segment has the row of its first vertex, but hover should show whichever end the pointer is nearer to.
import { pixelOf, type FullView } from '../../core/view.js';
import type { Glyph } from './glyph.js';

/** `row` starts a segment that is drawn near `place`, which is in data units. */
export function nearestVertexRow(glyph: Glyph, row: number, view: FullView, place: [number, number]): number {
  const [pointerX, pointerY] = pixelOf(view, place);
  let nearest = row;
  let least = Infinity;
  for (const { kind, x, y, rows } of glyph.primitives(view)) {
    for (const vertex of verticesOf(row, rows?.values)) {
      for (const end of [vertex, vertex + 1]) {
        const [endX, endY] = pixelOf(view, [x.values[end], y.values[end]]);
        // An area fills whole columns, so only x tells its ends apart.
        const distance = Math.hypot(endX - pointerX, kind === 'areas' ? 0 : endY - pointerY);
        if (!(distance < least)) continue;
        least = distance;
        nearest = rows?.values[end] ?? end;
      }
    }
  }
  return nearest;
}

/** A row has a vertex in each line that runs through it. */
function* verticesOf(row: number, rows: Uint32Array | undefined): Generator<number> {
  if (!rows) return yield row;
  for (let vertex = rows.indexOf(row); vertex >= 0; vertex = rows.indexOf(row, vertex + 1)) yield vertex;
}
