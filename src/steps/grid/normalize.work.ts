import { float64Words } from '../../gpu/uniforms.js';
import type { PixelWork } from '../pixels.js';
import { cellOperation, mapGrids } from './cells.js';
import { extremesOperation, findExtremes } from './extremes.js';
import { sharedRange, type RangeOptions } from './shared-range.js';

interface Step extends RangeOptions {
  clip: boolean;
}

const operation = cellOperation({
  cpu: async () => (await import('./normalize.cpu.js')).recordNormalize,
  shader: () => import('../../../shaders/grid/normalize.wgsl'),
  settings: ({ span, slots, clip }) => {
    const [low, high] = (span ?? [0, 0]).map(float64Words);
    if (!span) return { options: { low, high, slots, clip } };
    // The shader reads one slot of the extremes even when it has a span.
    return { options: { low, high, slots: 0, clip }, buffers: { extremes: new Uint32Array(4) } };
  },
});

export const work: PixelWork<Step> = {
  operations: [operation, extremesOperation],
  apply: (step, context) =>
    mapGrids(step.op, context, operation, async (own, members) => {
      const { span, peers } = sharedRange(step, own, members);
      const slots = step.by === 'layer' ? own.grid.depth : 1;
      const options = { span, slots, clip: step.clip };
      if (span) return { options };
      const extremes = await findExtremes(
        context.recording,
        peers.map(({ grid }) => grid),
        slots,
      );
      return { options, extras: { extremes } };
    }),
};
