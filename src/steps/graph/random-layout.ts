import { hostStep } from '../builder.js';
import { linkSchema, seeded } from './shared-options.js';

/** Places a graph's nodes at random. */
export const randomLayout = hostStep({
  op: 'randomLayout',
  options: { ...linkSchema, ...seeded },
  takes: 'graph',
  gives: 'nodes',
  load: async () => ({ run: (await import('./graph.host.js')).randomLayout }),
});
