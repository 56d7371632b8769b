import { defaulted } from '../../core/options/schema.js';
import { number } from '../../core/options/types.js';
import { float64Words } from '../../gpu/uniforms.js';
import { pixelStep } from '../builder.js';
import { cellOperation, mapGrids } from './cells.js';

const operation = cellOperation({
  cpu: async () => (await import('./threshold.cpu.js')).recordThreshold,
  shader: () => import('../../../shaders/grid/threshold.wgsl'),
  settings: ({ level, low, high }) => ({
    options: { level: float64Words(level), low: float64Words(low), high: float64Words(high) },
  }),
});

/** Gives each cell one of two values, by whether it is above a level. */
export const threshold = pixelStep({
  op: 'threshold',
  options: {
    /** Values above it become `high`, and the others `low`. */
    level: defaulted(number(), 0.5),
    low: defaulted(number(), 0),
    high: defaulted(number(), 1),
  },
  takes: 'grid',
  gives: 'grid',
  calculatesCells: true,
  margin: () => 0,
  operations: [operation],
  apply: (step, context) => mapGrids(step.op, context, operation, () => ({ options: step })),
});
