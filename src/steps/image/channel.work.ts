import { calculateGrid, cellOperation } from '../grid/cells.js';
import { needImage, type PixelWork } from '../pixels.js';

interface Step {
  op: string;
  name: keyof typeof WEIGHTS;
}

/** Of red, green, blue and alpha. Whole numbers keep the sums exact, so that white is exactly 1 on both backends. */
const WEIGHTS = {
  red: [1, 0, 0, 0],
  green: [0, 1, 0, 0],
  blue: [0, 0, 1, 0],
  alpha: [0, 0, 0, 1],
  // Rec. 709.
  luminance: [2126, 7152, 722, 0],
};

const operation = cellOperation({
  cpu: async () => (await import('./channel.cpu.js')).recordChannel,
  shader: () => import('../../../shaders/image/channel.wgsl'),
  settings: ({ weights, divisor, keepsTransparent }) => ({ options: { weights, divisor, keepsTransparent } }),
});

export const work: PixelWork<Step> = {
  operations: [operation],
  async apply({ op, name }, { recording, inputs: [input] }) {
    const image = needImage(op, input, 'Only an image has channels: leave this step out.');
    const weights = WEIGHTS[name];
    const divisor = 255 * weights.reduce((sum, weight) => sum + weight);
    const options = { weights, divisor, keepsTransparent: name === 'alpha' };
    return calculateGrid(recording, operation, { op, like: image, operands: [{ grid: image }], options });
  },
};
