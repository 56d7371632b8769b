// The options that several steps on grids have.
import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { choice, numericColumn, text } from '../../core/options/types.js';

/** A grid of a summary, a layer's category, or a place in a list. */
export const member: OptionType<string | number, string> = {
  check: (value, path) => text.check(typeof value === 'number' ? String(value) : value, path),
  fromText: text.fromText,
};

export const interpolated = {
  /** How a place between cells is sampled. */
  interpolate: defaulted(choice('nearest', 'linear'), 'nearest'),
};

export const MAX_LEVELS = 255;

/** For a table. A grid has coordinates of its own. */
export const latticeSchema = {
  /** A table's coordinates. */
  x: optional(numericColumn),
  y: optional(numericColumn),
};
