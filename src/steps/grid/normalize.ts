import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { boolean, choice, fromJson, list, looksLikeJson, recordOf } from '../../core/options/types.js';
import { float64Words } from '../../gpu/uniforms.js';
import { pixelStep } from '../builder.js';
import { span } from '../image/shared-options.js';
import { cellOperation, mapGrids } from './cells.js';
import { extremesOperation, findExtremes } from './extremes.js';
import { member } from './shared-options.js';
import { sharedRange } from './shared-range.js';

const sharings = choice('grid', 'layer', 'all');

const sharing: OptionType<
  'grid' | 'layer' | 'all' | readonly (readonly (string | number)[])[],
  string | string[][]
> = {
  ...sharings,
  check: (value, path) => (Array.isArray(value) ? list(list(member)) : sharings).check(value, path),
  fromText: (given) => (looksLikeJson(given) ? fromJson(given) : given.trim()),
};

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

/** Scales a grid's values so that a range becomes 0 to 1. */
export const normalize = pixelStep({
  op: 'normalize',
  options: {
    /** The values that become 0 and 1. By default, the lowest and the highest. */
    span: optional(span),
    /** A span for each grid that it names. */
    spans: optional(recordOf(span, 'grid')),
    /** What shares a range: a grid, a layer, all grids, or the grids of each of these lists. */
    by: defaulted(sharing, 'grid'),
    /** Keeps the results from 0 to 1. */
    clip: defaulted(boolean, false),
  },
  takes: 'grid',
  gives: 'grid',
  list: 'peers',
  calculatesCells: true,
  margin: () => 0,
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
  tileRefusal: ({ by, span }) =>
    by === 'layer' && !span ? 'for tiles, by cannot be "layer". Give a span.' : undefined,
  wholeLevel: {
    isNeeded: ({ span }) => !span,
    load: async () => (await import('./normalize.level.js')).normalizeLevel,
  },
});
