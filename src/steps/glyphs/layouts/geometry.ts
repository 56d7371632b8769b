// Points, lines and polygons from a column of geometries.
import { derive } from '../../../core/derived.js';
import { GeometryColumn, geometryColumnsOf, geometryError } from '../../../core/geometry/column.js';
import type { GeometryKind } from '../../../core/geometry/parts.js';
import { Numbers } from '../../../core/table/numbers.js';
import { RowMap } from '../../../core/table/row-map.js';
import type { Table } from '../../../core/table/table.js';
import { PixelfoldError, quote } from '../../../core/errors.js';
import { mapValues } from '../../../core/util.js';
import { dimension, type Dimensions } from '../../../core/dimensions.js';
import type { Glyph, Path, Scales } from '../glyph.js';
import { badLayout } from './columns.js';
import { joinLines } from './paths.js';

export interface GeometryStep {
  op: string;
  geometry?: string;
}

export interface GeometryPart {
  row: number;
  rings: Float64Array[];
  /** It may be `polygons` where lines were asked for. */
  kind: GeometryKind;
}

export function usesGeometry({ op, x, y, geometry }: GeometryStep & { x?: unknown; y?: unknown }): boolean {
  if (x === undefined && y === undefined) return true;
  if (x === undefined || y === undefined) throw badLayout(op, `${x === undefined ? 'x' : 'y'} is required.`);
  if (geometry !== undefined) throw badLayout(op, 'takes x and y, or geometry, not both.');
  return false;
}

export const geometryDimensions = (...all: { x: Numbers; y: Numbers }[]): Dimensions => ({
  x: dimension('', false, ...all.map(({ x }) => x)),
  y: dimension('', false, ...all.map(({ y }) => y)),
});

/** The column that a step names, or else the table's own. */
function columnNameOf(table: Table, { op, geometry }: GeometryStep, kind: GeometryKind): string {
  const name = geometry ?? geometryColumnsOf(table)[0];
  if (name !== undefined) return name;
  if (table.length === 0) return 'geometry';
  throw badLayout(
    op,
    `${kind === 'polygons' ? '' : 'x and y are required, since '}the input has no geometry column.`,
  );
}

/** Makes something from the parts of one kind. Other kinds are passed over, except that lines outline polygons. */
function fromEachPart<T>(
  table: Table,
  step: GeometryStep,
  kind: GeometryKind,
  key: string,
  make: (forEach: (visit: (part: GeometryPart) => void) => void) => T,
): T {
  const { op } = step;
  const name = columnNameOf(table, step, kind);
  const geometries = new GeometryColumn(table, name, op);
  function forEach(visit: (part: GeometryPart) => void): void {
    const others = new Set<GeometryKind>();
    let hasAny = false;
    geometries.forEachPart(kind, (row, rings, found) => {
      if (found !== kind && !(kind === 'lines' && found === 'polygons')) return void others.add(found);
      if (found === 'polygons') rings.forEach((ring, i) => checkRing(ring, i, row, op));
      if (rings.length === 0) return;
      hasAny = true;
      visit({ row, rings, kind: found });
    });
    if (hasAny || others.size === 0) return;
    throw new PixelfoldError(
      'column-type',
      `${op}: column ${quote(name)} holds ${[...others].join(' and ')}, but no ${kind}.`,
    );
  }
  return derive([geometries.column], `${kind} ${key}`, () => make(forEach));
}

/** The same, from all of the parts at once. */
export function fromParts<T>(
  table: Table,
  step: GeometryStep,
  kind: GeometryKind,
  key: string,
  make: (parts: GeometryPart[]) => T,
): T {
  return fromEachPart(table, step, kind, key, (forEach) => {
    const parts: GeometryPart[] = [];
    forEach((part) => parts.push(part));
    return make(parts);
  });
}

/** If its geometries say that they are not in degrees, the glyph names their CRS on its axes, and refuses those of a map. */
export function withCrs(glyph: Glyph, step: GeometryStep): Glyph {
  const { table } = glyph;
  const geometries = new GeometryColumn(table, columnNameOf(table, step, 'polygons'), step.op);
  function primitives(scales: Scales): ReturnType<Glyph['primitives']> {
    if (scales.yScale === 'mercator') geometries.checkUnits('degrees', 'a Mercator axis');
    if (scales.wrap) geometries.checkUnits('degrees', 'wrap');
    return glyph.primitives(scales);
  }
  const crs = geometries.units === 'degrees' ? undefined : geometries.crs;
  const dimensions = mapValues(glyph.dimensions, (each, axis) =>
    crs ? { ...each, label: `${axis} in ${crs.name}` } : each,
  ) as Dimensions;
  return { ...glyph, dimensions, primitives, geometries };
}

