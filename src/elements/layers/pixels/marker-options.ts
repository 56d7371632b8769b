// The options that <pf-points> has besides those of other layers that aggregate.
import { defaulted, optional, type OptionType } from '../../../core/options/schema.js';
import { boolean, choice, integer, number, range } from '../../../core/options/types.js';

export const DEFAULT_LIMIT = 2000;
export const DEFAULT_SIZE = 7;

const limit = integer(0, 100_000);
const diameter = number({ min: 0, max: 200 });

const markers: OptionType<number | boolean, number> = {
  check: (value, path) =>
    typeof value === 'boolean' ? Number(value) * DEFAULT_LIMIT : limit.check(value, path),
  fromText: (text) => (/^\s*\d/.test(text) ? limit : boolean).fromText(text),
};

const size: OptionType<number | string> = {
  check: (value, path) => (typeof value === 'string' ? value : diameter.check(value, path)),
  fromText: diameter.fromText,
};

export const markerSchema = {
  /**
   * With `auto`, the bins along whole numbers or other evenly spaced values each hold as many steps, so that no
   * stripes show. With `pixels`, a bin is always one pixel.
   */
  binning: defaulted(choice('auto', 'pixels'), 'auto'),
  /**
   * With at most this many rows in view, each is a marker, and with more they are pixels. By default 2,000
   * if there is a `size`, a `color`, a turn in the palette or text along an axis, or if it has no more rows than that.
   */
  markers: optional(markers),
  /** A diameter in CSS pixels, by default 7, or a column, whose values go by area. */
  size: optional(size),
  /** The diameters at the ends of that column's range. */
  sizeRange: defaulted(range, [4, 24]),
};
