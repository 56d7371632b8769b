import { hostStep } from '../builder.js';
import { bundleSchema, linkSchema, placed } from './shared-options.js';

/** Gives a graph's edges as paths that are drawn together where they are dense. */
export const bundle = hostStep({
  op: 'bundle',
  options: { ...linkSchema, ...placed, ...bundleSchema },
  takes: 'graph',
  gives: 'table',
  load: async () => ({ run: (await import('./graph.host.js')).bundle }),
});
