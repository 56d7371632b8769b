import { OptionPath } from '../../core/options/schema.js';
import { float64Words } from '../../gpu/uniforms.js';
import type { PixelWork } from '../pixels.js';
import { cellOperation, mapGrids } from './cells.js';
import { COMPONENTS } from './shared-options.js';

interface Step {
  op: string;
  component: (typeof COMPONENTS)[number];
  per: 'cell' | 'unit';
  period?: number;
}

const operation = cellOperation({
  cpu: async () => (await import('./gradient.cpu.js')).recordGradient,
  shader: () => import('../../../shaders/grid/gradient.wgsl'),
  settings: ({ period = 0, factors, component }) => ({
    options: { period: float64Words(period), factors, component: COMPONENTS.indexOf(component) },
  }),
});

export const work: PixelWork<Step> = {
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
};
