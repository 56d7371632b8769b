import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { boolean, choice, fromJson, list, looksLikeJson, recordOf } from '../../core/options/types.js';
import { pixelStep } from '../builder.js';
import { onDemand } from '../pixels.js';
import { span } from '../image/shared-options.js';
import { member } from './shared-options.js';

const sharings = choice('grid', 'layer', 'all');

const sharing: OptionType<
  'grid' | 'layer' | 'all' | readonly (readonly (string | number)[])[],
  string | string[][]
> = {
  ...sharings,
  check: (value, path) => (Array.isArray(value) ? list(list(member)) : sharings).check(value, path),
  fromText: (given) => (looksLikeJson(given) ? fromJson(given) : given.trim()),
};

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
  ...onDemand(() => import('./normalize.work.js')),
  tileRefusal: ({ by, span }) =>
    by === 'layer' && !span ? 'for tiles, by cannot be "layer". Give a span.' : undefined,
  wholeLevel: {
    isNeeded: ({ span }) => !span,
    load: async () => (await import('./normalize.level.js')).normalizeLevel,
  },
});
