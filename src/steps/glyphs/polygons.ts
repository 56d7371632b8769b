import { glyphStep } from '../builder.js';
import { geometric, reduced } from './shared-options.js';

/** Fills the polygons of a column of geometries. */
export const polygons = glyphStep({
  op: 'polygons',
  options: { ...geometric, ...reduced },
  takes: 'table',
  margin: () => 0,
  corners: () => [],
  load: async () => ({ layOut: (await import('./layouts/polygons.js')).polygonsGlyph }),
});
