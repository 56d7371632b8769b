// Where a stage's pixels lie, for the stage after it.
import { mapValues } from '../data/util.js';
import { checkInput } from '../pipeline/input.js';
import type { Grid, GridInput, Image, Result } from '../pipeline/values.js';
import type { View } from '../pipeline/view.js';

/** A backend's grids know only their ranges, so the cells' own coordinates and times are put back. */
export function withCoordinates(made: unknown, original: unknown): unknown {
  const first = (value: unknown): Partial<GridInput> => {
    const [item] = [value].flat() as Record<string, object>[];
    return item.grids ? Object.values(item.grids)[0] : item;
  };
  if (Array.isArray(made)) return made.map((item, i) => withCoordinates(item, (original as unknown[])[i]));
  const [{ x, y, xRange, yRange }, result] = [first(original), made as Result];
  const place = (pixels: Grid | Image): object => ({ ...pixels, x, y, xRange, yRange });
  return result.kind === 'grids' ? { ...result, grids: mapValues(result.grids, place) } : place(result);
}

export function frameIn(pixels: unknown): Pick<View, 'xRange' | 'yRange'> | undefined {
  const [item] = [checkInput(pixels)].flat();
  const first = item.kind === 'grids' ? Object.values(item.grids)[0] : item;
  return 'xRange' in first ? { xRange: first.xRange, yRange: first.yRange } : undefined;
}
