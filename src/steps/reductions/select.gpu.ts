import lookupShader from '../../../shaders/reductions/lookup.wgsl';
import finish from '../../../shaders/reductions/select-finish.wgsl';
import select from '../../../shaders/reductions/select.wgsl';
import type { Numbers } from '../../core/table/numbers.js';
import { chunksOf, columnConstants } from '../../gpu/chunks.js';
import type { Job } from '../../gpu/job.js';
import type { Selecting } from './measure.js';
import { samplesOf } from './sample-bits.js';
import type { AggregationPass } from '../glyphs/gpu/aggregation-pass.js';

export function recordSelect(pass: AggregationPass, measure: Selecting): GPUBuffer {
  const { byRow, highest, n, gives } = measure;
  const { wide, computed, like } = samplesOf(pass.plan);
  // first(column) is quicker as the first row and a look-up, since the row alone is one word.
  const lookup = gives === 'value' && byRow && !computed ? like : pass.plan.lookup;
  const givesRows = gives === 'row' || lookup !== undefined;
  const rowWords = byRow || givesRows ? 1 : 0;
  const valueWords = wide ? 2 : 1;
  const words = byRow && givesRows ? rowWords : rowWords + valueWords;
  const constants = { N: n, KEY_WORDS: words, BY_ROW: byRow, HIGHEST: highest, VALUE_WIDE: wide };

  const slots = pass.cells * n;
  const output = pass.job.buffer(slots * (givesRows ? 4 : 8));
  pass.inBands(4 * n * words, (band, state) => {
    for (let word = 0; word < words; word++) {
      pass.fold({ shaders: [select], constants: { ...constants, WORD: word } }, { state }, band);
    }
    const finishing = { shaders: [finish], constants: { ...constants, GIVES_ROWS: givesRows } };
    pass.job.dispatch(finishing, { band, state, output }, band.cells * n);
  });
  return lookup ? recordLookup(pass.job, output, slots, lookup) : output;
}

function recordLookup(job: Job, rows: GPUBuffer, cells: number, column: Numbers): GPUBuffer {
  const kernel = { shaders: [lookupShader], constants: columnConstants('Value', column.wide) };
  const output = job.buffer(8 * cells);
  // Each pass also marks the empty cells, so one runs even for no rows.
  const chunks = column.length > 0 ? chunksOf(job, column.length) : [{ start: 0, length: 0, of: () => null }];
  for (const { start, length, of } of chunks) {
    job.dispatch(kernel, { lookup: { cells, start, length }, rows, values: of(column), output }, cells);
  }
  return output;
}
