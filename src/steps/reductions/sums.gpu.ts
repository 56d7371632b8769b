import anchor from '../../../shaders/reductions/sums-anchor.wgsl';
import finish from '../../../shaders/reductions/sums-finish.wgsl';
import sumsRuns from '../../../shaders/reductions/sums-runs.wgsl';
import sums from '../../../shaders/reductions/sums.wgsl';
import { loadOnce } from '../../core/on-demand.js';
import { measureConstants } from './constants.gpu.js';
import type { Summing } from './measure.js';
import { samplesOf } from './sample-bits.js';
import { bitsSpanned, MAX_WINDOW } from './sum-window.js';
import type { AggregationPass, Fold } from '../glyphs/gpu/aggregation-pass.js';

const seeds = (): Promise<typeof import('./seed.gpu.js')> => import('./seed.gpu.js');

/** MAX_WINDOW bits, 32 for the count and one for the sign. */
const MAX_SUM_WORDS = 5;

/** How many limbs of 16 bits float32 arithmetic can cut the values into, within the range of normal numbers, or else 0. */
function floatLimbs(unit: number, window: number): number {
  if (window > 64 || unit < -126 || unit > 60) return 0;
  return window > 48 ? 4 : 3;
}

export async function recordSums(pass: AggregationPass, measure: Summing): Promise<GPUBuffer> {
  const { wide, like } = samplesOf(pass.plan);
  const spanned = bitsSpanned(pass.plan);
  const window = Math.min(spanned.window, MAX_WINDOW);
  const countBits = Math.ceil(Math.log2(pass.maxSamples + 1));
  const layout = {
    unit: spanned.unit,
    window,
    sumWords: Math.ceil((window + countBits + 1) / 32),
    squareWords: measure.squares ? Math.ceil((2 * window + countBits) / 32) : 0,
  };
  const anchored = spanned.window > MAX_WINDOW;
  const limbs = wide || measure.squares ? 0 : floatLimbs(spanned.unit, window);
  const keepsFirst = pass.isMesh && !anchored && !measure.squares;
  const shared = { ANCHORED: anchored, KEEPS_FIRST: keepsFirst };
  // Reductions that differ only in how they finish share the kernel that folds.
  const constants = { ...shared, SQUARES: measure.squares };
  const runConstants = { FLOAT_LIMBS: limbs, ALL_FINITE: like?.extent.allFinite === true };
  const runs: Fold['runs'] = anchored ? undefined : (merge) => [sumsRuns, merge];
  const finishing = {
    shaders: [finish],
    constants: {
      ...measureConstants(measure),
      ...shared,
      VALUE_WIDE: wide,
      MAX_SUM_WORDS,
      ITEMS_PER_LANE: keepsFirst ? 32 : 16,
    },
  };

  const seeding = pass.seed && (await (await loadOnce(seeds)).seedSums(pass.job, pass.seed, layout));
  const output = pass.job.buffer(8 * pass.cells);
  pass.inBands(4 * ((keepsFirst ? 4 : 2) + layout.sumWords + layout.squareWords), (band, state) => {
    seeding?.(band, state);
    if (anchored) pass.fold({ shaders: [anchor], constants: shared }, { state, sums: layout }, band);
    pass.fold({ shaders: [sums], runs, runConstants, constants }, { state, sums: layout }, band);
    pass.job.dispatch(finishing, { band, state, output, sums: layout }, band.cells);
  });
  return output;
}
