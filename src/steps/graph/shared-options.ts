// The options of the steps that read a graph. <pf-graph> and the stepped force layout have them too.
import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { boolean, column, integer, number, numericColumn } from '../../core/options/types.js';

export const weight: OptionType<string | false> = {
  ...numericColumn,
  check: (value, path) => (value === false ? value : numericColumn.check(value, path)),
  fromText: (text) => (text === 'false' || text === 'none' ? false : text),
};

/** How edges refer to nodes. In a pipeline, what one step says holds for the steps after it. */
export const linkSchema = {
  /** The edges' columns that name their ends. By default `source` and `target`. */
  source: optional(column),
  target: optional(column),
  /** The nodes' column that those refer to. By default `id`, and without one they are row numbers. */
  id: optional(column),
  /**
   * A column of the edges, by default `weight`, or `false` for none. A missing weight counts as 1 in
   * layouts and bundling.
   */
  weight: optional(weight),
};

export const seeded = {
  /** The same seed gives the very same positions on the same backend, GPU and browser. */
  seed: defaulted(integer(0, 2 ** 32 - 1), 0),
};

/** By default the positions of the layout before it, or else the columns "x" and "y". */
export const placed = {
  /**
   * The nodes' columns of positions. By default, where a layout before it put them. A force layout
   * otherwise starts at random.
   */
  x: optional(numericColumn),
  y: optional(numericColumn),
};

export const forceSchema = {
  ...seeded,
  /** How strongly nodes repel each other. */
  scaling: defaulted(number({ min: 1e-3, max: 1e3, softMax: 20 }), 2),
  /** The pull to the centre, which holds separate parts together. */
  gravity: defaulted(number({ min: 0, max: 1e3, softMax: 10 }), 1),
  /** Makes that pull grow with distance. Use it if isolated nodes leave the rest tiny. */
  strongGravity: defaulted(boolean, false),
  /** Attraction by the logarithm of length. It makes tighter clusters, but needs more iterations. */
  linLog: defaulted(boolean, false),
  /** The power of the weights. Only their ratios matter. */
  weightInfluence: defaulted(number({ min: 0, max: 4 }), 1),
  /**
   * A group of nodes repels as one if its width is below this times its distance, so an iteration costs n
   * log n.
   */
  theta: defaulted(number({ min: 0.2, max: 1.8 }), 1.2),
};

export const bundleSchema = {
  /** Twice the blur's standard deviation. A wider one makes fewer, thicker bundles. */
  initialBandwidth: defaulted(number({ min: 0, max: 1, softMax: 0.2 }), 0.05),
  /** What each iteration multiplies the bandwidth by. Iterations end once it is below two cells. */
  decay: defaulted(number({ min: 0, max: 1 }), 0.7),
  /** How often it blurs the paths and moves them. */
  iterations: defaulted(integer(0, 100), 4),
  /** How many cells a vertex moves in one iteration. */
  advectIterations: defaulted(integer(0, 1000), 50),
  /** How much the paths are smoothed at the end. */
  tension: defaulted(number({ min: 0, max: 1 }), 0.3),
  /** The cells along each side of the grid of densities. */
  accuracy: defaulted(integer(8, 4096), 500),
  /** Paths are cut into segments of about the mean of the two. A shorter edge stays straight. */
  minSegmentLength: defaulted(number({ min: 1e-4, max: 1, softMax: 0.05 }), 0.008),
  maxSegmentLength: defaulted(number({ min: 1e-4, max: 1, softMax: 0.05 }), 0.016),
};

/** `x` and `y` are where the nodes start. Without them or an earlier layout, that is at random. */
export const steppedForceSchema = { ...linkSchema, ...forceSchema, ...placed };
