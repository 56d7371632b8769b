import { defaulted } from '../../core/options/schema.js';
import { integer } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { steppedForceSchema } from './shared-options.js';

/** Places a graph's nodes by ForceAtlas2. */
export const forceLayout = hostStep({
  op: 'forceLayout',
  options: {
    ...steppedForceSchema,
    /** How often every node moves. */
    iterations: defaulted(integer(0, 1e6), 200),
  },
  takes: 'graph',
  gives: 'nodes',
  load: async () => ({ run: (await import('./graph.host.js')).forceLayout }),
});
