import { OptionPath } from '../../core/options/schema.js';
import type { PixelWork } from '../pixels.js';
import { cellOperation, mapGrids } from './cells.js';
import type { Tap } from './convolve.cpu.js';
import { EDGES } from './shared-options.js';

interface Step {
  op: string;
  kernel?: number[][];
  sigma?: number;
  edge: (typeof EDGES)[number];
  normalize: boolean;
}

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

export const work: PixelWork<Step> = {
  operations: [operation],
  apply: ({ op, kernel, sigma, edge, normalize }, context) =>
    mapGrids(op, context, operation, () => {
      const taps = tapsOf(op, kernel, sigma);
      return { options: { taps, edge, normalize: normalize && !sumsToZero(taps) }, cost: taps.length };
    }),
};
