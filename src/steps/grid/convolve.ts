import { defaulted, optional, OptionPath, type OptionType } from '../../core/options/schema.js';
import { boolean, choice, fromJson, list, number } from '../../core/options/types.js';
import { isArrayLike, isRecord } from '../../core/util.js';
import type { GridInput } from '../../core/values.js';
import { pixelStep } from '../builder.js';
import { cellOperation, mapGrids } from './cells.js';
import type { Tap } from './convolve.cpu.js';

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

/** In the order of the shader's constants. */
const EDGES = ['reflect', 'nearest', 'wrap', 'zero'] as const;

const operation = cellOperation({
  cpu: async () => (await import('./convolve.cpu.js')).recordConvolve,
  shader: () => import('../../../shaders/grid/convolve.wgsl'),
  settings: ({ taps, edge, normalize }) => ({
    options: { taps: taps.length, edge: EDGES.indexOf(edge), normalize },
    constants: { ITEMS_PER_LANE: 1 },
    // WGSL pads a tap to four floats.
    buffers: { taps: new Float32Array(taps.flatMap((tap) => [...tap, 0])) },
  }),
});

/** Four standard deviations each way, as in SciPy. */
function gaussian(sigma: number): number[][] {
  const radius = Math.floor(4 * sigma + 0.5);
  const line = Array.from({ length: 2 * radius + 1 }, (_, i) =>
    i === radius ? 1 : Math.exp(-0.5 * ((i - radius) / sigma) ** 2),
  );
  return line.map((a) => line.map((b) => a * b));
}

function tapsOf(op: string, kernel: number[][] | undefined, sigma: number | undefined): Tap[] {
  if ((kernel === undefined) === (sigma === undefined))
    new OptionPath('invalid-step', op).fail('needs either kernel or sigma.');
  const rows = kernel ?? gaussian(sigma as number);
  const taps = rows
    .flatMap((row, j) => row.map((weight, i): Tap => [(row.length >> 1) - i, (rows.length >> 1) - j, weight]))
    .filter(([, , weight]) => weight !== 0);
  if (taps.length === 0) new OptionPath('invalid-step', op, 'kernel').fail('needs a weight that is not 0.');
  return taps;
}

/** Weights such as 0.1, 0.2 and -0.3 are meant to cancel, and only nearly do. */
function sumsToZero(taps: Tap[]): boolean {
  const sum = taps.reduce((total, [, , weight]) => total + weight, 0);
  const size = taps.reduce((total, [, , weight]) => total + Math.abs(weight), 0);
  return Math.abs(sum) <= 1e-9 * size;
}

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
  operations: [operation],
  apply: ({ op, kernel, sigma, edge, normalize }, context) =>
    mapGrids(op, context, operation, () => {
      const taps = tapsOf(op, kernel, sigma);
      return { options: { taps, edge, normalize: normalize && !sumsToZero(taps) }, cost: taps.length };
    }),
  tileRefusal: ({ edge }) => (edge === 'wrap' ? 'for tiles, edge cannot be "wrap".' : undefined),
});
