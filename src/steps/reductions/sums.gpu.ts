import anchor from '../../../shaders/reductions/sums-anchor.wgsl';
import finish from '../../../shaders/reductions/sums-finish.wgsl';
import sums from '../../../shaders/reductions/sums.wgsl';
import type { Summing } from './plan.js';
import { bitsSpanned, MAX_WINDOW } from './sample-bits.js';
import type { AggregationPass } from '../glyphs/gpu/aggregation-pass.js';

/** MAX_WINDOW bits, 32 for the count and one for the sign. */
const MAX_SUM_WORDS = 5;

export function recordSums(pass: AggregationPass, { statistic }: Summing): GPUBuffer {
  const spanned = bitsSpanned(pass.plan);
  const window = Math.min(spanned.window, MAX_WINDOW);
  const countBits = Math.ceil(Math.log2(pass.maxSamples + 1));
  const squares = statistic === 'variance' || statistic === 'std';
  const layout = {
    unit: spanned.unit,
    window,
    sumWords: Math.ceil((window + countBits + 1) / 32),
    squareWords: squares ? Math.ceil((2 * window + countBits) / 32) : 0,
  };
  const constants = { SQUARES: squares, ANCHORED: spanned.window > MAX_WINDOW };
  const finishing = {
    shaders: [finish],
    constants: {
      ...constants,
      MAX_SUM_WORDS,
      DIVISIONS: squares ? 2 : Number(statistic === 'mean'),
      ROOT: statistic === 'std',
    },
  };

  const output = pass.job.buffer(8 * pass.cells);
  pass.inBands(4 * (2 + layout.sumWords + layout.squareWords), (band, state) => {
    if (constants.ANCHORED) pass.fold({ shaders: [anchor] }, { state, sums: layout }, band);
    pass.fold({ shaders: [sums], constants }, { state, sums: layout }, band);
    pass.job.dispatch(finishing, { band, state, output, sums: layout }, band.cells);
  });
  return output;
}
