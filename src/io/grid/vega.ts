import { quote } from '../../core/errors.js';
import type { GridInput } from '../../core/values.js';
import { affine } from './placement.js';
import { gridOf } from './raster.js';
import type { VegaGrid } from './types.js';

function pairIn(given: unknown, name: string): [number, number] | undefined {
  if (given === undefined) return undefined;
  const pair = name === 'scale' && typeof given === 'number' ? [given, given] : given;
  if (Array.isArray(pair) && pair.length === 2 && pair.every(Number.isFinite))
    return pair as [number, number];
  throw new Error(`its ${name} must be two numbers.`);
}

/** Vega's and d3-contour's grids. Rows run from the top, unless `scale` and `translate` say where they lie. */
export function readVegaGrid({ width, height, values, scale, translate }: VegaGrid): Promise<GridInput> {
  if (
    ![width, height].every((side) => Number.isInteger(side) && side > 0) ||
    values.length !== width * height
  )
    throw new Error(`it is a grid of ${quote(width)} × ${quote(height)}, but has ${values.length} values.`);
  const stray = values.findIndex((value) => typeof value !== 'number' && value !== null);
  if (stray >= 0) throw new Error(`value ${stray} of its grid is no number.`);
  const isPlaced = scale !== undefined || translate !== undefined;
  const [across, down] = pairIn(scale, 'scale') ?? [1, isPlaced ? 1 : -1];
  const [left, top] = pairIn(translate, 'translate') ?? [0, isPlaced ? 0 : height];
  const cells = Float64Array.from(values as (number | null)[], (value) => value ?? NaN);
  return gridOf(affine({ x: width, y: height }, [across, 0, left, 0, down, top]), cells);
}
