import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { boolean, choice, fromJson, list, number } from '../../core/options/types.js';
import { isArrayLike, isRecord } from '../../core/util.js';
import type { GridInput } from '../../core/values.js';
import { pixelStep } from '../builder.js';
import { onDemand } from '../pixels.js';
import { EDGES } from './shared-options.js';

const MAX_KERNEL_SIDE = 65;

const weight = number({ min: -1e30, max: 1e30 });

const kernel: OptionType<readonly ArrayLike<number>[] | GridInput, number[][]> = {
  check(value, path) {
    const { data, width = 0, height = 0 } = (isRecord(value) ? value : {}) as Partial<GridInput>;
    const cells = isArrayLike(data) && data.length === width * height && Array.from(data);
    const given = cells
      ? Array.from({ length: height }, (_, row) => cells.slice(row * width, (row + 1) * width))
      : value;
    const rows = list(list(weight)).check(given, path);
    const isOblong = rows.every(({ length }) => length === rows[0].length);
    return isOblong && Math.max(rows.length, rows[0].length) <= MAX_KERNEL_SIDE
      ? rows
      : path.expected(`up to ${MAX_KERNEL_SIDE} equally long rows of up to as many weights`, value);
  },
  fromText: fromJson,
};

/** Convolves a grid with a kernel. */
export const convolve = pixelStep({
  op: 'convolve',
  options: {
    /** Rows of weights or a grid, up to 65 × 65. Its first row is the one nearest to row 0. */
    kernel: optional(kernel),
    /** In place of a kernel: a Gaussian of this standard deviation, in cells. */
    sigma: optional(number({ min: 0, max: 8, step: 0.1 })),
    /** What lies beyond the grid. */
    edge: defaulted(choice(...EDGES), 'reflect'),
    /** Divides by the sum of the weights, unless that is 0. */
    normalize: defaulted(boolean, true),
  },
  takes: 'grid',
  gives: 'grid',
  calculatesCells: true,
  margin: ({ kernel, sigma = 0 }) =>
    kernel ? Math.max(kernel.length, kernel[0].length) >> 1 : Math.ceil(4 * sigma),
  ...onDemand(() => import('./convolve.work.js')),
  tileRefusal: ({ edge }) => (edge === 'wrap' ? 'for tiles, edge cannot be "wrap".' : undefined),
});
