// Quicker ways to draw the blocks of a plain line that lie within one column.
import ownChanges from '../../../../shaders/glyphs/changes-own.wgsl';
import sharedChanges from '../../../../shaders/glyphs/changes-shared.wgsl';
import columnCounts from '../../../../shaders/glyphs/column-counts.wgsl';
import spansShader from '../../../../shaders/glyphs/spans.wgsl';
import { wantsLongRuns } from '../../../gpu/adapter-kind.js';
import { chunksOf } from '../../../gpu/chunks.js';
import { WORK_BUDGET } from '../../../gpu/cost-model.js';
import type { Job } from '../../../gpu/job.js';
import { LANES } from '../../../gpu/shader.js';
import { primitiveCount, type Blocks } from '../glyph.js';
import type { PrimitiveSet } from '../scene.js';
import { blockSize, blocksOf } from '../spatial/blocks.js';
import { spanOf, type Visible } from '../spatial/visible.js';
import type { Shortcut } from './glyph-passes.js';

/** The rows that a workgroup of glyphs/column-counts.wgsl has room for. */
const ROWS = 256;

/** A workgroup's threads, and the most segments that it takes. Many more could overflow the 16 bits of a change. */
const FOR_SWIFTSHADER = { changes: ownChanges, threads: 4, segments: 2 ** 14 };
const FOR_HARDWARE = { changes: sharedChanges, threads: 64, segments: 2 ** 10 };

/** Segments that follow one another within a column, and the rows that they reach. */
interface ColumnStretch {
  first: number;
  end: number;
  column: number;
  low: number;
  high: number;
}

/** Draws `visible.spans`. A reduction that folds spans takes each in a single step. */
export function* spanShortcuts(job: Job, { spans }: Visible, foldsSpans: boolean): Generator<Shortcut> {
  for (let from = 0, to = 0; from < spans.length; from = to) {
    let work = 0;
    for (; to < spans.length; to += 3) {
      const cost = foldsSpans ? 2 : 1 + spans[to + 2] - spans[to + 1];
      if (to > from && work + cost > WORK_BUDGET) break;
      work += cost;
    }
    const items = (to - from) / 3;
    const bindings = { spans: job.upload(new Int32Array(spans.slice(from, to))), spanCount: items };
    yield { shaders: [spansShader], constants: { ITEMS_PER_LANE: 1 }, bindings, items, work };
  }
}

/** For a plain count: takes the blocks within one column out of those in view, and counts them by y alone. */
export function countByColumns(job: Job, part: PrimitiveSet): { rest: Visible; shortcuts: Shortcut[] } {
  const { changes, threads, segments } = wantsLongRuns(job.gpu.device) ? FOR_SWIFTSHADER : FOR_HARDWARE;
  const { stretches, rest } = findStretches(part, segments);
  const shortcuts: Shortcut[] = [];
  for (const { start, first, end, of } of chunksOf(job, primitiveCount(part.primitives))) {
    const words: number[] = [];
    let work = 0;
    for (const stretch of stretches) {
      const from = Math.max(stretch.first - start, first);
      const count = Math.min(stretch.end - start, end) - from;
      if (count <= 0) continue;
      words.push(from, from + count, stretch.column, stretch.low, stretch.high - stretch.low + 1);
      work += count;
    }
    if (work === 0) continue;
    const bindings = { stretches: job.upload(new Uint32Array(words)), ys: of(part.primitives.y) };
    const constants = { ITEMS_PER_LANE: 1, SORTED: true, ROWS, THREADS: threads };
    shortcuts.push({
      shaders: [columnCounts, changes],
      constants,
      bindings,
      items: (words.length / 5) * LANES,
      work,
    });
  }
  return { rest, shortcuts };
}

function findStretches(
  { primitives, x, y, visible }: PrimitiveSet,
  maxSegments: number,
): { stretches: ColumnStretch[]; rest: Visible } {
  const size = blockSize(primitives);
  const count = primitiveCount(primitives);
  const boxes = blocksOf(primitives) as Blocks;
  const stretches: ColumnStretch[] = [];
  const blocks = new Uint32Array(visible.blocks.length);
  const costs = new Float32Array(blocks.length);
  let left = 0;
  visible.blocks.forEach((block, i) => {
    const first = block * size;
    const end = first + size;
    // The first segment of a line has one more pixel, and the last vertex starts none.
    const isInner = block > 0 && !boxes.broken[block - 1] && end < count;
    const span = isInner ? spanOf(boxes, block, x, y) : undefined;
    if (!span || span.high - span.low >= ROWS - 1) {
      blocks[left] = block;
      costs[left++] = visible.costs[i];
      return;
    }
    const last = stretches.at(-1);
    if (last?.end === first && last.column === span.column && end - last.first <= maxSegments) {
      const low = Math.min(last.low, span.low);
      const high = Math.max(last.high, span.high);
      if (high - low < ROWS - 1) {
        last.end = end;
        last.low = low;
        last.high = high;
        return;
      }
    }
    stretches.push({ first, end, ...span });
  });
  return {
    stretches,
    rest: { ...visible, blocks: blocks.subarray(0, left), costs: costs.subarray(0, left) },
  };
}
