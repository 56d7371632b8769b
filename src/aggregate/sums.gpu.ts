import anchor from '../../shaders/reductions/sums-anchor.wgsl';
import finish from '../../shaders/reductions/sums-finish.wgsl';
import sums from '../../shaders/reductions/sums.wgsl';
import type { Numbers } from '../data/numbers.js';
import { exponentOf } from './binning.js';
import { samplesOf, type ReductionPlan, type Summing } from './reduction-plan.js';
import type { Sweep } from './sweep.gpu.js';

/** The most bits that one value may span. With 32 for the count and one for the sign, a sum fits five words. */
const MAX_WINDOW = 127;
const MAX_SUM_WORDS = 5;

/** The bits in which the samples' values lie: from 2^unit, `window` of them. */
function bitsSpanned(plan: ReductionPlan): { unit: number; window: number } {
  const { wide, computed, like } = samplesOf(plan);
  const { min, max, minMagnitude, integers } = (like as Numbers).extent;
  if (minMagnitude === Infinity) return { unit: 0, window: 1 };
  const lowestDigit = exponentOf(minMagnitude) + (wide ? 0 : 53 - 24);
  // A computed value may be a small part of the smallest, or round to just above the largest.
  const unit = computed ? lowestDigit - 8 : integers ? Math.max(lowestDigit, 0) : lowestDigit;
  return { unit, window: exponentOf(Math.max(-min, max)) + 53 + Number(computed) - unit };
}

export function recordSums(sweep: Sweep, { statistic }: Summing): GPUBuffer {
  const spanned = bitsSpanned(sweep.plan);
  const window = Math.min(spanned.window, MAX_WINDOW);
  const countBits = Math.ceil(Math.log2(sweep.maxSamples + 1));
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

  const output = sweep.job.buffer(8 * sweep.cells);
  sweep.inBands(4 * (2 + layout.sumWords + layout.squareWords), (band, state) => {
    if (constants.ANCHORED) sweep.fold({ shaders: [anchor] }, { state, sums: layout }, band);
    sweep.fold({ shaders: [sums], constants }, { state, sums: layout }, band);
    sweep.job.dispatch(finishing, { band, state, output, sums: layout }, band.cells);
  });
  return output;
}
