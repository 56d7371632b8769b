import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { boolean, column, integer, list, number } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { span } from '../image/shared-options.js';
import { latticeSchema, MAX_LEVELS } from './shared-options.js';

const count = number({ min: 1, max: 100, integer: true, softMax: 40 });

const values = list(number());

const levels: OptionType<number | readonly number[], number | number[]> = {
  check(value, path) {
    if (typeof value === 'number') return count.check(value, path);
    const given = [...new Set(values.check(value, path))].sort((a, b) => a - b);
    return given.length <= MAX_LEVELS ? given : path.expected(`at most ${MAX_LEVELS} levels`, value);
  },
  fromText: (text) => (/[,[]/.test(text) ? values : integer()).fromText(text),
};

/** Traces a grid's contours, and gives them as a table of geometries. */
export const contours = hostStep({
  op: 'contours',
  options: {
    ...latticeSchema,
    /** The grid or the column to trace. By default, the only grid. */
    z: optional(column),
    /** About this many round values, up to 100, or a list of up to 255. */
    levels: defaulted(levels, 10),
    /** What a count of levels divides. By default, the values' range. */
    span: optional(span),
    /** The regions at or above each level, in place of their outlines. */
    filled: defaulted(boolean, false),
  },
  takes: 'grid',
  gives: 'table',
  keepsAxes: true,
  margin: () => 2,
  load: () => import('./contours.host.js'),
  tileRefusal: ({ levels, span }) =>
    typeof levels === 'number' && !span ? 'for tiles it needs a list of levels, or a span.' : undefined,
});