function checkRing(ring: Float64Array, index: number, row: number, op: string): void {
  const fail = (problem: string): never => {
    throw geometryError(op, row, `has a broken ring: ring ${index} ${problem}`);
  };
  if (ring.length < 8) fail(`has ${ring.length / 2} positions, and needs at least 4`);
  if (!ring.every(Number.isFinite)) fail('has a missing or infinite coordinate');
  if (ring[0] !== ring.at(-2) || ring[1] !== ring.at(-1)) fail('does not end where it starts');
}

function geometryPoints(table: Table, step: GeometryStep): Omit<Path, 'starts'> {
  // An object for each of millions of points would outgrow the heap.
  return fromEachPart(table, step, 'points', '', (forEach) => {
    const x: number[] = [];
    const y: number[] = [];
    const rows: number[] = [];
    forEach(({ row, rings: [ring] }) => {
      for (let i = 0; i < ring.length; i += 2) {
        x.push(ring[i]);
        y.push(ring[i + 1]);
        rows.push(row);
      }
    });
    return {
      x: new Numbers(new Float64Array(x)),
      y: new Numbers(new Float64Array(y)),
      rows: new RowMap(new Uint32Array(rows)),
    };
  });
}

export function geometryPointsGlyph(table: Table, step: GeometryStep & { x?: string; y?: string }): Glyph {
  // It refuses an x without a y, and either beside a geometry.
  usesGeometry(step);
  const points = geometryPoints(table, step);
  const dimensions = geometryDimensions(points);
  return withCrs({ table, dimensions, primitives: () => [{ kind: 'points', ...points }] }, step);
}

/** The open lines, and the rings of polygons, as far as there are any. */
export function geometryPaths(
  table: Table,
  step: GeometryStep,
  smooth: boolean,
): (Path & { closed?: boolean })[] {
  return fromParts(table, step, 'lines', `smooth ${smooth}`, (parts) => {
    const linesOf = (kind: GeometryKind): Line[] =>
      parts
        .filter((part) => part.kind === kind)
        .flatMap(({ row, rings }) => rings.map((positions) => ({ row, positions })));
    const open = linesOf('lines');
    const rings = linesOf('polygons').map(({ row, positions }) => ({
      row,
      positions: overlapped(positions, smooth),
    }));
    if (rings.length === 0) return [pathOf(open)];
    return [...(open.length > 0 ? [pathOf(open)] : []), { ...pathOf(rings), closed: true }];
  });
}

/** `positions` holds x and y in turn. */
interface Line {
  row: number;
  positions: Float64Array;
}

/** A ring with the vertex that comes before its start, and if it is `smooth` the one that comes after its end. */
function overlapped(ring: Float64Array, smooth: boolean): Float64Array {
  const differs = (i: number): boolean => ring[i] !== ring[0] || ring[i + 1] !== ring[1];
  let before = ring.length - 4;
  while (before > 0 && !differs(before)) before -= 2;
  let after = 2;
  while (after < ring.length - 2 && !differs(after)) after += 2;
  const positions = new Float64Array(ring.length + (smooth ? 4 : 2));
  positions.set(ring.subarray(before, before + 2));
  positions.set(ring, 2);
  if (smooth) positions.set(ring.subarray(after, after + 2), ring.length + 2);
  return positions;
}

function pathOf(lines: Line[]): Path {
  const readers = [0, 1].map((axis) => ({
    at: (line: number, vertex: number) => lines[line].positions[2 * vertex + axis],
  }));
  const { coordinates, rows, starts } = joinLines(
    lines.length,
    (line) => lines[line].positions.length / 2,
    readers,
    (line) => lines[line].row,
  );
  const [x, y] = coordinates;
  // All the parts of a row are one line.
  return { x, y, rows, starts: starts.filter((_, i) => i === 0 || lines[i]?.row !== lines[i - 1].row) };
}
