import { derive } from '../../../core/derived.js';
import { deriveRowwise } from '../../../core/table/live/rowwise.js';
import { Numbers } from '../../../core/table/numbers.js';
import { gather, RowMap } from '../../../core/table/row-map.js';
import type { Table } from '../../../core/table/table.js';
import type { Coordinate } from '../shared-options.js';
import { dimension, including, type Dimension, type Dimensions } from '../../../core/dimensions.js';
import type { Glyph, Lines, Path } from '../glyph.js';
import { unwrapPath } from './antimeridian.js';
import { badLayout, columnsDimension, type Ends } from './columns.js';
import { evenStarts, interleave } from './interleave.js';
import { geometryDimensions, geometryPaths, usesGeometry, withCrs } from './geometry.js';
import { withIsolatedDoubled } from './isolated.js';
import { describeCoordinate, layOutPaths, type PathLayout } from './paths.js';

interface Stroke {
  op: string;
  lineWidth: number;
  selfIntersect: boolean;
}

type LinesStep = PathLayout & Stroke & { x?: Coordinate; y?: Coordinate; geometry?: string };
type AreaStep = PathLayout & { x: Coordinate; y: Coordinate; yStack?: Coordinate; yError?: Coordinate };
type SpikesStep = Stroke & { x: string; y?: string; base: number };

/** Far beyond any view, yet finite, so that a line towards it is drawn. */
const FAR = 1e300;

export function pathGlyph(
  table: Table,
  dimensions: Dimensions,
  paths: (Path & { closed?: boolean })[],
  style: { lineWidth: number; selfIntersect?: boolean; single?: boolean; isolated?: boolean },
): Glyph {
  const { lineWidth: width, selfIntersect = true, single, isolated } = style;
  const linesOf = (path: Path & { closed?: boolean }): Lines => {
    const distinct = width > 0 ? withoutRepeats(path) : path;
    return { kind: 'lines', width, ...(isolated ? withIsolatedDoubled(distinct) : distinct) };
  };
  return {
    table,
    dimensions,
    smooth: width > 0 ? { selfIntersect, single } : undefined,
    primitives: ({ wrap }) => paths.map((path) => linesOf(wrap ? unwrapPath(path) : path)),
  };
}

/** A smooth join needs the direction of the segment before it, which a repeated vertex would hide. */
function withoutRepeats(path: Path): Path {
  const distinct = derive([path.x, path.y], 'distinct', (): Partial<Path> => {
    const [x, y] = [path.x.values, path.y.values];
    const isRepeated = (i: number): boolean => x[i] === x[i + 1] && y[i] === y[i + 1];
    if (!x.some((_, i) => isRepeated(i))) return {};
    const kept = new Uint32Array(x.length).map((_, i) => i).filter((i) => !isRepeated(i));
    let passed = 0;
    const starts = path.starts.map((start) => {
      while (kept[passed] < start) passed++;
      return passed;
    });
    const rows = new RowMap(kept.map((i) => path.rows?.values[i] ?? i));
    return { x: new Numbers(gather(x, kept)), y: new Numbers(gather(y, kept)), rows, starts };
  });
  return { ...path, ...distinct };
}

function coordinateDimension(table: Table, coordinate: Coordinate, values: Numbers, op: string): Dimension {
  const { label, time } = describeCoordinate(table, coordinate, op);
  return dimension(label, time, values);
}

export function linesGlyph(table: Table, step: LinesStep, kept?: RowMap): Glyph {
  if (usesGeometry(step)) {
    const paths = geometryPaths(table, step, step.lineWidth > 0);
    return withCrs(pathGlyph(table, geometryDimensions(...paths), paths, step), step);
  }
  const given = { x: step.x as Coordinate, y: step.y as Coordinate };
  const {
    coordinates: [x, y],
    rows,
    starts,
    joinsRows,
  } = layOutPaths(table, given, step, kept);
  const dimensions = {
    x: coordinateDimension(table, given.x, x, step.op),
    y: coordinateDimension(table, given.y, y, step.op),
  };
  const glyph = pathGlyph(table, dimensions, [{ x, y, rows, starts }], step);
  return joinsRows ? { ...glyph, forRows: (some) => linesGlyph(table, step, some) } : glyph;
}

export function areaGlyph(table: Table, step: AreaStep, kept?: RowMap): Glyph {
  const { op, yStack, yError } = step;
  if (yStack && yError) throw badLayout(op, 'takes yStack or yError, not both.');
  const given = { x: step.x, y: step.y, ...(yStack && { yStack }), ...(yError && { yError }) };
  const { coordinates, rows, joinsRows } = layOutPaths(table, given, step, kept);
  const [x, curve, other] = coordinates;
  const y = deriveRowwise(coordinates.slice(1), `area ${Boolean(yError)}`, () => {
    if (!yError) return interleave(x.length, [curve.values, other?.values ?? 0]);
    const edge = (sign: number): Float64Array =>
      new Float64Array(curve.values).map((value, i) => value + sign * other.values[i]);
    return interleave(x.length, [edge(1), edge(-1)]);
  });
  return {
    table,
    dimensions: {
      x: coordinateDimension(table, step.x, x, op),
      y: coordinateDimension(table, step.y, y, op),
    },
    primitives({ wrap }) {
      const own = { kind: 'areas', x, y, rows, includesBase: !yStack } as const;
      const areas = wrap ? unwrapPath(own) : own;
      return [step.isolated ? withIsolatedDoubled(areas) : areas];
    },
    forRows: joinsRows ? (some) => areaGlyph(table, step, some) : undefined,
  };
}

/** Each row is a line of two vertices. */
function twoVertexLines(length: number, x: (Numbers | number)[], y: (Numbers | number)[]): Path {
  const key = `segments ${[...x, ...y].map((end) => (typeof end === 'number' ? end : ''))}`;
  return derive(
    [...x, ...y].filter((end) => typeof end !== 'number'),
    key,
    () => {
      const join = (ends: typeof x): Numbers =>
        interleave(length, [...ends.map((end) => (typeof end === 'number' ? end : end.values)), NaN]);
      const starts = evenStarts(length, 3);
      return { x: join(x), y: join(y), rows: RowMap.fromStarts(starts), starts };
    },
  );
}

export function segmentsGlyph(table: Table, step: Stroke & Ends): Glyph {
  const { op, x0, x1, y0, y1 } = step;
  const numbers = (name: string): Numbers => table.numbers(name, op);
  const dimensions = { x: columnsDimension(table, [x0, x1], op), y: columnsDimension(table, [y0, y1], op) };
  return pathGlyph(
    table,
    dimensions,
    [twoVertexLines(table.length, [x0, x1].map(numbers), [y0, y1].map(numbers))],
    { ...step, single: true },
  );
}

export function spikesGlyph(table: Table, step: SpikesStep): Glyph {
  const { op, base } = step;
  const x = table.numbers(step.x, op);
  const tops = step.y === undefined ? undefined : columnsDimension(table, [step.y], op);
  const y: Dimension = tops ? including(tops, base) : dimension('', false);
  const ends = step.y === undefined ? [-FAR, FAR] : [base, table.numbers(step.y, op)];
  return pathGlyph(
    table,
    { x: columnsDimension(table, [step.x], op), y },
    [twoVertexLines(table.length, [x, x], ends)],
    { ...step, single: true },
  );
}
