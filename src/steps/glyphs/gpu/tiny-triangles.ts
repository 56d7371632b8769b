// A mesh of tiny triangles costs more in corners than in pixels, so each vertex is projected once and not for each of them.
import meshVertices from '../../../../shaders/glyphs/mesh-vertices.wgsl';
import trianglesTiny from '../../../../shaders/glyphs/triangles-tiny.wgsl';
import { derive } from '../../../core/derived.js';
import { Numbers } from '../../../core/table/numbers.js';
import { floatsLike } from '../../../core/table/row-map.js';
import { chunksOf, columnConstants } from '../../../gpu/chunks.js';
import { dispatchBatches } from '../../../gpu/dispatch-batches.js';
import type { Bindings, Job } from '../../../gpu/job.js';
import type { Blocks, Triangles, Vertices } from '../glyph.js';
import type { PrimitiveSet } from '../scene.js';
import { blockSize, blocksOf } from '../spatial/blocks.js';
import type { GlyphKernels } from './glyph-passes.js';

/** As many as the short positions of lib/subpixels.wgsl span. */
const MAX_PIXELS = 4048;
/** A triangle up to this size has at most 4 × 4 centres in its box. */
const TINY_PIXELS = 4;
/** Float32 numbers the vertices. */
const MAX_VERTICES = 2 ** 24;
const VERTEX_BYTES = 16;
const VERTEX_WORK = 4;

/** Another first pass for a mesh, if most of the triangles in view are tiny and they outnumber its vertices. */
export function tinyTriangles(
  job: Job,
  part: PrimitiveSet & { primitives: Triangles },
  cornerValues: Numbers | undefined,
  projections: Bindings,
): Pick<GlyphKernels, 'first' | 'bindings' | 'columns'> | undefined {
  const { vertices, rows } = part.primitives;
  if (!vertices || Math.max(part.x.bins, part.y.bins) > MAX_PIXELS) return undefined;
  const count = vertices.x.length;
  if (count > MAX_VERTICES || VERTEX_BYTES * count > job.gpu.pool.maxBytes || !repays(part, count))
    return undefined;

  const values = cornerValues && valuesAtVertices(vertices, cornerValues);
  const projected = job.buffer(VERTEX_BYTES * count);
  const kernel = {
    shaders: [meshVertices],
    constants: {
      ...columnConstants('Value', values?.wide ?? false),
      X_WIDE: vertices.x.wide,
      Y_WIDE: vertices.y.wide,
      INTERPOLATES: values !== undefined,
      ITEMS_PER_LANE: 4,
    },
  };
  for (const { start, first, end, of } of chunksOf(job, count)) {
    const columns = { xs: of(vertices.x), ys: of(vertices.y), values: values ? of(values) : null };
    for (const batch of dispatchBatches(end - first, VERTEX_WORK)) {
      const part = { start, first: first + batch.first, count: batch.count };
      const bindings = { ...projections, ...columns, part, vertices: projected };
      job.dispatch(kernel, bindings, batch.count, VERTEX_WORK * batch.count);
    }
  }
  const { corners } = vertices;
  const numbers = derive([corners], 'numbers', () => new Numbers(new Float32Array(corners.values)));
  return {
    first: [trianglesTiny],
    bindings: { ...projections, vertices: projected },
    columns: { corners: rows?.view(numbers, 3) ?? numbers },
  };
}

function repays({ primitives, x, y, visible }: PrimitiveSet, vertexCount: number): boolean {
  const boxes = blocksOf(primitives) as Blocks;
  let tiny = 0;
  for (const block of visible.blocks)
    if (boxes.x.longest[block] * x.factor < TINY_PIXELS && boxes.y.longest[block] * y.factor < TINY_PIXELS)
      tiny++;
  return tiny >= 0.9 * visible.blocks.length && 2 * tiny * blockSize(primitives) > vertexCount;
}

function valuesAtVertices({ x, corners }: Vertices, atCorners: Numbers): Numbers {
  return derive([corners, atCorners], 'at vertices', () => {
    const values = floatsLike(atCorners.values, x.length);
    corners.values.forEach((vertex, corner) => (values[vertex] = atCorners.values[corner]));
    return new Numbers(values, 'as given');
  });
}
