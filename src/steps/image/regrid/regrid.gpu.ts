import colors from '../../../../shaders/image/regrid-colors.wgsl';
import numbers from '../../../../shaders/image/regrid-numbers.wgsl';
import regrid from '../../../../shaders/image/regrid.wgsl';
import { PixelfoldError } from '../../../core/errors.js';
import { chunksOf } from '../../../gpu/chunks.js';
import { WORK_BUDGET } from '../../../gpu/cost-model.js';
import type { Job } from '../../../gpu/job.js';
import type { Stores } from '../../operation.js';
import { measureConstants } from '../../reductions/constants.gpu.js';
import type { Footprint } from './footprints.js';
import { Colors, type RegridPlan } from './regrid-plan.js';

export function recordRegrid(job: Job, plan: RegridPlan): Stores<GPUBuffer> {
  const { cells, columns, rows, depth } = plan;
  const all = [...columns, ...rows];
  const { wide } = cells;
  const kernel = {
    shaders: [regrid, cells instanceof Colors ? colors : numbers],
    constants: {
      Cell: wide ? 'vec2u' : 'u32',
      CELL_WIDE: wide,
      MODE: plan.reduction === 'mode',
      ...measureConstants(plan.reduction === 'mode' ? undefined : plan.reduction),
      BLENDS: all.some(({ share }) => share),
      REDUCES: all.some(({ weights }) => weights),
      ITEMS_PER_LANE: 2,
    },
  };
  const output = job.buffer(columns.length * rows.length * depth * (cells instanceof Colors ? 4 : 8));
  const footprints = job.upload(packFootprints(all));

  const rowLength = plan.width * depth;
  const rowBytes = rowLength * cells.values.BYTES_PER_ELEMENT;
  // Each row of pixels reads its own cells, even where it shares them with its neighbours.
  const cellsAcross = columns.reduce((sum, { count }) => sum + Math.max(count, 1), 0);
  const workOf = ({ count }: Footprint): number => Math.max(count, 1) * cellsAcross * depth * plan.looks;
  const bands = [...bandsOf(rows, Math.ceil(job.gpu.chunkRows / rowLength), workOf)];
  const bytes = Math.max(...bands.map(({ start, end }) => end - start), 1) * rowBytes;
  if (bytes > job.gpu.pool.maxBytes) {
    throw new PixelfoldError(
      'too-large',
      `regrid: one row of pixels covers ${bytes / rowBytes} rows of cells, more than a buffer holds. Use a taller view.`,
    );
  }
  const source = job.buffer(bytes);
  for (const { firstRow, count, start, end, work } of bands) {
    gatherCells(job, cells, start * rowLength, end * rowLength, source);
    const band = {
      width: columns.length,
      depth,
      firstRow,
      rows: count,
      sourceWidth: plan.width,
      firstSourceRow: start,
    };
    const items = columns.length * count * depth;
    job.dispatch(kernel, { band, footprints, cells: source, output }, items, work);
  }
  return { store: output };
}

function packFootprints(footprints: Footprint[]): Uint32Array {
  const words = new Uint32Array(4 * footprints.length);
  const floats = new Float32Array(words.buffer);
  footprints.forEach(({ first, count, weights, share = 0 }, i) => {
    words.set([first, count], 4 * i);
    floats.set(weights ?? [share, -1], 4 * i + 2);
  });
  return words;
}

/** Runs of pixel rows, and the rows of cells from `start` to `end` that each needs: about `limit` of them, if one dispatch has time for that. */
function* bandsOf(
  rows: Footprint[],
  limit: number,
  workOf: (row: Footprint) => number,
): Generator<{ firstRow: number; count: number; start: number; end: number; work: number }> {
  for (let firstRow = 0, row = 0; firstRow < rows.length; firstRow = row) {
    let start = Infinity;
    let end = 0;
    let work = 0;
    for (; row < rows.length; row++) {
      const { first, count, share } = rows[row];
      if (work > 0 && work + workOf(rows[row]) > WORK_BUDGET) break;
      const nextStart = count > 0 ? Math.min(start, first) : start;
      const nextEnd = count > 0 ? Math.max(end, first + count + (share ? 1 : 0)) : end;
      if (count > 0 && end > 0 && nextEnd - nextStart > limit) break;
      start = nextStart;
      end = nextEnd;
      work += workOf(rows[row]);
    }
    yield { firstRow, count: row - firstRow, start: Math.min(start, end), end, work };
  }
}

/** A pixel's cells may lie in several of the resident chunks, so those of a band are copied together. */
function gatherCells(
  job: Job,
  cells: RegridPlan['cells'],
  from: number,
  to: number,
  target: GPUBuffer,
): void {
  const size = cells.values.BYTES_PER_ELEMENT;
  for (const { start, first, end, of } of chunksOf(job, cells.values.length)) {
    const low = Math.max(from, start + first);
    const high = Math.min(to, start + end);
    if (low < high)
      job.copy(of(cells), (low - start) * size, target, (low - from) * size, (high - low) * size);
  }
}
