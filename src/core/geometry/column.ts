// A table's column of geometries, in whichever encoding.
import { derive } from '../derived.js';
import { PixelfoldError } from '../errors.js';
import { TURN } from '../longitudes.js';
import { ArrowColumn } from '../table/arrow-column.js';
import type { Column } from '../table/column.js';
import { GatheredColumn } from '../table/computed.js';
import { EXTENSION_METADATA, PRIMARY_GEOMETRY } from '../table/metadata.js';
import type { Table } from '../table/table.js';
import { isRecord } from '../util.js';
import { crsOf, parseJson, wrongUnits, type Crs, type MapUnits } from './crs.js';
import { nativeReader, type RowReader } from './geoarrow.js';
import { readGeoJson } from './geojson.js';
import { alongGreatCircles } from './great-circles.js';
import type { GeometryKind, Refuse, VisitPart } from './parts.js';
import { bytesOfHex, isHexWkb, readWkb } from './wkb.js';
import { isWkt, readWkt } from './wkt.js';

/** What GIS programs call a column of geometries. */
const USUAL_NAMES = /^(the_|wkb_)?geo[mg]\w*$|^(wkb|wkt|shape)$/i;

export function geometryError(op: string, row: number, problem: string): PixelfoldError {
  return new PixelfoldError('invalid-input', `${op}: the geometry in row ${row} ${problem}.`);
}

const sourceOf = (column: Column): Column =>
  column instanceof GatheredColumn ? sourceOf(column.source) : column;

function metadataOf(column: Column, key: string): string | undefined {
  const source = sourceOf(column);
  return source instanceof ArrowColumn ? source.field?.metadata?.get(key) : undefined;
}

function firstValueOf(column: Column): unknown {
  for (let row = 0; row < column.length; row++) {
    const value = column.at(row);
    if (value !== null && value !== '') return value;
  }
  return null;
}

/** Whether its first value is WKT, or WKB in hexadecimal. */
export function holdsGeometryText(column: Column): boolean {
  const first = column.type === 'text' && derive([column], 'first value', () => firstValueOf(column));
  return typeof first === 'string' && (isWkt(first) || isHexWkb(first));
}

/** The columns that are marked as geometries, or that hold them under a usual name or as text. The table's own is first. */
export function geometryColumnsOf(table: Table): string[] {
  const open = (name: string): Column => table.column(name, 'geometry');
  const marked = table.names.filter((name) => /^(geoarrow\.|ogc\.wk)/.test(table.extensions.get(name) ?? ''));
  if (marked.length > 1) {
    const rank = (name: string): number => (metadataOf(open(name), PRIMARY_GEOMETRY) ? 0 : 1);
    return marked.sort((a, b) => rank(a) - rank(b));
  }
  const named = marked[0] ?? table.resolve('geometry');
  if (named !== undefined) return [named];
  return table.names.filter(
    (name) =>
      holdsGeometryText(open(name)) ||
      (USUAL_NAMES.test(name) && firstValueOf(open(name)) instanceof Uint8Array),
  );
}

/** Returns the value's SRID, if it has one. */
function readValue(value: unknown, visit: VisitPart, refuse: Refuse): number | void {
  if (value instanceof Uint8Array) return value.length > 0 ? readWkb(value, visit, refuse) : undefined;
  if (typeof value !== 'string') return readGeoJson(value, visit, refuse);
  if (value === '') return;
  if (value.startsWith('{')) return readGeoJson(parseJson(value) ?? value, visit, refuse);
  return isHexWkb(value) ? readWkb(bytesOfHex(value), visit, refuse) : readWkt(value, visit, refuse);
}

export class GeometryColumn {
  readonly column: Column;
  readonly #extension?: string;
  readonly #op: string;
  /** GeoArrow's metadata. */
  readonly #stated: { crs?: unknown; edges?: unknown };

  /** `op` names the step that asks, for error messages. */
  constructor(table: Table, name: string, op: string) {
    this.column = table.column(name, op);
    this.#extension = table.extensions.get(table.resolve(name) ?? name);
    this.#op = op;
    const stated = parseJson(metadataOf(this.column, EXTENSION_METADATA));
    this.#stated = isRecord(stated) ? stated : {};
  }

  /** What its metadata says, or else the SRID of its first geometry. */
  get crs(): Crs | undefined {
    return derive([this.column], 'crs', () => crsOf(this.#stated.crs ?? this.#firstSrid()));
  }

  /** Undefined if it has no CRS. One that is only a code is told by the coordinates. */
  get units(): Crs['units'] {
    const { crs } = this;
    return crs && (crs.units ?? (this.fitsDegrees ? 'degrees' : 'other'));
  }

  /** No projected map stays within 360 units of its origin. */
  get fitsDegrees(): boolean {
    return derive([this.column], 'reach', () => this.#reach()) <= TURN;
  }

  /** Fails if the column says that it has other units. `user` is what needs them. */
  checkUnits(units: MapUnits, user: string): void {
    if (this.crs && this.units !== units) throw wrongUnits(this.#op, this.crs, units, user);
  }

  /** Visits every part of every row's geometry. `wanted` is the kind that unmarked lists of coordinates are taken for. */
  forEachPart(
    wanted: GeometryKind,
    visit: (row: number, rings: Float64Array[], kind: GeometryKind) => void,
  ): void {
    const read = this.#readerOf(this.column, wanted);
    const isOnGlobe = (this.#stated.edges ?? 'planar') !== 'planar';
    let row = 0;
    const visitPart: VisitPart = (rings, kind) =>
      visit(row, isOnGlobe ? rings.map((ring) => alongGreatCircles(ring, kind)) : rings, kind);
    for (; row < this.column.length; row++) read(row, visitPart);
  }

  #readerOf(column: Column, wanted: GeometryKind): RowReader {
    const op = this.#op;
    if (column instanceof GatheredColumn) {
      const read = this.#readerOf(column.source, wanted);
      return (row, visit) => read(column.rows.values[row], visit);
    }
    if (isNative(column)) return nativeReader(column.vector, { extension: this.#extension, wanted, op });
    let firstSrid: number | undefined;
    return (row, visit) => {
      const refuse: Refuse = (problem) => {
        throw geometryError(op, row, problem);
      };
      const srid = readValue(column.at(row), visit, refuse);
      if (srid && srid !== (firstSrid ??= srid))
        refuse(`has the SRID ${srid}, but an earlier one has ${firstSrid}`);
    };
  }

  #firstSrid(): number | void {
    if (isNative(sourceOf(this.column))) return;
    const refuse: Refuse = (problem) => {
      throw new PixelfoldError('invalid-input', `${this.#op}: the first geometry ${problem}.`);
    };
    return readValue(firstValueOf(this.column), () => {}, refuse);
  }

  #reach(): number {
    let reach = 0;
    this.forEachPart('lines', (_, [ring = []]) => {
      for (const value of ring) if (Math.abs(value) > reach) reach = Math.abs(value);
    });
    return reach;
  }
}

/** Whether it holds nested coordinates, rather than a value for each geometry. */
const isNative = (column: Column): column is ArrowColumn =>
  column instanceof ArrowColumn && column.vector.type.children?.length > 0;
