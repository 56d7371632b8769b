import { PixelfoldError } from '../../core/errors.js';
import { INPUT_NAMES, type CheckedInput } from '../../core/input.js';
import { loadOnce } from '../../core/on-demand.js';
import { defaulted, optional } from '../../core/options/schema.js';
import { choice, named, number } from '../../core/options/types.js';
import { checkSize, frameOf } from '../../core/stored.js';
import { rasterStep } from '../builder.js';
import type { Operation } from '../operation.js';
import type { Raster } from '../pixels.js';
import { REDUCTIONS, RESAMPLINGS } from '../reductions/definitions.js';
import type { RegridOptions, RegridPlan } from './regrid/regrid-plan.js';

const operation: Operation<RegridPlan> = {
  webgpu: async () => (await import('./regrid/regrid.gpu.js')).recordRegrid,
  cpu: async () => (await import('./regrid/regrid.cpu.js')).recordRegrid,
};

const planning = (): Promise<typeof import('./regrid/regrid-plan.js')> => import('./regrid/regrid-plan.js');

function checkRaster({ agg }: RegridOptions, input: CheckedInput): Raster {
  if (input.kind !== 'grid' && input.kind !== 'image') {
    throw new PixelfoldError(
      'invalid-input',
      `regrid: needs a grid or an image, but gets ${INPUT_NAMES[input.kind]}.`,
    );
  }
  if (input.kind === 'grid' && (input.x || input.y)) {
    throw new PixelfoldError(
      'invalid-input',
      'regrid: needs a regular grid. For one with its own x or y, use quadmesh().',
    );
  }
  const measure = agg.type === 'mode' ? undefined : REDUCTIONS[agg.type].measure;
  if (input.kind === 'image' && measure?.kind === 'sums' && measure.squares) {
    throw new PixelfoldError(
      'invalid-step',
      `regrid: an image has no ${agg.type}. Use mean, min, max, first, last or mode.`,
    );
  }
  return input;
}

/** Resamples a regular grid or an image to the view. */
export const regrid = rasterStep({
  op: 'regrid',
  options: {
    /** For pixels larger than a cell, by name or as `{ type }`. Images have no variance or standard deviation. */
    agg: defaulted(named(...RESAMPLINGS), 'mean'),
    /** For pixels smaller than a cell. */
    interpolate: defaulted(choice('linear', 'nearest'), 'linear'),
    /** A value that marks empty cells, in place of the grid's own `noData`. */
    noData: optional(number()),
  },
  margin: () => 0,
  operations: [operation],
  check: checkRaster,
  async apply(step, recording, raster, view) {
    const cells =
      raster.kind === 'image'
        ? ({ kind: 'image', format: 'colors', depth: 1 } as const)
        : ({ kind: 'grid', format: 'floats', depth: raster.depth, categories: raster.categories } as const);
    const shape = checkSize(step.op, { ...cells, ...frameOf(view) }, recording.maxBytes);
    const { planRegrid } = await loadOnce(planning);
    return { ...shape, ...(await recording.record(operation, planRegrid(raster, step, view))) };
  },
  cellAt: async (step, raster, point, view) =>
    (await loadOnce(planning)).cellUnder(raster, step, point, view),
});
