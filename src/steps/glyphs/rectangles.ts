import { glyphStep } from '../builder.js';
import { ends, placed, reduced } from './shared-options.js';

/** One filled rectangle for each row. */
export const rectangles = glyphStep({
  op: 'rectangles',
  options: { ...ends, ...placed, ...reduced },
  takes: 'table',
  margin: () => 0,
  corners: ({ x0, y0, x1, y1 }) => [
    { x: x0, y: y0 },
    { x: x1, y: y1 },
  ],
  load: async () => ({ layOut: (await import('./layouts/rectangles.js')).rectanglesGlyph }),
});
