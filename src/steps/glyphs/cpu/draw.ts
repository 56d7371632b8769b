// Joins glyphs to a reduction, and runs them over a workshop's part of a scene.
import { isShapes } from '../glyph.js';
import { areas } from './areas.js';
import { bins } from './bins.js';
import { lines } from './lines.js';
import { centres, points } from './points.js';
import { rectangles } from './rectangles.js';
import { Screen } from './screen.js';
import { smoothLines } from './smooth-lines.js';
import { sortedPoints } from './sorted-points.js';
import { triangles } from './triangles.js';
import { itemsHeld, type DrawOrder, type Figure, type PartOrder, type Work } from '../../../cpu/orders.js';
import { reductionFor } from '../../reductions/cpu/index.js';
import { Samples, type Chunk, type Drawer } from './samples.js';
import type { WorkerState } from '../../../cpu/worker/commands.js';
import type { Pieces } from '../../../cpu/worker/pieces.js';

/** Returns the reduction's state. */
export function* draw({ memory, pieces }: WorkerState, order: DrawOrder): Work<ArrayBuffer> {
  const folder = reductionFor(order.reduction).start(memory);
  const mask = order.mask === undefined ? undefined : new Int32Array(memory.get(order.mask));
  const samples = new Samples(folder, order.layers, mask);
  const hasShapes = order.parts.some(({ figure }) => isShapes(figure));
  const covered = new Uint8Array(memory.zeroed(hasShapes ? order.rows : 0));
  for (const part of order.parts) {
    const screen = new Screen(part.x, part.y);
    const glyph = glyphFor(part.figure, screen, samples, order, covered);
    const { spans, step } = part;
    for (let i = 0; i < spans.length; i += 3)
      samples.emitColumn(screen, spans[i], spans[i + 1], spans[i + 2]);
    for (const { chunk: number, from, to } of part.shard.stretches) {
      const chunk = openChunk(pieces, part, number);
      samples.open(chunk);
      for (let first = from; first < to; first += step) {
        const end = Math.min(first + step, to);
        glyph.draw(chunk, first - chunk.start, end - chunk.start);
        yield end - first;
      }
    }
    glyph.end?.();
    samples.flush();
    memory.keepSpecimen(part.figure.kind, glyph);
  }
  samples.close();
  return yield* folder.end();
}

function openChunk(pieces: Pieces, { shard: { cut, columns } }: PartOrder, number: number): Chunk {
  const [start, end] = itemsHeld(cut, number);
  const [x, y, values, corners, codes, rows] = (
    ['x', 'y', 'values', 'corners', 'codes', 'rows'] as const
  ).map((name) => columns[name] && pieces.read(columns[name], cut, number));
  const first = Math.max(number * cut.size - cut.origin, 0) - start;
  return { start, first, length: end - start, x, y, values, corners, codes, rows } as Chunk;
}

function glyphFor(
  figure: Figure,
  screen: Screen,
  samples: Samples,
  { share, smoothing }: DrawOrder,
  covered: Uint8Array,
): Drawer {
  switch (figure.kind) {
    case 'points':
      if (figure.unlessCovered) return centres(screen, samples, covered);
      return (figure.sorted ? sortedPoints : points)(screen, samples, Math.ceil(16 * share) / 16);
    case 'bins':
      return bins(screen, samples, figure.edges);
    case 'lines':
      return smoothing ? smoothLines(screen, samples, figure, smoothing) : lines(screen, samples);
    case 'areas':
      return areas(screen, samples, figure.includesBase);
    case 'triangles':
      return triangles(screen, samples, figure.of === 'shapes' ? covered : undefined);
    case 'rectangles':
      return rectangles(screen, samples, figure.keepsThin);
  }
}
