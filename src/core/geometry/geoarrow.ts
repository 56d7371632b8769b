// GeoArrow's native encodings: nested lists of coordinates, boxes, and unions of those.
import type { Data, Union, Vector } from 'apache-arrow';
import { PixelfoldError } from '../errors.js';
import { ArrowColumn, floatsOf } from '../table/arrow-column.js';
import { TypeId } from '../table/arrow-floats.js';
import { unnest, type Lists } from '../table/lists.js';
import { GEOMETRY_TYPES, type GeometryKind, type VisitPart } from './parts.js';

/** Visits the parts of one row's geometry. */
export type RowReader = (row: number, visit: VisitPart) => void;

const TYPE_NAMES = Object.keys(GEOMETRY_TYPES);
/** By the last digit of a union's type id. The tens are its dimensions. */
const MEMBERS = ['', 'point', 'linestring', 'polygon', 'multipoint', 'multilinestring', 'multipolygon'];
const SIDES = ['xmin', 'ymin', 'xmax', 'ymax'];

const isType = (vector: Vector, typeId: number): boolean => vector.type.typeId === typeId;
const hasFields = (vector: Vector, names: string[]): boolean =>
  isType(vector, TypeId.Struct) && names.every((name) => vector.getChild(name));
const floatsIn = (struct: Vector, name: string): ArrayLike<number> =>
  floatsOf(struct.getChild(name) as Vector);

export interface NativeEncoding {
  /** The nesting alone does not tell a line from a multipoint, so this decides, or else the kind that is `wanted`. */
  extension?: string;
  wanted: GeometryKind;
  op: string;
}

export function nativeReader(vector: Vector, encoding: NativeEncoding): RowReader {
  if (isType(vector, TypeId.Union)) return unionReader(vector, encoding);
  if (hasFields(vector, SIDES)) return boxReader(vector);
  const levels: Lists<Vector>[] = [];
  let items = vector;
  for (let lists; (lists = unnest(items)); items = lists.items) levels.push(lists);
  if (levels.length !== 1 || !isType(items, TypeId.Union)) return listReader(vector, levels, items, encoding);

  const [{ starts, ends }] = levels;
  const readMember = unionReader(items, encoding);
  return (row, visit) => {
    for (let member = starts[row]; member < ends[row]; member++) readMember(member, visit);
  };
}

function unionReader(vector: Vector, encoding: NativeEncoding): RowReader {
  const { typeIds, typeIdToChildIndex } = vector.type as Union;
  const readers = Array.from(typeIds, (id, child) => {
    const extension = `geoarrow.${MEMBERS[id % 10] ?? 'geometrycollection'}`;
    return nativeReader(vector.getChildAt(child) as Vector, { ...encoding, extension });
  });
  const children = new Uint8Array(vector.length);
  const places = new Uint32Array(vector.length);
  const before = readers.map(() => 0);
  let row = 0;
  for (const data of vector.data as readonly Data<Union>[]) {
    for (let i = 0; i < data.length; i++, row++) {
      children[row] = typeIdToChildIndex[data.typeIds[i]];
      // A sparse union has no offsets.
      places[row] = before[children[row]] + (data.valueOffsets?.[i] ?? i);
    }
    data.children.forEach(({ length }, child) => (before[child] += length));
  }
  return (row, visit) => readers[children[row]](places[row], visit);
}

function boxReader(vector: Vector): RowReader {
  const sides = SIDES.map((name) => floatsIn(vector, name));
  return (row, visit) => {
    const [left, bottom, xmax, top] = sides.map((values) => values[row]);
    // An empty box runs from +∞ to −∞.
    if (!vector.isValid(row) || !Number.isFinite(left + bottom + xmax + top)) return;
    // One that ends west of its start crosses the antimeridian.
    const right = xmax < left ? xmax + 360 : xmax;
    visit([Float64Array.of(left, bottom, right, bottom, right, top, left, top, left, bottom)], 'polygons');
  };
}

function listReader(
  vector: Vector,
  levels: Lists<Vector>[],
  items: Vector,
  { extension, wanted, op }: NativeEncoding,
): RowReader {
  // Coordinates are a struct of x and y, or interleaved in a last level of lists.
  const isSeparate = hasFields(items, ['x', 'y']);
  const interleaved = isSeparate ? undefined : levels.pop();
  const named = TYPE_NAMES.find((type) => `geoarrow.${type.toLowerCase()}` === extension);
  let kind = wanted;
  if (named) kind = GEOMETRY_TYPES[named][0];
  else if (levels.length === 3) kind = 'polygons';
  else if (levels.length === 0) kind = 'points';
  const fits = Object.values(GEOMETRY_TYPES).some(
    ([each, depth]) => each === kind && depth === levels.length,
  );
  if (!fits || !(isSeparate || (interleaved && new ArrowColumn(items).type === 'number'))) {
    throw new PixelfoldError(
      'column-type',
      `${op}: a column of ${extension ?? vector.type} is not GeoArrow ${wanted} with plain coordinates.`,
    );
  }
  const xs = isSeparate ? floatsIn(items, 'x') : floatsOf(items);
  const ys = isSeparate ? floatsIn(items, 'y') : xs;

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
  return (row, visit) => {
    if (!vector.isValid(row)) return;
    const [firstPart, endPart] = childrenOf(0, row);
    for (let part = firstPart; part < endPart; part++) {
      const [first, end] = childrenOf(1, part);
      visit(
        Array.from({ length: end - first }, (_, i) => toRing(...childrenOf(2, first + i))),
        kind,
      );
    }
  };
}
