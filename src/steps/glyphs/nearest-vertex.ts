// A segment has the row of its first vertex, but hover should show whichever end the pointer is nearer to.
import { nearestTurn } from '../../core/longitudes.js';
import { pixelOf, type FullView } from '../../core/view.js';
import type { Glyph } from './glyph.js';

/** `row` starts a segment that is drawn near `place`. Both that and the vertex's own place are in data units. */
export function nearestVertex(
  glyph: Glyph,
  row: number,
  view: FullView,
  place: [number, number],
): { row: number; placeInView?: { x: number; y: number } } {
  const [pointerX, pointerY] = pixelOf(view, place);
  let nearest: ReturnType<typeof nearestVertex> = { row };
  let least = Infinity;
  for (const { kind, x, y, rows } of glyph.primitives(view)) {
    for (const vertex of verticesOf(row, rows?.values)) {
      for (const end of [vertex, vertex + 1]) {
        const across = view.wrap ? nearestTurn(x.values[end], place[0]) : x.values[end];
        const own = { x: across, y: y.values[kind === 'areas' ? 2 * end : end] };
        const [endX, endY] = pixelOf(view, [own.x, own.y]);
        // An area fills whole columns, so only x tells its ends apart.
        const distance = Math.hypot(endX - pointerX, kind === 'areas' ? 0 : endY - pointerY);
        if (!(distance < least)) continue;
        least = distance;
        const isInView = endX >= 0 && endX <= view.width && endY >= 0 && endY <= view.height;
        nearest = { row: rows?.values[end] ?? end, placeInView: isInView ? own : undefined };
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
