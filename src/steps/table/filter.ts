import { selectionSchema } from '../../core/selection.js';
import { filterStep } from '../builder.js';

/** Keeps the rows of a selection. Alone it gives them as a table; before a glyph, only they are drawn. */
export const filter = filterStep({
  op: 'filter',
  options: selectionSchema,
});
