import { quote } from '../errors.js';
import { isGeoJson } from '../table/geojson.js';
import { isArrayLike } from '../util.js';
import { GEOMETRY_TYPES, type Refuse, type VisitPart } from './parts.js';

export function readGeoJson(geometry: unknown, visit: VisitPart, refuse: Refuse): void {
  if (geometry === null) return;
  if (
    !isGeoJson(geometry) ||
    !(geometry.type === 'GeometryCollection' || (geometry.type as string) in GEOMETRY_TYPES)
  ) {
    return refuse(`is not GeoJSON: ${quote(geometry)}`);
  }
  if (geometry.type === 'GeometryCollection') {
    for (const member of geometry.geometries as unknown[]) readGeoJson(member, visit, refuse);
    return;
  }
  const [kind, depth] = GEOMETRY_TYPES[geometry.type as string];
  const listOf = (value: unknown): unknown[] =>
    Array.isArray(value) ? value : refuse(`has ${quote(value)} where a ${geometry.type} has an array`);
  const toRing = (positions: unknown): Float64Array => {
    const ring = new Float64Array(2 * listOf(positions).length);
    listOf(positions).forEach((position, i) => {
      if (
        !isArrayLike(position) ||
        position.length < 2 ||
        typeof (position[0] ?? 0) !== 'number' ||
        typeof (position[1] ?? 0) !== 'number'
      ) {
        return refuse(`has ${quote(position)} where a position [x, y] belongs`);
      }
      ring[2 * i] = (position[0] as number | null) ?? NaN;
      ring[2 * i + 1] = (position[1] as number | null) ?? NaN;
    });
    return ring;
  };
  let parts = geometry.coordinates;
  if (isArrayLike(parts) && parts.length === 0) return;
  for (let level = depth; level < 3; level++) parts = [parts];
  for (const rings of listOf(parts)) visit(listOf(rings).map(toRing), kind);
}
