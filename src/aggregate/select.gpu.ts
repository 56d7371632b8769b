import lookup from '../../shaders/reductions/lookup.wgsl';
import finish from '../../shaders/reductions/select-finish.wgsl';
import select from '../../shaders/reductions/select.wgsl';
import type { Numbers } from '../data/numbers.js';
import { chunksOf, columnConstants } from '../gpu/chunks.js';
import type { Job } from '../gpu/job.js';
import { goesByRow, type Selecting } from './reduction-plan.js';
import { samplesOf } from './sample-bits.js';
import type { Sweep } from './sweep.gpu.js';

export function recordSelect(sweep: Sweep, measure: Selecting): GPUBuffer {
  const { order, n, gives } = measure;
  const { wide, computed, like } = samplesOf(sweep.plan);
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

  const slots = sweep.cells * n;
  const output = sweep.job.buffer(slots * (givesRows ? 4 : 8));
  sweep.inBands(4 * n * words, (band, state) => {
    for (let word = 0; word < words; word++) {
      sweep.fold({ shaders: [select], constants: { ...constants, WORD: word } }, { state }, band);
    }
    const finishing = { shaders: [finish], constants: { ...constants, GIVES_ROWS: givesRows } };
    sweep.job.dispatch(finishing, { band, state, output }, band.cells * n);
  });
  return typeof source === 'string' ? output : recordLookup(sweep.job, output, slots, source);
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
