import { glyphStep } from '../builder.js';
import { reduced } from './shared-options.js';

/** Aggregates the cells of a regular, rectilinear or curvilinear grid. */
export const quadmesh = glyphStep({
  op: 'quadmesh',
  options: { ...reduced },
  takes: 'grid',
  margin: () => 0,
  corners: () => [{ x: 'x', y: 'y' }],
  load: async () => ({ layOut: (await import('./layouts/quadmesh.js')).quadmeshGlyph }),
});
