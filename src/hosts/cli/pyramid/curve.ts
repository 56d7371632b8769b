// The lattice of a pyramid, and each row's place on its Z curve, in SQL.
import { cellSize, edgeOf, latticeAxis, levelFor, marginAt } from '../../../core/lattice.js';
import type { Range } from '../../../core/options/types.js';
import { clamp } from '../../../core/util.js';
import { TRANSFORMS, type Scale } from '../../../core/view.js';
import { ROOT_LEVEL, type PyramidAxis } from '../../../sources/pyramid/format.js';
import { literal } from '../../../sources/sql/dialect.js';

/** The root tile then has 2³¹ cells a side. */
const MAX_DEPTH = 29;
/** A value is a far outlier if it lies this many times the range of the middle half beyond that. */
const FENCE = 256;
/** The axes of a plot of this shape get cells of one level. */
const PLOT = { x: 900, y: 525 };
/** About the degrees in a radian, so that a map's cells are nearly square. */
const MERCATOR_RATIO = 64;

export interface Curve {
  x: PyramidAxis;
  y: PyramidAxis;
  /** The finest level. */
  depth: number;
  /** The share of the root tile that the data's bulk covers. */
  filled: number;
}

export interface AxisSurvey {
  column: string;
  scale: Scale;
  /** Of all finite values. */
  range: Range;
  sample: number[];
}

/** The positions of all values but far outliers. A spot with many rows counts once, so that it cannot hide the others. */
function bulkOf({ scale, range, sample }: AxisSurvey): Range {
  const { forward, domain } = TRANSFORMS[scale];
  const positionOf = (value: number): number =>
    value > domain[0] && value < domain[1] ? forward(value) : NaN;
  // Beyond this, the lattice's own arithmetic would overflow.
  const isUsable = (position: number): boolean => Math.abs(position) < 1e300;
  const ends = range.map(positionOf);
  const positions = Float64Array.from(new Set([...sample.map(positionOf), ...ends].filter(isUsable))).sort();
  if (positions.length === 0) return [0, 0];
  const quarter = positions.length >> 2;
  const [low, high] = [positions[quarter], positions[positions.length - 1 - quarter]];
  const reach = FENCE * (high - low);
  const within = positions.filter((position) => position >= low - reach && position <= high + reach);
  const [from, to] = [within[0], within[within.length - 1]];
  // Where an outlier hides an end of the bulk, the sample only comes near it.
  const padding = (end: number, sampled: number): number => (end === sampled ? 0 : (to - from) / 4);
  return [from - padding(ends[0], from), to + padding(ends[1], to)];
}

export function curveOf(surveys: Record<'x' | 'y', AxisSurvey>): Curve {
  const bulks = { x: bulkOf(surveys.x), y: bulkOf(surveys.y) };
  /** `span` is the least that it may have. The arithmetic is on positions, which are linear. */
  const axisOf = (name: 'x' | 'y', span = 0): PyramidAxis => {
    const { column, scale } = surveys[name];
    const [low, high] = bulks[name];
    // Cells must be far larger than the gaps between floats.
    const length = Math.max(
      high - low,
      2 ** -24 * Math.max(Math.abs(low), scale === 'linear' ? 2 ** -900 : 8),
    );
    const { origin, span: own } = latticeAxis(
      [low, low + Math.max(high > low ? length : Math.abs(low) || 1, 0.75 * span)],
      'linear',
    );
    return { column, scale, origin, span: own };
  };
  const tight = { x: axisOf('x'), y: axisOf('y') };
  const [xLevel, yLevel] = (['x', 'y'] as const).map((name) =>
    levelFor({ ...tight[name], scale: 'linear' }, bulks[name], PLOT[name]),
  );
  // A view is drawn from the finer of its axes' levels, so fewest cells are fetched if those are the same.
  let growth = Number.isFinite(xLevel - yLevel) ? 2 ** clamp(xLevel - yLevel, -3, 3) : 1;
  const forMaps = tight.x.span / MERCATOR_RATIO / tight.y.span;
  if (surveys.y.scale === 'mercator' && Math.abs(Math.log2(forMaps)) <= 8) growth = forMaps;
  const x = axisOf('x', tight.x.span / growth);
  const y = axisOf('y', tight.y.span * growth);

  const finestOf = (axis: PyramidAxis): number => {
    const margin = marginAt(axis, Math.abs(axis.origin) + 4 * axis.span);
    return Math.floor(Math.log2(axis.span / (8 * margin)));
  };
  const shareOf = ([low, high]: Range, { span }: PyramidAxis): number =>
    Math.max((high - low) / (4 * span), 2 ** -10);
  return {
    x,
    y,
    depth: clamp(Math.min(finestOf(x), finestOf(y)), ROOT_LEVEL, MAX_DEPTH),
    filled: shareOf(bulks.x, x) * shareOf(bulks.y, y),
  };
}

/** The number of the last cell of the finest level, along either axis. */
export const lastCellOf = ({ depth }: Curve): number => 2 ** (depth + 2) - 1;

const number = (value: number): string =>
  `(${literal(value, { nan: "'nan'::DOUBLE", infinity: "'inf'::DOUBLE" })})`;

const FORWARD: Record<Scale, (value: string) => string> = {
  linear: (value) => value,
  log: (value) => `log10(${value})`,
  mercator: (value) => `ln(tan((9e+1 + ${value}) * pi() / 3.6e+2))`,
};

/** A value's cell at the finest level, as a float. Values beyond the root tile, or off the scale, take the nearest. */
export function cellSql(curve: Curve, name: 'x' | 'y', value: string): string {
  const axis = curve[name];
  const last = lastCellOf(curve);
  const [low, high] = [0.5, last + 0.5].map((cell) =>
    TRANSFORMS[axis.scale].inverse(edgeOf(axis, curve.depth, cell)),
  );
  const cell = `floor((${FORWARD[axis.scale](value)} - ${number(axis.origin)}) / ${number(cellSize(axis, curve.depth))})`;
  // DuckDB takes NaN for the greatest number.
  return `CASE WHEN ${value} <= ${number(low)} THEN 0e+0 WHEN ${value} >= ${number(high)} THEN ${number(last)} ELSE ${cell} END`;
}

/** Above the key of every row that has both coordinates. */
const NO_PLACE = 2n ** 62n;

/** Each step moves half of every run of bits away from the other half. */
const SPREADS = [
  [2 ** 16, 0x0000ffff0000ffffn],
  [2 ** 8, 0x00ff00ff00ff00ffn],
  [2 ** 4, 0x0f0f0f0f0f0f0f0fn],
  [2 ** 2, 0x3333333333333333n],
  [2, 0x5555555555555555n],
];

/** Turns the columns x and y of a query into one called key: the bits of their cells, interleaved. */
export function withKey(curve: Curve, query: string): string {
  const [u, v] = (['x', 'y'] as const).map((name) => `CAST(${cellSql(curve, name, name)} AS BIGINT)`);
  let spread = `SELECT * EXCLUDE (x, y), isfinite(x) AND isfinite(y) AS placed, ${u} AS u, ${v} AS v FROM (${query})`;
  for (const [factor, mask] of SPREADS) {
    const step = (name: string): string => `(${name} | ${name} * ${factor}) & ${mask} AS ${name}`;
    spread = `SELECT * REPLACE (${step('u')}, ${step('v')}) FROM (${spread})`;
  }
  return `SELECT * EXCLUDE (placed, u, v), CASE WHEN placed THEN u | v * 2 ELSE ${NO_PLACE} END AS key FROM (${spread})`;
}
