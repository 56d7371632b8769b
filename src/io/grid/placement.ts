// Where a file's cells lie.
import { ascending, type Range } from '../../core/options/types.js';
import { clamp, countBelow } from '../../core/util.js';
import type { GridInput } from '../../core/values.js';
import { lengthOf, type Box, type Span } from './types.js';

export type Ranges = Record<'x' | 'y', Range>;
export type Sizes = Record<'x' | 'y', number>;
export type Coordinates = Pick<GridInput, 'xRange' | 'yRange' | 'x' | 'y'>;

export interface Placement {
  size: Sizes;
  isRegular: boolean;
  /** Ascending. */
  extent: Ranges;
  /** Whether the file's cells descend along an axis. They are then turned round. */
  flips: Record<'x' | 'y', boolean>;
  /** Those of one cell that spans the extent. */
  outline: Coordinates;
  /** The cells that some ranges touch. They may reach beyond the file's. Curved grids cannot tell. */
  boxOf?(ranges: Ranges): Box;
  /** The least number of cells that a step along each axis of the plot crosses, by each axis of the file. */
  cellsIn(step: Sizes): Sizes;
  /** For a box whose cells have been flipped, and joined by `factor` each way. */
  coordinatesOf(box: Box, factor: Sizes): Coordinates;
  /** Equal for equal placements. */
  key: string;
}

/** One coordinate that runs along one dimension. */
export interface Line {
  length: number;
  /** The outer edges of the first cell and of the last. */
  ends: Range;
  /** Set if the cells are uneven. */
  centres?: Float64Array;
  isTime?: boolean;
}

/** The centres must rise or fall throughout. Those that only rounding keeps from being even count as even. */
export function lineOf(centres: Float64Array, isTime = false): Line {
  const { length } = centres;
  const [first, last] = [centres[0], centres[length - 1]];
  const step = length > 1 ? (last - first) / (length - 1) : 1;
  const isFloat32 = centres.every((value) => value === Math.fround(value));
  const rounding = isFloat32 ? 2 ** -22 * Math.max(Math.abs(first), Math.abs(last)) : 0;
  const tolerance = Math.min(Math.abs(step) / 1000 + rounding, Math.abs(step) / 20);
  if (centres.every((value, i) => Math.abs(value - first - i * step) <= tolerance))
    return { length, ends: [first - step / 2, last + step / 2], isTime };
  const ends: Range = [1.5 * first - 0.5 * centres[1], 1.5 * last - 0.5 * centres[length - 2]];
  return { length, ends, centres, isTime };
}

const descends = ({ ends }: Line): boolean => ends[0] > ends[1];

function edgeOf({ length, ends, centres }: Line, index: number): number {
  if (index === 0 || index === length) return ends[index && 1];
  if (!centres) return ends[0] + ((ends[1] - ends[0]) * index) / length;
  return index > length ? ends[1] : (centres[index - 1] + centres[index]) / 2;
}

function spanOf(line: Line, range: Range): Span {
  const sign = descends(line) ? -1 : 1;
  const edgesBelow = (value: number): number =>
    countBelow(line.length + 1, (index) => sign * edgeOf(line, index), sign * value);
  const [start, end] = ascending([edgesBelow(range[0]), edgesBelow(range[1])]);
  return [start - 1, end];
}

const asGiven = ({ isTime }: Line, values: number[]): (number | Date)[] =>
  isTime ? values.map((time) => new Date(time)) : values;

function along(line: Line, span: Span, factor: number): [(number | Date)[], GridInput['x']] {
  const count = Math.ceil(lengthOf(span) / factor);
  const edges = Array.from({ length: count + 1 }, (_, i) => edgeOf(line, span[0] + i * factor));
  const range = asGiven(line, ascending([edges[0], edges[count]]));
  if (!line.centres) return [range, undefined];
  const values = factor === 1 && count > 1 ? [...line.centres.subarray(...span)] : edges;
  if (descends(line)) values.reverse();
  return [range, line.isTime ? asGiven(line, values) : Float64Array.from(values)];
}

