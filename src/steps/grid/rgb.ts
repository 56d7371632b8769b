import { defaulted, optional } from '../../core/options/schema.js';
import { number } from '../../core/options/types.js';
import { storedImage } from '../../core/stored.js';
import { float64Words } from '../../gpu/uniforms.js';
import { pixelStep } from '../builder.js';
import { span } from '../image/shared-options.js';
import { calculateStore, cellOperation } from './cells.js';
import { memberNamed, membersOrLayersOf, sharedShape } from './members.js';
import { member } from './shared-options.js';

const operation = cellOperation({
  cpu: async () => (await import('./rgb.cpu.js')).recordRgb,
  shader: () => import('../../../shaders/grid/rgb.wgsl'),
  settings: ({ span: [low, high], fill }) => ({
    options: { low: float64Words(low), high: float64Words(high), fill },
  }),
});

/** Makes an image from grids of red, green and blue. */
export const rgb = pixelStep({
  op: 'rgb',
  options: {
    /** The grids' names. By default, the first three. If any channel is named, the others are filled. */
    red: optional(member),
    green: optional(member),
    blue: optional(member),
    alpha: optional(member),
    /** The values of no light and of full light. */
    span: defaulted(span, [0, 1]),
    /** The light, from 0 to 1, of a channel that is missing or empty. */
    fill: defaulted(number({ min: 0, max: 1 }), 0),
  },
  takes: 'grid',
  gives: 'image',
  list: 'joins',
  calculatesCells: true,
  margin: () => 0,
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
});
