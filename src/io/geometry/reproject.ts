// The file option `reproject`.
import type { Table as ArrowTable } from 'apache-arrow';
import { GeometryColumn, geometryColumnsOf } from '../../core/geometry/column.js';
import type { Crs, MapUnits } from '../../core/geometry/crs.js';
import type { Part } from '../../core/geometry/parts.js';
import { unwrapped, unwrappedPolygon } from '../../core/longitudes.js';
import { loadPart } from '../../core/on-demand.js';
import type { Point } from '../../core/selection.js';
import { toTable } from '../../core/table/table.js';
import { clamp } from '../../core/util.js';
import { HALF_WORLD, MERCATOR_LIMIT, TRANSFORMS } from '../../core/view.js';
import { withColumn, WkbBuilder, wkbField } from './wkb-column.js';

const CODES = { degrees: 'OGC:CRS84', meters: 'EPSG:3857' };
const RADIUS = HALF_WORLD / Math.PI;

const fromMeters = ([x, y]: Point): Point => [
  (x / HALF_WORLD) * 180,
  TRANSFORMS.mercator.inverse(y / RADIUS),
];

const toMeters = ([x, y]: Point): Point => [
  (x / 180) * HALF_WORLD,
  RADIUS * TRANSFORMS.mercator.forward(clamp(y, -MERCATOR_LIMIT, MERCATOR_LIMIT)),
];

function mapRing(ring: Float64Array, convert: (point: Point) => Point): Float64Array {
  const mapped = new Float64Array(ring.length).fill(NaN);
  for (let i = 0; i < ring.length; i += 2)
    if (Number.isFinite(ring[i] + ring[i + 1])) mapped.set(convert([ring[i], ring[i + 1]]), i);
  return mapped;
}

/** Gives the rings of a part in longitude and latitude. */
async function converterFor(crs?: Crs, units?: Crs['units']): Promise<(part: Part) => Float64Array[]> {
  if (!crs || units === 'degrees') return ({ rings }) => rings;
  if (units === 'meters') return ({ rings }) => rings.map((ring) => mapRing(ring, fromMeters));
  const { toDegreesFrom, cannotReproject } = await loadPart(() => import('./projection.js'));
  const toDegrees = toDegreesFrom(crs);
  const checked = (point: Point): Point => {
    const place = toDegrees(point);
    if (Number.isFinite(place?.[0]) && Math.abs(place[1]) <= 90.000001) return place;
    throw cannotReproject(crs, `(${point.join(', ')}) has no longitude and latitude`);
  };
  return ({ kind, rings }) => {
    const converted = rings.map((ring) => mapRing(ring, checked));
    // A shape that was whole in its projection may now lie across the antimeridian, or around a pole.
    if (kind === 'points' || rings.length === 0) return converted;
    return kind === 'polygons' ? unwrappedPolygon(converted) : converted.map(unwrapped);
  };
}

/** Each column of geometries that states another CRS becomes WKB in these units. */
export async function reproject(given: ArrowTable, target: MapUnits): Promise<ArrowTable> {
  const table = toTable(given);
  let result = given;
  for (const name of geometryColumnsOf(table)) {
    const geometries = new GeometryColumn(table, name, 'reproject');
    const { crs, units } = geometries;
    // Without a CRS, all that can be told is whether they could be degrees.
    const isLeft = crs ? units === target : target === 'degrees' || !geometries.fitsDegrees;
    if (isLeft) continue;
    const toDegrees = await converterFor(crs, units);
    const builder = new WkbBuilder(table.length);
    let parts: Part[] = [];
    let lastRow = 0;
    geometries.forEachPart('lines', (row, rings, kind) => {
      if (row !== lastRow) {
        builder.set(lastRow, parts);
        parts = [];
        lastRow = row;
      }
      const degrees = toDegrees({ kind, rings });
      parts.push({
        kind,
        rings: target === 'degrees' ? degrees : degrees.map((ring) => mapRing(ring, toMeters)),
      });
    });
    builder.set(lastRow, parts);
    const { metadata } = given.schema.fields[table.names.indexOf(name)];
    result = withColumn(result, wkbField(name, CODES[target], metadata), builder.finish());
  }
  return result;
}
