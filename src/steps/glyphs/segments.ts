import { glyphStep } from '../builder.js';
import { ends, placed, reduced, stroked, strokeMargin } from './shared-options.js';

/** One straight line for each row. */
export const segments = glyphStep({
  op: 'segments',
  options: { ...ends, ...placed, ...stroked, ...reduced },
  takes: 'table',
  margin: strokeMargin,
  corners: ({ x0, y0, x1, y1 }) => [
    { x: x0, y: y0 },
    { x: x1, y: y1 },
  ],
  load: async () => ({ layOut: (await import('./layouts/lines.js')).segmentsGlyph }),
});
