import fc from 'fast-check';
import { seeded } from './random.js';

/** Checks a property with a fixed seed. Set SEED to try others. */
export function holds(numRuns, ...args) {
  return fc.assert(fc.asyncProperty(...args), {
    numRuns: numRuns * Number(process.env.RUNS ?? 1),
    seed: Number(process.env.SEED ?? 2001),
    endOnFailure: true,
  });
}

export const seeds = fc.noBias(fc.nat());

/** Columns of values that are awkward in different ways. */
export const VALUE_KINDS = {
  float32: (random) => Math.fround((random() - 0.5) * 100),
  float64: (random) => (random() - 0.5) * 100,
  ties: (random) => Math.floor(random() * 5) - 2,
  offset: (random) => 1e9 + random(),
  integers: (random) => Math.floor((random() - 0.5) * 2 ** 50),
  magnitudes: (random) => (random() - 0.3) * 10 ** Math.floor(random() * 240 - 120),
};

/** Points in and around the unit square, with a value, a look-up, a category and an integer, some of them missing. */
export const tables = fc
  .record({
    seed: seeds,
    rows: fc.integer({ min: 1, max: 400 }),
    kind: fc.constantFrom(...Object.keys(VALUE_KINDS)),
  })
  .map(({ seed, rows, kind }) => {
    const random = seeded(seed);
    const column = (make, missing = 0.1) =>
      Array.from({ length: rows }, () => (random() < missing ? null : make(random)));
    return {
      x: column(() => random() * 1.2 - 0.1, 0.05),
      y: column(() => random() * 1.2 - 0.1, 0.05),
      v: column(VALUE_KINDS[kind]),
      w: column(VALUE_KINDS.float64),
      c: column(() => ['fig', 'apple', 'pear'][Math.floor(random() * 3)]),
      k: column(() => Math.floor(random() * 40) - 20),
    };
  });

export const unitViews = fc.record({
  width: fc.integer({ min: 1, max: 7 }),
  height: fc.integer({ min: 1, max: 5 }),
  xRange: fc.constantFrom([0, 1], [1, 0]),
  yRange: fc.constantFrom([0, 1], [1, 0]),
});

const selectors = [
  ...['first', 'last', 'min', 'max'].map((type) => ({ type, column: 'v' })),
  ...['firstN', 'lastN', 'minN', 'maxN'].map((type) => ({ type, column: 'v', n: 3 })),
];

export const REDUCTIONS = [
  { type: 'count' },
  { type: 'count', column: 'c' },
  ...['count', 'any', 'sum', 'mean', 'variance', 'std'].map((type) => ({ type, column: 'v' })),
  ...selectors,
  ...[...selectors, { type: 'first' }, { type: 'last' }].map((selector) => ({ type: 'where', selector })),
  { type: 'where', selector: selectors[3], lookup: 'w' },
  { type: 'where', selector: selectors[5], lookup: 'k' },
];

export const groupings = fc.constantFrom(
  { column: 'c' },
  { column: 'k', modulo: 3, offset: 1 },
  { column: 'w', bins: { lower: -20, upper: 25, count: 3 } },
);

/** Sums are rounded once where the model rounds often. All else must be the same number. */
export const toleranceFor = (agg) =>
  ['sum', 'mean', 'variance', 'std'].includes((agg.reduction ?? agg).type) ? { relative: 1e-14 } : {};

export const nameOf = (agg) => JSON.stringify(agg).replace(/"(type|column|selector)":|"/g, '');

/** Views of every axis type and direction. `x(t)` and `y(t)` give the value a fraction t along an axis. */
export function anyViews({ linearOnly = false, max = 24 } = {}) {
  const AXES = {
    unit: ['linear', (t) => t],
    float32: ['linear', (t) => Math.fround(3 * t - 1)],
    time: ['linear', (t) => 1.7e12 + 86_400_000 * t],
    log: ['log', (t) => 10 ** (3 * t)],
    mercator: ['mercator', (t) => (Math.atan(Math.sinh(2 * t - 0.5)) * 180) / Math.PI],
  };
  const kinds = (...more) => fc.constantFrom('unit', 'float32', 'time', ...(linearOnly ? [] : more));
  const sides = fc.noBias(fc.integer({ min: 1, max }));
  return fc
    .tuple(sides, sides, kinds('log'), kinds('log', 'mercator'), fc.boolean(), fc.boolean())
    .map(([width, height, xKind, yKind, ...flips]) => {
      const [[xScale, x], [yScale, y]] = [AXES[xKind], AXES[yKind]];
      const [xRange, yRange] = [x, y].map((at, i) => (flips[i] ? [at(1), at(0)] : [at(0), at(1)]));
      return { view: { width, height, xRange, yRange, xScale, yScale }, x, y };
    });
}

/** Columns for REDUCTIONS and groupings to read. */
export function valueColumns(rows, random) {
  const column = (make) => Array.from({ length: rows }, () => (random() < 0.1 ? null : make(random)));
  return {
    v: column(VALUE_KINDS.float64),
    w: column(VALUE_KINDS.float64),
    c: column(() => ['fig', 'apple', 'pear'][Math.floor(random() * 3)]),
    k: column(() => Math.floor(random() * 40) - 20),
  };
}

export const anyReductions = fc
  .tuple(fc.constantFrom(...REDUCTIONS), fc.option(groupings, { freq: 2 }))
  .map(([reduction, grouping]) => (grouping ? { type: 'by', ...grouping, reduction } : reduction));
