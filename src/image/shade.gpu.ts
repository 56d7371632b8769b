import legendShader from '../../shaders/image/legend.wgsl';
import levelsShader from '../../shaders/image/levels.wgsl';
import paintCodes from '../../shaders/image/paint-codes.wgsl';
import paintMix from '../../shaders/image/paint-mix.wgsl';
import paintRamp from '../../shaders/image/paint-ramp.wgsl';
import positionCurve from '../../shaders/image/position-curve.wgsl';
import scaleShader from '../../shaders/image/scale.wgsl';
import type { Job } from '../gpu/job.js';
import { itemsPerGroup, LANES, sizeOf } from '../gpu/shader.js';
import { float64Words } from '../gpu/uniforms.js';
import type { CheckedStep } from '../pipeline/steps.js';
import { cellCount, type StoredGrid } from '../pipeline/stored.js';
import { cellBindings, cellConstants } from './cells.gpu.js';
import { EXAMPLES, FINDINGS_BYTES } from './color-scale.js';
import { recordEqualize } from './equalize.gpu.js';
import type { Paint } from './shade-plan.js';

const CURVES = { linear: 0, log: 1, cbrt: 2 };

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
  const canvas = { ...cellBindings(grid), image, colors: job.upload(new Float32Array(paint.colors.flat())) };
  if (paint.kind === 'codes') {
    const codes = { codes: job.upload(new Float64Array(paint.codes)), count: paint.codes.length };
    job.dispatch({ shaders: [paintCodes], constants: cellConstants(grid) }, { ...canvas, ...codes }, pixels);
    return { store: image };
  }

  const placed = recordPositions(job, grid, step);
  if (paint.kind === 'mix') {
    const kernel = { shaders: [paintMix], constants: cellConstants(grid) };
    job.dispatch(
      kernel,
      { ...canvas, ...placed, alphas: [step.minAlpha, step.alpha] },
      pixels,
      cellCount(grid),
    );
    return { store: image };
  }
  const legend = job.buffer(FINDINGS_BYTES);
  job.dispatch(
    { shaders: [paintRamp] },
    { ...canvas, ...placed, ramp: { pixels, stops: paint.colors.length } },
    pixels,
  );
  job.dispatch({ shaders: [legendShader], constants: { EXAMPLES } }, { ...placed, legend }, 1);
  return { store: image, findings: legend };
}

/** Finds the grid's scale, and where each pixel lies on it. */
function recordPositions(job: Job, grid: Grid, step: Shade): Record<string, GPUBuffer> {
  const pixels = grid.width * grid.height;
  const levelsKernel = {
    shaders: [levelsShader],
    constants: { ...cellConstants(grid), LAYERED: grid.depth > 1, ITEMS_PER_LANE: 64 },
  };
  const threads = Math.ceil(pixels / itemsPerGroup(levelsKernel)) * LANES;
  const partials = job.buffer(sizeOf(scaleShader, 'partials', threads));
  const buffers = {
    levels: job.buffer(8 * pixels),
    scale: job.buffer(sizeOf(scaleShader, 'scale')),
    positions: job.buffer(4 * pixels),
    examples: job.zeroed(4 * EXAMPLES),
  };
  const [low, high, baseline] = [step.span?.[0], step.span?.[1], step.colorBaseline].map((value) =>
    float64Words(value ?? NaN),
  );
  job.dispatch(levelsKernel, { ...cellBindings(grid), ...buffers, partials }, pixels, cellCount(grid));
  job.dispatch(
    { shaders: [scaleShader] },
    { ...buffers, partials, given: { low, high, baseline, partials: threads } },
    1,
  );

  if (step.how === 'eq_hist') {
    const integers = grid.format !== 'floats' && (step.span?.every(Number.isInteger) ?? true);
    recordEqualize(job, buffers, { pixels, integers, rescale: step.rescaleDiscreteLevels });
  } else {
    job.dispatch(
      { shaders: [positionCurve], constants: { CURVE: CURVES[step.how] } },
      { ...buffers, pixels },
      pixels,
    );
  }
  return buffers;
}
