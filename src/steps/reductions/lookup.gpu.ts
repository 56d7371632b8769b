import lookupShader from '../../../shaders/reductions/lookup.wgsl';
import type { Numbers } from '../../core/table/numbers.js';
import { chunksOf, columnConstants } from '../../gpu/chunks.js';
import type { Job } from '../../gpu/job.js';

/** Replaces row indexes with their values in a column. */
export function recordLookup(job: Job, rows: GPUBuffer, cells: number, column: Numbers): GPUBuffer {
  const kernel = { shaders: [lookupShader], constants: columnConstants('Value', column.wide) };
  const output = job.buffer(8 * cells);
  // Each pass also marks the empty cells, so one runs even for no rows.
  const chunks = column.length > 0 ? chunksOf(job, column.length) : [{ start: 0, length: 0, of: () => null }];
  for (const { start, length, of } of chunks) {
    job.dispatch(kernel, { lookup: { cells, start, length }, rows, values: of(column), output }, cells);
  }
  return output;
}
