// What a step on the host has made, in the form that users get.
import { isArrowTable } from '../core/table/table.js';
import { mapValues } from '../core/util.js';
import { checkInput, type HostGrid } from '../core/input.js';
import { frameOf } from '../core/stored.js';
import type { Grid } from '../core/values.js';
import { formatOf, packPixels } from '../core/pack-pixels.js';

function gridOf(grid: HostGrid, given: object): Grid {
  const { noData: _, ...others } = structuredClone({
    ...(Array.isArray(given) ? {} : given),
    data: undefined,
  }) as Partial<Grid>;
  const data = (packPixels(grid) as Grid['data']).slice();
  return {
    ...others,
    kind: 'grid',
    ...frameOf(grid),
    depth: grid.depth,
    data,
    ...(formatOf(grid) === 'rows' && { noData: -1 }),
  };
}

/** Tables become Arrow, and pixels are copied, so that nothing done to them reaches the cache. */
export async function publicCopy(value: unknown): Promise<unknown> {
  const checked = checkInput(value);
  if (Array.isArray(checked)) return Promise.all((value as unknown[]).map(publicCopy));
  switch (checked.kind) {
    case 'table':
      return isArrowTable(value) ? value : (await import('../core/table/take.js')).toArrow(checked);
    case 'grid':
      return gridOf(checked, value as object);
    case 'grids':
      return {
        kind: 'grids',
        grids: mapValues(checked.grids, (grid, name) => gridOf(grid, (value as typeof checked).grids[name])),
      };
    case 'image':
      return {
        kind: 'image',
        ...frameOf(checked),
        data: new Uint8ClampedArray(checked.data as ArrayLike<number>),
      };
    default:
      return value;
  }
}