export function straight(x: Line, y: Line): Placement {
  const extent = { x: ascending(x.ends), y: ascending(y.ends) };
  const cellsIn = ({ length, ends }: Line, step: number): number =>
    (step * length) / Math.abs(ends[1] - ends[0]);
  const [xEnds, yEnds] = [asGiven(x, extent.x), asGiven(y, extent.y)];
  return {
    size: { x: x.length, y: y.length },
    isRegular: !x.centres && !y.centres,
    extent,
    flips: { x: descends(x), y: descends(y) },
    outline: { xRange: xEnds, yRange: yEnds, x: x.centres && xEnds, y: y.centres && yEnds },
    boxOf: (ranges) => ({ x: spanOf(x, ranges.x), y: spanOf(y, ranges.y) }),
    cellsIn: (step) => ({ x: cellsIn(x, step.x), y: cellsIn(y, step.y) }),
    coordinatesOf(box, factor) {
      const [xRange, xs] = along(x, box.x, factor.x);
      const [yRange, ys] = along(y, box.y, factor.y);
      return { xRange, yRange, ...(xs && { x: xs }), ...(ys && { y: ys }) };
    },
    key: JSON.stringify([x.length, x.ends, y.length, y.ends]),
  };
}

export function rangeOf(values: Iterable<number>): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low < high) return [low, high];
  return low === high ? [low - 0.5, low + 0.5] : [0, 1];
}

const irregular = (size: Sizes, extent: Ranges): Omit<Placement, 'cellsIn' | 'coordinatesOf'> => ({
  size,
  isRegular: false,
  extent,
  flips: { x: false, y: false },
  outline: { xRange: extent.x, yRange: extent.y, ...extent },
  key: JSON.stringify([size, extent]),
});

/** With the centre of every cell. */
export function curved(size: Sizes, x: Float64Array, y: Float64Array): Placement {
  const extent = { x: rangeOf(x), y: rangeOf(y) };
  return {
    ...irregular(size, extent),
    cellsIn: () => ({ x: 1, y: 1 }),
    coordinatesOf: () => ({ xRange: extent.x, yRange: extent.y, x, y }),
  };
}

/** The corner at a column and a row lies at x = a × column + b × row + c, and y = d × column + e × row + f. */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

export function affine(size: Sizes, [a, b, c, d, e, f]: Affine): Placement {
  const determinant = a * e - b * d;
  if (!Number.isFinite(determinant + c + f) || determinant === 0)
    throw new Error('its geotransform gives the cells no area.');
  if (b === 0 && d === 0)
    return straight(
      { length: size.x, ends: [c, c + a * size.x] },
      { length: size.y, ends: [f, f + e * size.y] },
    );
  const cornersOf = (columns: number[], rows: number[]): Record<'x' | 'y', Float64Array> => {
    const corners = (across: number, down: number, origin: number): Float64Array =>
      new Float64Array(columns.length * rows.length).map(
        (_, i) => across * columns[i % columns.length] + down * rows[Math.floor(i / columns.length)] + origin,
      );
    return { x: corners(a, b, c), y: corners(d, e, f) };
  };
  const outer = cornersOf([0, size.x], [0, size.y]);
  return {
    ...irregular(size, { x: rangeOf(outer.x), y: rangeOf(outer.y) }),
    boxOf(ranges) {
      const span = (byX: number, byY: number): Span => {
        const places = ranges.x.flatMap((x) =>
          ranges.y.map((y) => (byX * (x - c) + byY * (y - f)) / determinant),
        );
        return [Math.floor(Math.min(...places)), Math.ceil(Math.max(...places))];
      };
      return { x: span(e, -b), y: span(-d, a) };
    },
    cellsIn(step) {
      const least = Math.min(step.x, step.y);
      return { x: least / Math.hypot(a, d), y: least / Math.hypot(b, e) };
    },
    coordinatesOf(box, factor) {
      const edges = (span: Span, by: number): number[] =>
        Array.from({ length: Math.ceil(lengthOf(span) / by) + 1 }, (_, i) =>
          clamp(span[0] + i * by, ...span),
        );
      const { x, y } = cornersOf(edges(box.x, factor.x), edges(box.y, factor.y));
      return { xRange: rangeOf(x), yRange: rangeOf(y), x, y };
    },
  };
}
