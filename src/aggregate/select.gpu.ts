import lookup from '../../shaders/reductions/lookup.wgsl';
import finish from '../../shaders/reductions/select-finish.wgsl';
import select from '../../shaders/reductions/select.wgsl';
import type { Numbers } from '../data/numbers.js';
import type { Job } from '../gpu/job.js';
import { columnConstants } from './axes.gpu.js';
import type { Selecting } from './reduction-plan.js';
import { chunksOf, type Sweep } from './sweep.gpu.js';

export function recordSelect(
  sweep: Sweep,
  { order, n, gives }: Selecting,
  value: Numbers | undefined,
): GPUBuffer {
  const rowFirst = order === 'first' || order === 'last';
  // first(column) is quicker as the first row and a look-up, since the row alone is one word.
  const source = gives === 'value' && rowFirst ? (value as Numbers) : gives;
  const givesRows = source !== 'value';
  const wide = value?.wide ?? false;
  const words = rowFirst ? 1 : (wide ? 2 : 1) + Number(givesRows);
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
  // The first pass also marks the empty cells, so it runs even for no rows.
  const chunks = column.length > 0 ? chunksOf(job, column.length) : [{ start: 0, count: 0, of: () => null }];
  for (const { start, count, of } of chunks) {
    job.dispatch(kernel, { lookup: { cells, start, count }, rows, values: of(column), output }, cells);
  }
  return output;
}
