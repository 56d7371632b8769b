// The options that several glyphs have.
import { defaulted, optional, required, type OptionType } from '../../core/options/schema.js';
import {
  boolean,
  column,
  fromJson,
  looksLikeJson,
  number,
  numericColumn,
  recordOf,
} from '../../core/options/types.js';
import { isArrayLike } from '../../core/util.js';
import { reduction } from '../reductions/schema.js';

/** A column, several columns, or values that all lines share. */
export type Coordinate = string | string[] | (number | Date)[];

export const coordinate: OptionType<
  string | readonly string[] | ArrayLike<number> | readonly Date[],
  Coordinate
> = {
  check(value, path) {
    if (typeof value === 'string') return value;
    const items = isArrayLike(value) ? Array.from(value) : [];
    const isValue = (item: unknown): boolean => typeof item === 'number' || item instanceof Date;
    if (items.length > 0 && (items.every(isValue) || items.every((item) => typeof item === 'string')))
      return items as Coordinate;
    return path.expected("a column's name, an array of names or an array of numbers", value);
  },
  fromText(text) {
    if (looksLikeJson(text)) return fromJson(text);
    if (!text.includes(',')) return text;
    const parts = text.split(',').map((part) => part.trim());
    return parts.every((part) => part !== '' && Number.isFinite(Number(part))) ? parts.map(Number) : parts;
  },
  control: numericColumn.control,
};

export const axis: OptionType<0 | 1> = {
  check: (value, path) => (value === 0 || value === 1 ? value : path.expected('0 or 1', value)),
  fromText: fromJson,
  control: { type: 'choice', choices: [0, 1] },
};

export const reduced = {
  /** By default `count()`; for trimesh and quadmesh, the mean of their values. */
  agg: optional(reduction),
};

export const geometric = {
  /** A column of geometries: GeoJSON, GeoArrow, WKB or WKT. By default, the input's own. */
  geometry: optional<string, string>({ ...column, control: { type: 'column', holding: ['other'] } }),
};

export const stroked = {
  /** Above 0, lines are antialiased and this many pixels wide. */
  lineWidth: defaulted(number({ min: 0, max: 256, softMax: 10, step: 0.25 }), 0),
  /** If false, an antialiased line adds to a pixel once, however often it passes. */
  selfIntersect: defaulted(boolean, true),
};

export const placed = {
  /**
   * Where each value of a text column lies along the axis. Rows with other values are left out. A plot sets these
   * itself.
   */
  xPlaces: optional(recordOf(number(), 'category')),
  yPlaces: optional(recordOf(number(), 'category')),
};

export const paths = {
  /** 0: a line runs down its columns. 1: each row is a line. List columns and shared values imply 1. */
  axis: optional(axis),
  /** A column of ids. The rows with each id are one line. */
  group: optional(column),
  /** Also draws a vertex that has a gap on both sides, which Datashader leaves out. In a plot it is on. */
  isolated: defaulted(boolean, false),
};

export const ends = {
  /** The two ends, or two opposite corners. */
  x0: required(numericColumn),
  y0: required(numericColumn),
  x1: required(numericColumn),
  y1: required(numericColumn),
};

/** How far from its centre an antialiased line can paint. */
export const strokeMargin = ({ lineWidth }: { lineWidth: number }): number => Math.ceil(lineWidth / 2) + 2;
