import countRange from '../../../shaders/image/count-range.wgsl';
import legendShader from '../../../shaders/image/legend.wgsl';
import paintRamp from '../../../shaders/image/paint-ramp.wgsl';
import positionRank from '../../../shaders/image/position-rank.wgsl';
import scaleShader from '../../../shaders/image/scale.wgsl';
import { loadOnce } from '../../core/on-demand.js';
import { cellCount } from '../../core/stored.js';
import type { Bindings, Job } from '../../gpu/job.js';
import { itemsPerGroup, LANES, sizeOf, type Constants, type Kernel, type Shader } from '../../gpu/shader.js';
import { float64Words } from '../../gpu/uniforms.js';
import type { Stores } from '../operation.js';
import { cellBindings, cellConstants } from './cells.gpu.js';
import { EXAMPLES, FINDINGS_BYTES } from './color-scale.js';
import { recordEqualize } from './equalize.gpu.js';
import { HISTOGRAM, RAMP_STEPS, rampTable, reachOf, type ShadePlan } from './shade-plan.js';

const CURVES = { eq_hist: 0, linear: 0, log: 1, cbrt: 2 };

/** As in image/position-rank.wgsl. */
const FROM_ZERO = 2;

const rarer = (): Promise<typeof import('./rarer-shaders.gpu.js')> => import('./rarer-shaders.gpu.js');

export async function recordShade(
  job: Job,
  plan: ShadePlan,
  [cells]: GPUBuffer[],
): Promise<Stores<GPUBuffer>> {
  const { shape, step, paint } = plan;
  if (step.center === undefined) return recordLevels(job, plan, cells);

  const { distances: distancesShader, paintCentered } = await loadOnce(rarer);
  const pixels = shape.width * shape.height;
  const constants = cellConstants(shape);
  const centered = { ...cellBindings(shape, cells), center: float64Words(step.center) };
  const distances = job.buffer(8 * pixels);
  job.dispatch({ shaders: [distancesShader], constants }, { ...centered, distances }, pixels);
  // An end that is NaN is found from the values.
  const span: [number, number] = [0, reachOf(step.center, step.span) ?? NaN];
  const stores = await recordLevels(
    job,
    { paint, shape: { ...shape, format: 'floats' }, step: { ...step, span } },
    distances,
  );
  job.dispatch(
    { shaders: [paintCentered], constants: { ...constants, RAMP_STEPS } },
    { ...centered, ramp: job.upload(rampTable(paint.colors)), image: stores.store },
    pixels,
  );
  return stores;
}

const STEP_NUMBERS = Uint32Array.from({ length: RAMP_STEPS + 1 }, (_, step) => step);

/** With a centre, the cells are distances from it, and each pixel gets its step on their scale in place of a colour. */
async function recordLevels(job: Job, plan: ShadePlan, cells: GPUBuffer): Promise<Stores<GPUBuffer>> {
  const { shape, step, paint } = plan;
  const isCentered = step.center !== undefined;
  const pixels = shape.width * shape.height;
  const image = job.buffer(4 * pixels);
  const colors = (): GPUBuffer => job.upload(new Float32Array(paint.colors.flat()));
  const whole = paint.kind === 'ramp' && shape.format === 'counts' && !step.span;
  const constants = { WHOLE: whole, Level: whole ? 'u32' : 'vec2u', ...HISTOGRAM };
  if (paint.kind === 'codes') {
    const { paintCodes } = await loadOnce(rarer);
    const codes = {
      codes: job.upload(new Float64Array(paint.codes)),
      count: paint.codes.length,
      colors: colors(),
    };
    job.dispatch(
      { shaders: [paintCodes], constants: { ...constants, ...cellConstants(shape) } },
      { ...cellBindings(shape, cells), ...codes, image },
      pixels,
    );
    return { store: image };
  }

  const ranked = step.how === 'eq_hist';
  const position = ranked ? positionRank : (await loadOnce(rarer)).positionCurve;
  const scaled = await recordScale(job, plan, cells, constants);
  const placed = {
    ...(ranked ? recordEqualize(job, scaled, constants, pixels) : scaled),
    rescale: isCentered ? FROM_ZERO : Number(step.rescaleDiscreteLevels),
    image,
  };
  const placing = (shaders: Shader[], more: Constants): Kernel => ({
    shaders: [...shaders, position],
    constants: { ...constants, RANKED: ranked, CURVE: CURVES[step.how], ...more },
  });
  if (paint.kind === 'mix') {
    const { paintMix, mixLayers, mixSums } = await loadOnce(rarer);
    const mixing = {
      ...placed,
      ...cellBindings(shape, cells),
      colors: step.mixed ? null : colors(),
      alphas: [step.minAlpha, step.alpha],
    };
    const kernel = placing([paintMix, step.mixed ? mixSums : mixLayers], cellConstants(shape));
    job.dispatch(kernel, mixing, pixels, cellCount(shape));
    return { store: image };
  }
  const legend = job.buffer(FINDINGS_BYTES);
  const examples = job.zeroed(4 * EXAMPLES);
  job.dispatch(
    placing([paintRamp], { EXAMPLES, RAMP_STEPS }),
    { ...placed, examples, ramp: job.upload(isCentered ? STEP_NUMBERS : rampTable(paint.colors)) },
    pixels,
  );
  job.dispatch(placing([legendShader], { EXAMPLES }), { ...placed, examples, legend }, 1);
  return { store: image, findings: legend };
}

/** Finds each pixel's level, and their scale. */
async function recordScale(
  job: Job,
  { shape, step }: ShadePlan,
  cells: GPUBuffer,
  constants: Constants,
): Promise<Bindings> {
  const pixels = shape.width * shape.height;
  const layout = { ...cellConstants(shape), ...(step.mixed && { LAYERED: false }) };
  const kernel = constants.WHOLE
    ? { shaders: [countRange], constants: { ...constants, ITEMS_PER_LANE: 32 } }
    : {
        shaders: [(await loadOnce(rarer)).levels],
        constants: { ...constants, ...layout, ITEMS_PER_LANE: 64 },
      };
  const items = constants.WHOLE ? Math.ceil(pixels / 4) : pixels;
  const threads = Math.ceil(items / itemsPerGroup(kernel)) * LANES;
  const partials = job.buffer(sizeOf(scaleShader, 'partials', threads));
  const found = {
    pixels,
    levels: constants.WHOLE ? cells : job.buffer(8 * pixels),
    scale: job.buffer(sizeOf(scaleShader, 'scale')),
  };
  const [low, high, baseline] = [step.span?.[0], step.span?.[1], step.colorBaseline].map((value) =>
    float64Words(value ?? NaN),
  );
  job.dispatch(kernel, { ...cellBindings(shape, cells), ...found, partials }, items, cellCount(shape));
  job.dispatch(
    { shaders: [scaleShader], constants },
    { ...found, partials, given: { low, high, baseline, partials: threads } },
    1,
  );
  return found;
}
