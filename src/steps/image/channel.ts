import { required } from '../../core/options/schema.js';
import { choice } from '../../core/options/types.js';
import { pixelStep } from '../builder.js';
import { needImage, onDemand, type PixelWork } from '../pixels.js';

/** Of red, green, blue and alpha. Whole numbers keep the sums exact, so that white is exactly 1 on both backends. */
const WEIGHTS = {
  red: [1, 0, 0, 0],
  green: [0, 1, 0, 0],
  blue: [0, 0, 1, 0],
  alpha: [0, 0, 0, 1],
  // Rec. 709.
  luminance: [2126, 7152, 722, 0],
};

async function loadWork(): Promise<{ work: PixelWork<{ op: string; name: keyof typeof WEIGHTS }> }> {
  const { calculateGrid, cellOperation } = await import('../grid/cells.js');
  const operation = cellOperation({
    cpu: async () => (await import('./channel.cpu.js')).recordChannel,
    shader: () => import('../../../shaders/image/channel.wgsl'),
    settings: (options) => ({ options: { ...options } }),
  });
  return {
    work: {
      operations: [operation],
      async apply({ op, name }, { recording, inputs: [input] }) {
        const image = needImage(op, input, 'Only an image has channels: leave this step out.');
        const weights = WEIGHTS[name];
        const divisor = 255 * weights.reduce((sum, weight) => sum + weight);
        const options = { weights, divisor, keepsTransparent: name === 'alpha' };
        return calculateGrid(recording, operation, { op, like: image, operands: [{ grid: image }], options });
      },
    },
  };
}

/** Takes one channel of an image as a grid of values from 0 to 1. */
export const channel = pixelStep({
  op: 'channel',
  options: {
    /** Which channel. Fully transparent pixels are empty in all but `alpha`. */
    name: required(choice('red', 'green', 'blue', 'alpha', 'luminance')),
  },
  takes: 'image',
  gives: 'grid',
  calculatesCells: true,
  margin: () => 0,
  ...onDemand(loadWork),
});
