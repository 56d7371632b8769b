import type { Operation } from '../operation.js';
import type { CompositePlan } from './composite-plan.js';
import type { RegridPlan } from './regrid/regrid-plan.js';
import type { ShadePlan } from './shade-plan.js';
import type { SpreadPlan } from './spread-plan.js';

export const shading: Operation<ShadePlan> = {
  webgpu: async () => (await import('./shade.gpu.js')).recordShade,
  cpu: async () => (await import('./shade.cpu.js')).recordShade,
};

export const spreading: Operation<SpreadPlan> = {
  webgpu: async () => (await import('./spread.gpu.js')).recordSpread,
  cpu: async () => (await import('./spread.cpu.js')).recordSpread,
};

export const compositing: Operation<CompositePlan> = {
  webgpu: async () => (await import('./composite.gpu.js')).recordComposite,
  cpu: async () => (await import('./composite.cpu.js')).recordComposite,
};

export const resampling: Operation<RegridPlan> = {
  webgpu: async () => (await import('./regrid/regrid.gpu.js')).recordRegrid,
  cpu: async () => (await import('./regrid/regrid.cpu.js')).recordRegrid,
};
