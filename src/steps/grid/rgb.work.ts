import type { Range } from '../../core/options/types.js';
import { storedImage } from '../../core/stored.js';
import { float64Words } from '../../gpu/uniforms.js';
import type { PixelWork } from '../pixels.js';
import { calculateStore, cellOperation } from './cells.js';
import { memberNamed, membersOrLayersOf, sharedShape } from './members.js';

interface Step {
  op: string;
  red?: string;
  green?: string;
  blue?: string;
  alpha?: string;
  span: Range;
  fill: number;
}

const operation = cellOperation({
  cpu: async () => (await import('./rgb.cpu.js')).recordRgb,
  shader: () => import('../../../shaders/grid/rgb.wgsl'),
  settings: ({ span: [low, high], fill }) => ({
    options: { low: float64Words(low), high: float64Words(high), fill },
  }),
});

export const work: PixelWork<Step> = {
  operations: [operation],
  async apply({ op, red, green, blue, alpha, span, fill }, { recording, inputs }) {
    const members = membersOrLayersOf(op, inputs);
    const opacity = alpha === undefined ? [] : [memberNamed(op, members, alpha)];
    const names = [red, green, blue];
    const unnamed = names.every((name) => name === undefined)
      ? members.filter((each) => !opacity.includes(each))
      : [];
    // NaN is an empty channel, which gets the fill.
    const colors = names.map((name, i) =>
      name === undefined ? (unnamed[i] ?? NaN) : memberNamed(op, members, name),
    );
    const operands = [...colors, ...opacity];
    const like = sharedShape(op, operands, 1);
    const store = await calculateStore(
      recording,
      operation,
      { op, like, operands, options: { span, fill } },
      'colors',
    );
    return storedImage(like, { store });
  },
};
