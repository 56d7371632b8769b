// GeoJSON and GeoArrow geometries in one flat form.
import type { Vector } from 'apache-arrow';
import { PixelfoldError, quote } from '../errors.js';
import { ArrowColumn, floatsOf } from './arrow-column.js';
import { TypeId } from './arrow-floats.js';
import type { Column } from './column.js';
import { GEOMETRY_TYPES, isGeoJson, type GeometryKind } from './geojson.js';
import { unnest } from './lists.js';
import { isArrayLike } from '../util.js';

/** One point set, one line, or one polygon with its outer ring first. Each ring is [x0, y0, x1, y1, …]. */
type Visit = (row: number, rings: Float64Array[], kind: GeometryKind) => void;

export function geometryError(op: string, row: number, problem: string): PixelfoldError {
  return new PixelfoldError('invalid-input', `${op}: the geometry in row ${row} ${problem}.`);
}

/**
 * Visits every part of every row's geometry. GeoArrow's nesting alone does not tell a line from a multipoint,
 * so its `extension` name decides, or else the kind that is `wanted`.
 */
export function forEachPart(
  column: Column,
  wanted: GeometryKind,
  extension: string | undefined,
  op: string,
  visit: Visit,
): void {
  if (column instanceof ArrowColumn) return visitGeoArrow(column.vector, wanted, extension, op, visit);
  for (let row = 0; row < column.length; row++) visitGeoJson(column.at(row), row, op, visit);
}

function visitGeoJson(geometry: unknown, row: number, op: string, visit: Visit): void {
  if (geometry === null) return;
  if (
    !isGeoJson(geometry) ||
    !(geometry.type === 'GeometryCollection' || (geometry.type as string) in GEOMETRY_TYPES)
  ) {
    throw geometryError(op, row, `is not GeoJSON: ${quote(geometry)}`);
  }
  if (geometry.type === 'GeometryCollection') {
    for (const member of geometry.geometries as unknown[]) visitGeoJson(member, row, op, visit);
    return;
  }
  const [kind, depth] = GEOMETRY_TYPES[geometry.type as string];
  const listOf = (value: unknown): unknown[] => {
    if (Array.isArray(value)) return value;
    throw geometryError(op, row, `has ${quote(value)} where a ${geometry.type} has an array`);
  };
  const toRing = (positions: unknown): Float64Array => {
    const ring = new Float64Array(2 * listOf(positions).length);
    listOf(positions).forEach((position, i) => {
      if (
        !isArrayLike(position) ||
        position.length < 2 ||
        typeof (position[0] ?? 0) !== 'number' ||
        typeof (position[1] ?? 0) !== 'number'
      ) {
        throw geometryError(op, row, `has ${quote(position)} where a position [x, y] belongs`);
      }
      ring[2 * i] = (position[0] as number | null) ?? NaN;
      ring[2 * i + 1] = (position[1] as number | null) ?? NaN;
    });
    return ring;
  };
  let parts = geometry.coordinates;
  if (isArrayLike(parts) && parts.length === 0) return;
  for (let level = depth; level < 3; level++) parts = [parts];
  for (const rings of listOf(parts)) visit(row, listOf(rings).map(toRing), kind);
}

function visitGeoArrow(
  vector: Vector,
  wanted: GeometryKind,
  extension: string | undefined,
  op: string,
  visit: Visit,
): void {
  const levels: { starts: Uint32Array; ends: Uint32Array }[] = [];
  let items = vector;
  for (let lists; (lists = unnest(items)); items = lists.items) levels.push(lists);

  // Coordinates are a struct of x and y, or interleaved in a last level of lists.
  const separate =
    items.type.typeId === (TypeId.Struct as number) && items.getChild('x') && items.getChild('y');
  const interleaved = separate ? undefined : levels.pop();
  const named = Object.keys(GEOMETRY_TYPES).find((type) => `geoarrow.${type.toLowerCase()}` === extension);
  let kind = wanted;
  if (named) kind = GEOMETRY_TYPES[named][0];
  else if (levels.length === 3) kind = 'polygons';
  else if (levels.length === 0) kind = 'points';
  const fits = Object.values(GEOMETRY_TYPES).some(
    ([each, depth]) => each === kind && depth === levels.length,
  );
  if (!fits || !(separate || (interleaved && new ArrowColumn(items).type === 'number'))) {
    throw new PixelfoldError(
      'column-type',
      `${op}: a column of ${extension ?? vector.type} is not GeoArrow ${wanted} with plain coordinates.`,
    );
  }
  const [xs, ys] = separate
    ? ['x', 'y'].map((name) => floatsOf(items.getChild(name) as Vector))
    : Array(2).fill(floatsOf(items));

  const toRing = (start: number, end: number): Float64Array => {
    const ring = new Float64Array(2 * (end - start)).fill(NaN);
    for (let i = start; i < end; i++) {
      if (interleaved && interleaved.ends[i] - interleaved.starts[i] < 2) continue;
      ring[2 * (i - start)] = xs[interleaved ? interleaved.starts[i] : i];
      ring[2 * (i - start) + 1] = ys[interleaved ? interleaved.starts[i] + 1 : i];
    }
    return ring;
  };
  // Levels that the type lacks have one child each: the item itself.
  const childrenOf = (level: number, i: number): [number, number] => {
    const lists = levels[level - 3 + levels.length];
    return lists ? [lists.starts[i], lists.ends[i]] : [i, i + 1];
  };
  for (let row = 0; row < vector.length; row++) {
    if (!vector.isValid(row)) continue;
    const [firstPart, endPart] = childrenOf(0, row);
    for (let part = firstPart; part < endPart; part++) {
      const [first, end] = childrenOf(1, part);
      visit(
        row,
        Array.from({ length: end - first }, (_, i) => toRing(...childrenOf(2, first + i))),
        kind,
      );
    }
  }
}
