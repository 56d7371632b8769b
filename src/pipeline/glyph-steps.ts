// The options of the steps that turn rows into a grid.
import { column } from './kinds.js';
import { defaulted, required } from './options.js';
import { reduction } from './reduction-schema.js';

export const glyphSchemas = {
  points: {
    x: required(column),
    y: required(column),
    agg: defaulted(reduction, { type: 'count' }),
  },
};
