// The options of the steps that fill a view from their input.
import { isArrayLike } from '../../core/util.js';
import {
  boolean,
  choice,
  column,
  fromJson,
  list,
  looksLikeJson,
  named,
  number,
  numericColumn,
} from '../../core/options/types.js';
import { defaulted, optional, required, type OptionType } from '../../core/options/schema.js';
import { reduction } from '../reductions/schema.js';

/** A column, several columns, or values that all lines share. */
export type Coordinate = string | string[] | (number | Date)[];

const coordinate: OptionType<string | readonly string[] | ArrayLike<number> | readonly Date[], Coordinate> = {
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

const axis: OptionType<0 | 1> = {
  check: (value, path) => (value === 0 || value === 1 ? value : path.expected('0 or 1', value)),
  fromText: fromJson,
  control: { type: 'choice', choices: [0, 1] },
};

const RESAMPLINGS = ['mean', 'min', 'max', 'first', 'last', 'mode', 'variance', 'std'] as const;
export type Resampling = (typeof RESAMPLINGS)[number];

const reduced = {
  /** By default `count()`; for trimesh and quadmesh, the mean of their values. */
  agg: optional(reduction),
};

const geometric = {
  /** A column of GeoJSON or GeoArrow geometries. By default, the input's own. */
  geometry: optional<string, string>({ ...column, control: { type: 'column', holding: ['other'] } }),
};

const stroked = {
  /** Above 0, lines are antialiased and this many pixels wide. */
  lineWidth: defaulted(number({ min: 0, max: 256, softMax: 10, step: 0.25 }), 0),
  /** If false, an antialiased line adds to a pixel once, however often it passes. */
  selfIntersect: defaulted(boolean, true),
};

const paths = {
  /** 0: a line runs down its columns. 1: each row is a line. List columns and shared values imply 1. */
  axis: optional(axis),
  /** A column of ids. The rows with each id are one line. */
  group: optional(column),
};

const ends = {
  /** The two ends, or two opposite corners. */
  x0: required(numericColumn),
  y0: required(numericColumn),
  x1: required(numericColumn),
  y1: required(numericColumn),
};

export const glyphSchemas = {
  points: {
    /** The coordinates. Without them, it takes a geometry's points. */
    x: optional(numericColumn),
    y: optional(numericColumn),
    ...geometric,
    ...reduced,
  },
  lines: {
    /** The coordinates, in any of the layouts. */
    x: optional(coordinate),
    y: optional(coordinate),
    ...paths,
    ...geometric,
    ...stroked,
    ...reduced,
  },
  area: {
    /** The coordinates, in any of the layouts of lines. */
    x: required(coordinate),
    y: required(coordinate),
    /** Fills down to this curve, which is left out, rather than to zero. */
    yStack: optional(coordinate),
    /** Fills a band this far either side of y. */
    yError: optional(coordinate),
    ...paths,
    ...reduced,
  },
  segments: { ...ends, ...stroked, ...reduced },
  rectangles: { ...ends, ...reduced },
  spikes: {
    /** Where each spike stands. */
    x: required(numericColumn),
    /** Where each spike ends. Without it, spikes cross the whole view. */
    y: optional(numericColumn),
    /** Where each starts. */
    base: defaulted(number(), 0),
    ...stroked,
    ...reduced,
  },
  trimesh: {
    /** Columns of `vertices`. */
    x: defaulted(numericColumn, 'x'),
    y: defaulted(numericColumn, 'y'),
    /** The default reduction is this column's mean. By default `z`, if there is one. */
    z: optional(column),
    /** The columns of `triangles` that hold row numbers in `vertices`, from 0, in either winding. */
    corners: defaulted(list(column), ['v0', 'v1', 'v2']),
    /** `nearest` gives a whole triangle the mean of its corners. */
    interpolate: defaulted(choice('linear', 'nearest'), 'linear'),
    /** Draws each edge once, as a line of the first triangle that has it, and this wide. */
    wireframe: defaulted(boolean, false),
    lineWidth: stroked.lineWidth,
    ...reduced,
  },
  polygons: { ...geometric, ...reduced },
  quadmesh: { ...reduced },
};

export const regridSchema = {
  /** For pixels larger than a cell, by name or as `{ type }`. Images take all but `variance` and `std`. */
  agg: defaulted(named(...RESAMPLINGS), 'mean'),
  /** For pixels smaller than a cell. */
  interpolate: defaulted(choice('linear', 'nearest'), 'linear'),
  /** A value that marks empty cells, in place of the grid's own `noData`. */
  noData: optional(number()),
};
