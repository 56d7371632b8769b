// What stack and background share.
import type { Operation } from '../operation.js';
import type { CompositePlan } from './composite-plan.js';

export const compositeOperation: Operation<CompositePlan> = {
  webgpu: async () => (await import('./composite.gpu.js')).recordComposite,
  cpu: async () => (await import('./composite.cpu.js')).recordComposite,
};
