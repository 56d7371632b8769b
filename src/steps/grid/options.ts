// The options of the steps that calculate a grid's cells from those of others.
import { isArrayLike, isRecord } from '../../core/util.js';
import { span } from '../image/options.js';
import {
  boolean,
  choice,
  fromJson,
  list,
  looksLikeJson,
  number,
  recordOf,
  text,
} from '../../core/options/types.js';
import { defaulted, optional, required, type OptionType } from '../../core/options/schema.js';
import type { GridInput } from '../../core/values.js';

const MAX_KERNEL_SIDE = 65;
const weight = number({ min: -1e30, max: 1e30 });

const kernel: OptionType<readonly ArrayLike<number>[] | GridInput, number[][]> = {
  check(value, path) {
    const { data, width = 0, height = 0 } = (isRecord(value) ? value : {}) as Partial<GridInput>;
    const cells = isArrayLike(data) && data.length === width * height && Array.from(data);
    const given = cells
      ? Array.from({ length: height }, (_, row) => cells.slice(row * width, (row + 1) * width))
      : value;
    const rows = list(list(weight)).check(given, path);
    const isOblong = rows.every(({ length }) => length === rows[0].length);
    return isOblong && Math.max(rows.length, rows[0].length) <= MAX_KERNEL_SIDE
      ? rows
      : path.expected(`up to ${MAX_KERNEL_SIDE} equally long rows of up to as many weights`, value);
  },
  fromText: fromJson,
};

/** A grid of a summary, a layer's category, or a place in a list. */
const member: OptionType<string | number, string> = {
  check: (value, path) => text.check(typeof value === 'number' ? String(value) : value, path),
  fromText: text.fromText,
};

const operand: OptionType<string | number> = {
  check: (value, path) => (typeof value === 'number' ? number() : text).check(value, path),
  fromText: number().fromText,
};

const sharings = choice('grid', 'layer', 'all');

const sharing: OptionType<
  'grid' | 'layer' | 'all' | readonly (readonly (string | number)[])[],
  string | string[][]
> = {
  ...sharings,
  check: (value, path) => (Array.isArray(value) ? list(list(member)) : sharings).check(value, path),
  fromText: (given) => (looksLikeJson(given) ? fromJson(given) : given.trim()),
};

export const cellSchemas = {
  threshold: {
    /** Values above it become `high`, and the others `low`. */
    level: defaulted(number(), 0.5),
    low: defaulted(number(), 0),
    high: defaulted(number(), 1),
  },
  gradient: {
    /** Which part of the slope. */
    component: defaulted(choice('magnitude', 'x', 'y'), 'magnitude'),
    /** Whether a slope is the change for each cell, or for each unit along the axes. */
    per: defaulted(choice('cell', 'unit'), 'cell'),
    /** For cyclic values, such as 360 for degrees. Differences then go the shorter way round. */
    period: optional(number({ min: Number.MIN_VALUE })),
  },
  convolve: {
    /** Rows of weights or a grid, up to 65 × 65. Its first row is the one nearest to row 0. */
    kernel: optional(kernel),
    /** In place of a kernel: a Gaussian of this standard deviation, in cells. */
    sigma: optional(number({ min: 0, max: 8, step: 0.1 })),
    /** What lies beyond the grid. */
    edge: defaulted(choice('reflect', 'nearest', 'wrap', 'zero'), 'reflect'),
    /** Divides by the sum of the weights, unless that is 0. */
    normalize: defaulted(boolean, true),
  },
  normalize: {
    /** The values that become 0 and 1. By default, the lowest and the highest. */
    span: optional(span),
    /** A span for each grid that it names. */
    spans: optional(recordOf(span, 'grid')),
    /** What shares a range: a grid, a layer, all grids, or the grids of each of these lists. */
    by: defaulted(sharing, 'grid'),
    /** Keeps the results from 0 to 1. */
    clip: defaulted(boolean, false),
  },
  rgb: {
    /** The grids' names. By default, the first three. If any channel is named, the others are filled. */
    red: optional(member),
    green: optional(member),
    blue: optional(member),
    alpha: optional(member),
    /** The values of no light and of full light. */
    span: defaulted(span, [0, 1]),
    /** The light, from 0 to 1, of a channel that is missing or empty. */
    fill: defaulted(number({ min: 0, max: 1 }), 0),
  },
  arithmetic: {
    /** The operation. */
    how: required(choice('add', 'subtract', 'multiply', 'divide', 'min', 'max')),
    /** A grid's name, or a number. By default, the first grid and the next. */
    a: optional(operand),
    b: optional(operand),
  },
};
