import { clamp } from '../../core/util.js';
import { pixelCentres } from '../../core/cells.js';
import { ascending, type Range } from '../../core/options/types.js';
import { checkSize } from '../../core/stored.js';
import type { Grid } from '../../core/values.js';
import { inPixels, MAX_SIDE, type CheckedView, type FullView } from '../../core/view.js';
import { shearOf, sumGaussians } from './gaussians.js';
import {
  estimatesOf,
  isLarge,
  pointsOf,
  rangeAround,
  reaching,
  weighing,
  type Estimate,
  type EstimateOptions,
  type Points,
} from './kernels.js';
import type { HostContext } from '../host.js';
import { onRows, type Rows } from './rows.js';
import { leastPositive } from './statistics.js';

interface Step extends EstimateOptions {
  op: string;
  x: string;
  y: string;
}

/** Bins across the narrowest standard deviation. */
const FINENESS = 16;
const MAX_CELLS = 2 ** 22;
const MAX_BYTES = 2 ** 30;

/** Each layer's filled bins as points, unless the rows are few or bins cannot be fine enough. */
async function binned(
  rows: Rows,
  step: Step,
  estimates: Estimate[],
  view: FullView,
): Promise<((layer: number) => Points) | undefined> {
  const [xRange, yRange] = (['x', 'y'] as const).map((axis) =>
    reaching(estimates, axis, ascending(view[`${axis}Range`])),
  );
  const binsAlong = ([low, high]: Range, deviationOf: (estimate: Estimate) => number): number =>
    Math.ceil(
      (FINENESS * (high - low)) /
        estimates.reduce((least, each) => Math.min(least, deviationOf(each)), Infinity),
    );
  const width = binsAlong(xRange, ({ xx, xy, yy }) => shearOf({ xx: yy, xy, yy: xx }).up);
  const height = binsAlong(yRange, (estimate) => shearOf(estimate).up);
  const depth = step.by === undefined ? 1 : (await rows.labels(step.by)).length;
  const fits =
    [width, height].every((side) => side > 0 && side <= MAX_SIDE) && width * height * depth <= MAX_CELLS;
  if (!isLarge(estimates) || !fits) return undefined;
  const [counted, agg] = weighing(rows, step);
  const { data } = await counted.points(step.x, step.y, { width, height, xRange, yRange }, agg, step.by);
  return (layer) => {
    const filled: number[] = [];
    for (let pixel = 0; pixel < width * height; pixel++)
      if (data[pixel * depth + layer] > 0) filled.push(pixel);
    const pixels = new Float64Array(filled);
    const centre = (bin: number, bins: number, [low, high]: Range): number =>
      low + ((bin + 0.5) * (high - low)) / bins;
    return {
      x: pixels.map((pixel) => centre(pixel % width, width, xRange)),
      y: pixels.map((pixel) => centre(Math.floor(pixel / width), height, yRange)),
      weights: pixels.map((pixel) => data[pixel * depth + layer]),
    };
  };
}

async function viewAround(
  rows: Rows,
  step: Step,
  estimates: Estimate[],
  view: CheckedView,
): Promise<FullView> {
  const along = async (axis: 'x' | 'y'): Promise<Range> => {
    const [given, scale] = [view[`${axis}Range`], view[`${axis}Scale`]];
    const minPositive = scale === 'log' && !given ? await leastPositive(rows, step[axis]) : undefined;
    const around = given ?? rangeAround(estimates, axis, step.cut, minPositive);
    return !given && scale === 'mercator' ? [clamp(around[0], -89, 88), clamp(around[1], -88, 89)] : around;
  };
  return inPixels({ ...view, xRange: await along('x'), yRange: await along('y') });
}

async function kde2d(rows: Rows, step: Step, { view: parts, once }: HostContext): Promise<Grid> {
  // A step that fills the view is shown all of it.
  const given = parts as CheckedView;
  const estimates = await once(step, () => estimatesOf(rows, step, [step.x, step.y]));
  const view = await viewAround(rows, step, estimates, given);
  const { width, height, xRange, yRange } = view;
  const categories = step.by === undefined ? undefined : await rows.labels(step.by);
  const depth = categories?.length || 1;
  checkSize(step.op, { width, height, depth, format: 'floats' }, MAX_BYTES);
  const [xs, ys] = (['x', 'y'] as const).map((axis) => {
    const [length, range] = [axis === 'x' ? width : height, ascending(view[`${axis}Range`])];
    return pixelCentres(length, range, view[`${axis}Scale`]);
  });
  const spread = estimates.filter((estimate) => shearOf(estimate).up > 0);
  const bins = await binned(rows, step, spread, view);
  const data = new Float64Array(width * height * depth).fill(NaN);
  const [mirrorsX, mirrorsY] = [xRange, yRange].map(([from, to]) => from > to);
  for (const estimate of spread) {
    const points = bins?.(estimate.layer) ?? pointsOf(rows, estimate, step, [step.x, step.y]);
    const sums = await rows.pace(sumGaussians(points, estimate, { xs, ys }));
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const pixel = (mirrorsY ? height - 1 - row : row) * width + (mirrorsX ? width - 1 - column : column);
        data[pixel * depth + estimate.layer] = sums[row * width + column] / estimate.totalWeight;
      }
    }
  }
  return {
    kind: 'grid',
    width,
    height,
    depth,
    xRange,
    yRange,
    ...(categories?.length && { categories }),
    data,
  };
}

export const run = onRows(kde2d);
