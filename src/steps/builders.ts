// A function for each step. They only make typed data.
import { isRecord } from '../core/util.js';
import { OptionPath } from '../core/options/schema.js';
import type { Count, Reduction } from './reductions/reductions.js';
import type { GlyphOp, Op, Step, StepOptions } from './registry.js';

type Builder<O extends Op> =
  object extends StepOptions<O>
    ? (options?: StepOptions<O>) => Step<O>
    : (options: StepOptions<O>) => Step<O>;

type ReducingOp = GlyphOp | 'pivot';
type GlyphOptions<O extends ReducingOp, R> = Omit<StepOptions<O>, 'agg'> & { agg?: R };

/** Keeps the reduction's type, from which the type of the result follows. */
type GlyphBuilder<O extends ReducingOp> = <R extends Reduction = Count>(
  ...options: object extends StepOptions<O> ? [GlyphOptions<O, R>?] : [GlyphOptions<O, R>]
) => { op: O } & GlyphOptions<O, R>;

export function builder<O extends Op>(op: O): O extends ReducingOp ? GlyphBuilder<O> : Builder<O> {
  return ((options: unknown = {}) =>
    isRecord(options)
      ? { op, ...options }
      : new OptionPath('invalid-step', op, 'options').expected('an object', options)) as never;
}

/** Keeps the rows of a selection. Alone it gives them as a table; before a glyph, only they are drawn. */
export const filter = builder('filter');
/** Aggregates each row into the pixel that holds it. */
export const points = builder('points');
/** Aggregates lines, plain or antialiased, from columns, lists or geometries. */
export const lines = builder('lines');
/** Fills from a curve to zero, to another curve, or a band around it. */
export const area = builder('area');
/** One straight line for each row. */
export const segments = builder('segments');
export const rectangles = builder('rectangles');
/** One vertical line for each row. */
export const spikes = builder('spikes');
/** Aggregates the triangles of `{ vertices, triangles }`. */
export const trimesh = builder('trimesh');
export const polygons = builder('polygons');
/** Aggregates the cells of a regular, rectilinear or curvilinear grid. */
export const quadmesh = builder('quadmesh');
/** Resamples a regular grid or an image to the view. */
export const regrid = builder('regrid');
/** Traces a grid's contours, and gives them as a table of geometries. */
export const contours = builder('contours');
/** Places a graph's nodes at random. */
export const randomLayout = builder('randomLayout');
export const circularLayout = builder('circularLayout');
/** Places a graph's nodes by ForceAtlas2. */
export const forceLayout = builder('forceLayout');
/** Gives a graph's edges as straight paths. */
export const connect = builder('connect');
/** Gives a graph's edges as paths that are drawn together where they are dense. */
export const bundle = builder('bundle');
/** Turns a grid into an image. */
export const shade = builder('shade');
/** Grows each filled pixel of a grid or an image. */
export const spread = builder('spread');
/** Spreads as far as it can while most pixels stay apart. */
export const dynspread = builder('dynspread');
/** Composites a list of images, the first at the bottom. */
export const stack = builder('stack');
/** Puts a colour behind an image. */
export const background = builder('background');
/** Counts a column's values into bins, as a table of start, end and value. */
export const histogram = builder('histogram');
/** Estimates a column's density with Gaussians, as a table of x and density. */
export const kde = builder('kde');
/** Estimates the density of two columns at the view's pixels. */
export const kde2d = builder('kde2d');
/** Reduces the rows of each category, or of each combination of categories, to one. */
export const groupBy = builder('groupBy');
/** Reduces rows into a grid, with a cell for each pair of categories. */
export const pivot = builder('pivot');
/** Keeps the rows that carry a series' shape in the view. */
export const downsample = builder('downsample');
/** Keeps a seeded random sample of the rows in view. */
export const decimate = builder('decimate');
/** Replaces each value with a statistic of the window around it. */
export const rolling = builder('rolling');
/** Keeps the rows that lie far from their rolling mean. */
export const rollingOutliers = builder('rollingOutliers');
/** Reduces a series to one row for each interval of time. */
export const resample = builder('resample');
/** Turns a series into steps. */
export const stairs = builder('stairs');
/** Reduces several series, or several grids, to one. */
export const collapse = builder('collapse');
/** Gives one row or column of a grid as a table. */
export const slice = builder('slice');
/** Gives a grid's values at some points, or along a path. */
export const sample = builder('sample');
/** Gives each cell one of two values, by whether it is above a level. */
export const threshold = builder('threshold');
/** Gives each cell the grid's slope there. */
export const gradient = builder('gradient');
/** Convolves a grid with a kernel. */
export const convolve = builder('convolve');
/** Scales a grid's values so that a range becomes 0 to 1. */
export const normalize = builder('normalize');
/** Makes an image from grids of red, green and blue. */
export const rgb = builder('rgb');
/** Adds, subtracts, multiplies or divides grids, cell by cell. */
export const arithmetic = builder('arithmetic');
/** Runs one of two pipelines, by the number of rows in view. */
export const when = builder('when');
