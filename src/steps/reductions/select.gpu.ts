import lookup from '../../../shaders/reductions/lookup.wgsl';
import finish from '../../../shaders/reductions/select-finish.wgsl';
import select from '../../../shaders/reductions/select.wgsl';
import type { Numbers } from '../../core/table/numbers.js';
import { chunksOf, columnConstants } from '../../gpu/chunks.js';
import type { Job } from '../../gpu/job.js';
import { goesByRow, type Selecting } from './plan.js';
import { samplesOf } from './sample-bits.js';
import type { AggregationPass } from '../glyphs/gpu/aggregation-pass.js';

export function recordSelect(pass: AggregationPass, measure: Selecting): GPUBuffer {
  const { order, n, gives } = measure;
  const { wide, computed, like } = samplesOf(pass.plan);
  const rowFirst = goesByRow(measure);
  // first(column) is quicker as the first row and a look-up, since the row alone is one word.
  const source = gives === 'value' && rowFirst && !computed ? (like as Numbers) : gives;
  const givesRows = source !== 'value';
  const words = Number(rowFirst || givesRows) + (rowFirst && givesRows ? 0 : wide ? 2 : 1);
  const constants = {
    N: n,
    KEY_WORDS: words,
    ROW_FIRST: rowFirst,
    LOWEST: order === 'min',
    LATEST: order === 'last',
    VALUE_WIDE: wide,
  };

  const slots = pass.cells * n;
  const output = pass.job.buffer(slots * (givesRows ? 4 : 8));
  pass.inBands(4 * n * words, (band, state) => {
    for (let word = 0; word < words; word++) {
      pass.fold({ shaders: [select], constants: { ...constants, WORD: word } }, { state }, band);
    }
    const finishing = { shaders: [finish], constants: { ...constants, GIVES_ROWS: givesRows } };
    pass.job.dispatch(finishing, { band, state, output }, band.cells * n);
  });
  return typeof source === 'string' ? output : recordLookup(pass.job, output, slots, source);
}

function recordLookup(job: Job, rows: GPUBuffer, cells: number, column: Numbers): GPUBuffer {
  const kernel = { shaders: [lookup], constants: columnConstants('Value', column.wide) };
  const output = job.buffer(8 * cells);
  // Each pass also marks the empty cells, so one runs even for no rows.
  const chunks = column.length > 0 ? chunksOf(job, column.length) : [{ start: 0, length: 0, of: () => null }];
  for (const { start, length, of } of chunks) {
    job.dispatch(kernel, { lookup: { cells, start, length }, rows, values: of(column), output }, cells);
  }
  return output;
}
