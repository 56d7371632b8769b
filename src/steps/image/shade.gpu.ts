import countRange from '../../../shaders/image/count-range.wgsl';
import legendShader from '../../../shaders/image/legend.wgsl';
import levelsShader from '../../../shaders/image/levels.wgsl';
import paintRamp from '../../../shaders/image/paint-ramp.wgsl';
import positionCurve from '../../../shaders/image/position-curve.wgsl';
import positionRank from '../../../shaders/image/position-rank.wgsl';
import scaleShader from '../../../shaders/image/scale.wgsl';
import { onDemand } from '../../core/on-demand.js';
import type { Bindings, Job } from '../../gpu/job.js';
import { itemsPerGroup, LANES, sizeOf, type Constants, type Kernel, type Shader } from '../../gpu/shader.js';
import { float64Words } from '../../gpu/uniforms.js';
import type { CheckedStep } from '../registry.js';
import { cellCount, type StoredGrid } from '../../core/stored.js';
import { cellBindings, cellConstants } from './cells.gpu.js';
import { EXAMPLES, FINDINGS_BYTES } from './color-scale.js';
import { recordEqualize } from './equalize.gpu.js';
import { HISTOGRAM, RAMP_STEPS, rampTable, type Paint } from './shade-plan.js';

const paintCodes = onDemand(() => import('../../../shaders/image/paint-codes.wgsl'));
const paintMix = onDemand(() => import('../../../shaders/image/paint-mix.wgsl'));

const CURVES = { eq_hist: 0, linear: 0, log: 1, cbrt: 2 };

type Grid = StoredGrid<GPUBuffer>;
type Shade = CheckedStep<'shade'>;

export function recordShade(
  job: Job,
  grid: Grid,
  step: Shade,
  paint: Paint,
): { store: GPUBuffer; findings?: GPUBuffer } {
  const pixels = grid.width * grid.height;
  const image = job.buffer(4 * pixels);
  const colors = (): GPUBuffer => job.upload(new Float32Array(paint.colors.flat()));
  const whole = paint.kind === 'ramp' && grid.format === 'counts' && !step.span;
  const constants = { WHOLE: whole, Level: whole ? 'u32' : 'vec2u', ...HISTOGRAM };
  if (paint.kind === 'codes') {
    const codes = {
      codes: job.upload(new Float64Array(paint.codes)),
      count: paint.codes.length,
      colors: colors(),
    };
    job.dispatch(
      { shaders: [paintCodes().default], constants: { ...constants, ...cellConstants(grid) } },
      { ...cellBindings(grid), ...codes, image },
      pixels,
    );
    return { store: image };
  }

  const ranked = step.how === 'eq_hist';
  const scaled = recordScale(job, grid, step, constants);
  const placed = {
    ...(ranked ? recordEqualize(job, scaled, constants, pixels) : scaled),
    rescale: step.rescaleDiscreteLevels,
    image,
  };
  const placing = (shader: Shader, more: Constants): Kernel => ({
    shaders: [shader, ranked ? positionRank : positionCurve],
    constants: { ...constants, RANKED: ranked, CURVE: CURVES[step.how], ...more },
  });
  if (paint.kind === 'mix') {
    const mixing = {
      ...placed,
      ...cellBindings(grid),
      colors: colors(),
      alphas: [step.minAlpha, step.alpha],
    };
    job.dispatch(placing(paintMix().default, cellConstants(grid)), mixing, pixels, cellCount(grid));
    return { store: image };
  }
  const [legend, examples] = [job.buffer(FINDINGS_BYTES), job.zeroed(4 * EXAMPLES)];
  job.dispatch(
    placing(paintRamp, { EXAMPLES, RAMP_STEPS }),
    { ...placed, examples, ramp: job.upload(rampTable(paint.colors)) },
    pixels,
  );
  job.dispatch(placing(legendShader, { EXAMPLES }), { ...placed, examples, legend }, 1);
  return { store: image, findings: legend };
}

/** Finds each pixel's level, and their scale. */
function recordScale(job: Job, grid: Grid, step: Shade, constants: Constants): Bindings {
  const pixels = grid.width * grid.height;
  const kernel = constants.WHOLE
    ? { shaders: [countRange], constants: { ...constants, ITEMS_PER_LANE: 32 } }
    : { shaders: [levelsShader], constants: { ...constants, ...cellConstants(grid), ITEMS_PER_LANE: 64 } };
  const items = constants.WHOLE ? Math.ceil(pixels / 4) : pixels;
  const threads = Math.ceil(items / itemsPerGroup(kernel)) * LANES;
  const partials = job.buffer(sizeOf(scaleShader, 'partials', threads));
  const found = {
    pixels,
    levels: constants.WHOLE ? grid.store : job.buffer(8 * pixels),
    scale: job.buffer(sizeOf(scaleShader, 'scale')),
  };
  const [low, high, baseline] = [step.span?.[0], step.span?.[1], step.colorBaseline].map((value) =>
    float64Words(value ?? NaN),
  );
  job.dispatch(kernel, { ...cellBindings(grid), ...found, partials }, items, cellCount(grid));
  job.dispatch(
    { shaders: [scaleShader], constants },
    { ...found, partials, given: { low, high, baseline, partials: threads } },
    1,
  );
  return found;
}
