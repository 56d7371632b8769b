import type { PixelWork } from '../pixels.js';
import { measureConstants } from '../reductions/constants.gpu.js';
import { REDUCTIONS, type STATISTICS } from '../reductions/definitions.js';
import { calculateGrid, cellOperation } from './cells.js';
import { membersOrLayersOf, sharedShape } from './members.js';

interface Step {
  op: string;
  agg: { type: (typeof STATISTICS)[number] };
}

const operation = cellOperation({
  cpu: async () => (await import('./collapse.cpu.js')).recordCollapse,
  shader: () => import('../../../shaders/grid/collapse.wgsl'),
  settings: (measure) => ({ constants: { ...measureConstants(measure), ITEMS_PER_LANE: 1 } }),
});

export const work: PixelWork<Step> = {
  operations: [operation],
  async apply({ op, agg }, { recording, inputs }) {
    const operands = membersOrLayersOf(op, inputs);
    return calculateGrid(recording, operation, {
      op,
      like: sharedShape(op, operands),
      operands,
      options: REDUCTIONS[agg.type].measure,
    });
  },
};
