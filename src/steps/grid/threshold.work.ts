import { float64Words } from '../../gpu/uniforms.js';
import type { PixelWork } from '../pixels.js';
import { cellOperation, mapGrids } from './cells.js';

interface Step {
  op: string;
  level: number;
  low: number;
  high: number;
}

const operation = cellOperation({
  cpu: async () => (await import('./threshold.cpu.js')).recordThreshold,
  shader: () => import('../../../shaders/grid/threshold.wgsl'),
  settings: ({ level, low, high }) => ({
    options: { level: float64Words(level), low: float64Words(low), high: float64Words(high) },
  }),
});

export const work: PixelWork<Step> = {
  operations: [operation],
  apply: (step, context) => mapGrids(step.op, context, operation, () => ({ options: step })),
};
