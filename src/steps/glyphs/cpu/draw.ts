// Joins glyphs to a reduction, and runs them over a worker's part of a scene.
import { itemsHeld } from '../../../cpu/chunking.js';
import type { ColumnChunks } from '../../../cpu/worker/column-chunks.js';
import type { Work, WorkerState } from '../../../cpu/worker/commands.js';
import { reductionFor } from '../../reductions/cpu/index.js';
import { isShapes } from '../glyph.js';
import { areas } from './areas.js';
import { bins } from './bins.js';
import type { DrawPlan, PrimitiveType, PrimitivesPlan } from './draw-plan.js';
import { lines } from './lines.js';
import { centres, points } from './points.js';
import { rectangles } from './rectangles.js';
import { Samples, type Chunk, type Drawer } from './samples.js';
import { Screen } from './screen.js';
import { smoothLines } from './smooth-lines.js';
import { sortedPoints } from './sorted-points.js';
import { triangles } from './triangles.js';

/** Returns the reduction's state. */
export function* draw({ memory, chunks }: WorkerState, plan: DrawPlan): Work<ArrayBuffer> {
  const seed = plan.seed === undefined ? undefined : memory.get(plan.seed);
  const folder = reductionFor(plan.reduction).start(memory, seed);
  const mask = plan.mask === undefined ? undefined : new Int32Array(memory.get(plan.mask));
  const samples = new Samples(folder, plan.layers, mask);
  const hasShapes = plan.parts.some(({ type }) => isShapes(type));
  const covered = new Uint8Array(memory.zeroed(hasShapes ? plan.rows : 0));
  for (const part of plan.parts) {
    const screen = new Screen(part.x, part.y);
    const glyph = glyphFor(part.type, screen, samples, plan, covered);
    const { spans, step } = part;
    for (let i = 0; i < spans.length; i += 3)
      samples.emitColumn(screen, spans[i], spans[i + 1], spans[i + 2]);
    for (const { chunk: index, from, to } of part.shard.ranges) {
      const chunk = openChunk(chunks, part, index);
      samples.open(chunk);
      for (let first = from; first < to; first += step) {
        const end = Math.min(first + step, to);
        glyph.draw(chunk, first - chunk.start, end - chunk.start);
        yield end - first;
      }
    }
    glyph.end?.();
    // A shape's next copy may cover a pixel's centre where this one did not.
    if (part.type.kind === 'points') covered.fill(0);
    samples.flush();
    memory.keepAlive(part.type.kind, glyph);
  }
  samples.close();
  return yield* folder.end();
}

function openChunk(
  chunks: ColumnChunks,
  { shard: { chunking, columns } }: PrimitivesPlan,
  index: number,
): Chunk {
  const [start, end] = itemsHeld(chunking, index);
  const [x, y, values, corners, codes, rows] = (
    ['x', 'y', 'values', 'corners', 'codes', 'rows'] as const
  ).map((name) => columns[name] && chunks.read(columns[name], chunking, index));
  const first = Math.max(index * chunking.size - chunking.origin, 0) - start;
  return { start, first, length: end - start, x, y, values, corners, codes, rows } as Chunk;
}

function glyphFor(
  type: PrimitiveType,
  screen: Screen,
  samples: Samples,
  { smoothing }: DrawPlan,
  covered: Uint8Array,
): Drawer {
  switch (type.kind) {
    case 'points':
      if (type.unlessCovered) return centres(screen, samples, covered);
      return (type.sorted ? sortedPoints : points)(screen, samples);
    case 'bins':
      return bins(screen, samples, type.edges);
    case 'lines':
      return smoothing ? smoothLines(screen, samples, type, smoothing) : lines(screen, samples, type.closed);
    case 'areas':
      return areas(screen, samples, type.includesBase);
    case 'triangles':
      return triangles(screen, samples, type.of === 'shapes' ? covered : undefined);
    case 'rectangles':
      return rectangles(screen, samples, type.keepsThin);
  }
}
