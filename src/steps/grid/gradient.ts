import { defaulted, optional, OptionPath } from '../../core/options/schema.js';
import { choice, number } from '../../core/options/types.js';
import { float64Words } from '../../gpu/uniforms.js';
import { pixelStep } from '../builder.js';
import { cellOperation, mapGrids } from './cells.js';

/** In the order of the shader's constants. */
const COMPONENTS = ['magnitude', 'x', 'y'] as const;

const operation = cellOperation({
  cpu: async () => (await import('./gradient.cpu.js')).recordGradient,
  shader: () => import('../../../shaders/grid/gradient.wgsl'),
  settings: ({ period = 0, factors, component }) => ({
    options: { period: float64Words(period), factors, component: COMPONENTS.indexOf(component) },
  }),
});

/** Gives each cell the grid's slope there. */
export const gradient = pixelStep({
  op: 'gradient',
  options: {
    /** Which part of the slope. */
    component: defaulted(choice(...COMPONENTS), 'magnitude'),
    /** Whether a slope is the change for each cell, or for each unit along the axes. */
    per: defaulted(choice('cell', 'unit'), 'cell'),
    /** For cyclic values, such as 360 for degrees. Differences then go the shorter way round. */
    period: optional(number({ min: Number.MIN_VALUE })),
  },
  takes: 'grid',
  gives: 'grid',
  calculatesCells: true,
  margin: () => 2,
  operations: [operation],
  async apply({ op, component, per, period }, context) {
    if (per === 'unit' && !context.isEvenlySpaced)
      new OptionPath('invalid-step', op).fail(
        'per "unit" needs linear axes, and a grid with ranges rather than x and y.',
      );
    return mapGrids(op, context, operation, ({ grid: { width, height, xRange, yRange } }) => {
      const cellsPerUnit = [width / (xRange[1] - xRange[0]), height / (yRange[1] - yRange[0])];
      const factors = per === 'unit' ? cellsPerUnit : cellsPerUnit.map(Math.sign);
      return { options: { component, period, factors } };
    });
  },
  tileRefusal: ({ per }) => (per === 'unit' ? 'for tiles, per must be "cell".' : undefined),
});
