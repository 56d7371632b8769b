import finish from '../../../shaders/reductions/select-finish.wgsl';
import selectRuns from '../../../shaders/reductions/select-runs.wgsl';
import select from '../../../shaders/reductions/select.wgsl';
import { loadOnce } from '../../core/on-demand.js';
import type { Selecting } from './measure.js';
import { samplesOf } from './sample-bits.js';
import type { AggregationPass, Band, Fold } from '../glyphs/gpu/aggregation-pass.js';

const lookups = (): Promise<typeof import('./lookup.gpu.js')> => import('./lookup.gpu.js');
const seeds = (): Promise<typeof import('./seed.gpu.js')> => import('./seed.gpu.js');

/** A run is searched once for each value that a cell keeps, which pays only for a few. */
const MAX_RUN_LEADERS = 8;

export async function recordSelect(pass: AggregationPass, measure: Selecting): Promise<GPUBuffer> {
  const { byRow, highest, n, gives } = measure;
  const { wide, computed, like } = samplesOf(pass.plan);
  // first(column) is quicker as the first row and a look-up, since the row alone is one word.
  const lookup = gives === 'value' && byRow && !computed ? like : pass.plan.lookup;
  const givesRows = gives === 'row' || lookup !== undefined;
  const rowWords = byRow || givesRows ? 1 : 0;
  const valueWords = wide ? 2 : 1;
  const words = byRow && givesRows ? rowWords : rowWords + valueWords;
  const constants = { N: n, KEY_WORDS: words, BY_ROW: byRow, HIGHEST: highest, VALUE_WIDE: wide };

  const seeding = pass.seed && (await (await loadOnce(seeds)).seedKeys(pass.job, pass.seed, constants));
  const slots = pass.cells * n;
  const output = pass.job.buffer(slots * (givesRows ? 4 : 8));
  const runs: Fold['runs'] = n <= MAX_RUN_LEADERS ? () => [selectRuns] : undefined;
  const markBytes = words > 1 ? pass.markBytes : 0;
  const marks = markBytes > 0 ? pass.job.buffer(markBytes) : undefined;
  const bytesPerCell = 4 * n * words;
  const foldBand = (band: Band, state: GPUBuffer): void => {
    const kernelFor = (word: number): Fold => ({
      shaders: [select],
      runs,
      constants: { ...constants, WORD: word, MARKS: word === 0 && marks !== undefined },
      marks: word > 0 ? marks : undefined,
    });
    pass.fold(kernelFor(0), { state }, band);
    if (marks) pass.job.copy(state, band.cells * bytesPerCell, marks, 0, markBytes);
    for (let word = 1; word < words; word++) pass.fold(kernelFor(word), { state }, band);
    seeding?.(band, state);
    const finishing = { shaders: [finish], constants: { ...constants, GIVES_ROWS: givesRows } };
    pass.job.dispatch(finishing, { band, state, output }, band.cells * n);
  };
  pass.inBands(bytesPerCell, foldBand, markBytes);
  return lookup ? (await loadOnce(lookups)).recordLookup(pass.job, output, slots, lookup) : output;
}
