// Points, lines and polygons from a column of geometries.
import { derive } from '../../../core/derived.js';
import type { GeometryKind } from '../../../core/table/geojson.js';
import { forEachPart, geometryError } from '../../../core/table/geometry.js';
import { Numbers } from '../../../core/table/numbers.js';
import { RowMap } from '../../../core/table/row-map.js';
import type { Table } from '../../../core/table/table.js';
import { PixelfoldError, quote } from '../../../core/errors.js';
import { dimension, type Dimensions } from '../../../core/dimensions.js';
import { geometryColumnOf } from '../default-columns.js';
import type { Glyph, Path } from '../glyph.js';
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

/** Makes something from the parts of one kind. Other kinds are passed over, except that lines outline polygons. */
export function fromParts<T>(
  table: Table,
  { op, geometry }: GeometryStep,
  kind: GeometryKind,
  key: string,
  make: (parts: GeometryPart[]) => T,
): T {
  const name = geometry ?? geometryColumnOf(table);
  if (geometry === undefined && table.length > 0 && table.resolve(name) === undefined) {
    throw badLayout(
      op,
      `${kind === 'polygons' ? '' : 'x and y are required, since '}the input has no geometry column.`,
    );
  }
  const column = table.column(name, op);
  return derive([column], `${kind} ${key}`, () => {
    const parts: GeometryPart[] = [];
    const others = new Set<GeometryKind>();
    forEachPart(column, kind, table.extensions.get(table.resolve(name) ?? name), op, (row, rings, found) => {
      if (found !== kind && !(kind === 'lines' && found === 'polygons')) return void others.add(found);
      if (found === 'polygons') rings.forEach((ring, i) => checkRing(ring, i, row, op));
      if (rings.length > 0) parts.push({ row, rings, kind: found });
    });
    if (parts.length > 0 || others.size === 0) return make(parts);
    throw new PixelfoldError(
      'column-type',
      `${op}: column ${quote(name)} holds ${[...others].join(' and ')}, but no ${kind}.`,
    );
  });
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
  return fromParts(table, step, 'points', '', (parts) => {
    const length = parts.reduce((sum, { rings: [ring] }) => sum + ring.length / 2, 0);
    const [x, y, rows] = [new Float64Array(length), new Float64Array(length), new Uint32Array(length)];
    let next = 0;
    for (const {
      row,
      rings: [ring],
    } of parts) {
      for (let i = 0; i < ring.length; i += 2, next++)
        [x[next], y[next], rows[next]] = [ring[i], ring[i + 1], row];
    }
    return { x: new Numbers(x), y: new Numbers(y), rows: new RowMap(rows) };
  });
}

export function geometryPointsGlyph(table: Table, step: GeometryStep & { x?: string; y?: string }): Glyph {
  // It refuses an x without a y, and either beside a geometry.
  usesGeometry(step);
  const points = geometryPoints(table, step);
  return { table, dimensions: geometryDimensions(points), primitives: () => [{ kind: 'points', ...points }] };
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
