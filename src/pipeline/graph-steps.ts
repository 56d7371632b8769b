// The options of the steps that read a graph.
import { boolean, column, integer, number, numericColumn } from './kinds.js';
import { defaulted, optional, type Kind } from './options.js';

const weight: Kind<string | false> = {
  ...numericColumn,
  check: (value, place) => (value === false ? value : numericColumn.check(value, place)),
  fromText: (text) => (text === 'false' || text === 'none' ? false : text),
};

/** How edges refer to nodes. In a pipeline, what one step says holds for the steps after it. */
export const linkSchema = {
  /** By default "source" and "target". */
  source: optional(column),
  target: optional(column),
  /** The column of the nodes that those hold values of. By default "id", or if there is none, row numbers. */
  id: optional(column),
  /** By default "weight", if the edges have it. */
  weight: optional(weight),
};

const seeded = { seed: defaulted(integer(0, 2 ** 32 - 1), 0) };

/** By default the positions of the layout before it, or else the columns "x" and "y". */
const placed = { x: optional(numericColumn), y: optional(numericColumn) };

export const forceSchema = {
  ...seeded,
  /** How strongly nodes repel each other. */
  scaling: defaulted(number({ min: 1e-3, max: 1e3, softMax: 20 }), 2),
  gravity: defaulted(number({ min: 0, max: 1e3, softMax: 10 }), 1),
  /** Gravity that grows with the distance from the centre. */
  strongGravity: defaulted(boolean, false),
  /** Attraction that grows with the logarithm of an edge's length, which makes tighter clusters. */
  linLog: defaulted(boolean, false),
  /** The power to which weights are raised. */
  weightInfluence: defaulted(number({ min: 0, max: 4 }), 1),
  /** A group of nodes repels as one if its width is less than this times its distance. */
  theta: defaulted(number({ min: 0.2, max: 1.8 }), 1.2),
};

export const bundleSchema = {
  /** The width of the blur, as a share of the extent of the edges, and what each iteration multiplies it by. */
  initialBandwidth: defaulted(number({ min: 0, max: 1, softMax: 0.2 }), 0.05),
  decay: defaulted(number({ min: 0, max: 1 }), 0.7),
  iterations: defaulted(integer(0, 100), 4),
  /** How many cells a vertex moves in one iteration. */
  advectIterations: defaulted(integer(0, 1000), 50),
  /** How much the paths are smoothed at the end. */
  tension: defaulted(number({ min: 0, max: 1 }), 0.3),
  /** The cells along each side of the grid of densities. */
  accuracy: defaulted(integer(8, 4096), 500),
  minSegmentLength: defaulted(number({ min: 1e-4, max: 1, softMax: 0.05 }), 0.008),
  maxSegmentLength: defaulted(number({ min: 1e-4, max: 1, softMax: 0.05 }), 0.016),
};

/** `x` and `y` are where the nodes start. Without them or an earlier layout, that is at random. */
export const steppedForceSchema = { ...linkSchema, ...forceSchema, ...placed };

export const graphSchemas = {
  randomLayout: { ...linkSchema, ...seeded },
  circularLayout: { ...linkSchema },
  forceLayout: { ...steppedForceSchema, iterations: defaulted(integer(0, 1e6), 200) },
  connect: { ...linkSchema, ...placed },
  bundle: { ...linkSchema, ...placed, ...bundleSchema },
};
