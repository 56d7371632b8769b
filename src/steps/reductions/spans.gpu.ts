import countFinish from '../../../shaders/reductions/count-finish.wgsl';
import type { Job } from '../../gpu/job.js';

/** Turns the changes from row to row, which count.wgsl leaves with FOLDS_SPANS, into counts. */
export function finishSpans(job: Job, state: GPUBuffer, cells: number, height: number, once: boolean): void {
  const columns = { perRow: cells / height, cells, most: once ? 1 : 2 ** 32 - 1 };
  const kernel = { shaders: [countFinish], constants: { ITEMS_PER_LANE: 1 } };
  job.dispatch(kernel, { columns, state }, columns.perRow, cells);
}
