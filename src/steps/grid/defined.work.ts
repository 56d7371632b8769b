// Runs the WGSL of a step from `defineStep`.
import { PixelfoldError } from '../../core/errors.js';
import type { UserDefinition } from '../defined-steps.js';
import type { PixelWork } from '../pixels.js';
import { mapGrids, type CellOperation } from './cells.js';
import type { UserCode } from './defined.gpu.js';

/** A user's function may be long, so it counts as this many rows for each cell. */
const COST = 16;

const operation: CellOperation<UserCode> = {
  webgpu: async () => (await import('./defined.gpu.js')).recordDefined,
  cpu:
    async () =>
    (_, { options: { definition } }) => {
      const problem =
        'its WGSL needs WebGPU, and this engine runs on the CPU. Give defineStep a run function too.';
      throw new PixelfoldError('no-webgpu', `${definition.name}: ${problem}`);
    },
};

export const wgslWork = (definition: UserDefinition): PixelWork<{ op: string }> => ({
  operations: [operation],
  apply: ({ op, ...options }, context) =>
    mapGrids(op, context, operation, () => ({ options: { definition, options }, cost: COST })),
});
