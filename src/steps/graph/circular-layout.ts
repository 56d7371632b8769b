import { hostStep } from '../builder.js';
import { linkSchema } from './shared-options.js';

/** Places a graph's nodes around a circle. */
export const circularLayout = hostStep({
  op: 'circularLayout',
  options: { ...linkSchema },
  takes: 'graph',
  gives: 'nodes',
  load: async () => ({ run: (await import('./graph.host.js')).circularLayout }),
});
