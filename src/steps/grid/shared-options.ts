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

/** In the order of the constants in grid/convolve.wgsl. */
export const EDGES = ['reflect', 'nearest', 'wrap', 'zero'] as const;

/** In the order of the constants in grid/arithmetic.wgsl. */
export const OPERATORS = ['add', 'subtract', 'multiply', 'divide', 'min', 'max'] as const;

/** In the order of the constants in grid/gradient.wgsl. */
export const COMPONENTS = ['magnitude', 'x', 'y'] as const;
