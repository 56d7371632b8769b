import { hostStep } from '../builder.js';
import { linkSchema, placed } from './shared-options.js';

/** Gives a graph's edges as straight paths. */
export const connect = hostStep({
  op: 'connect',
  options: { ...linkSchema, ...placed },
  takes: 'graph',
  gives: 'table',
  load: async () => ({ run: (await import('./graph.host.js')).connect }),
});
