// Well-known text, as ISO and as PostGIS write it. The libraries for it refuse a Z that is not announced, or read a broken
// number in silence.
import { quote } from '../errors.js';
import { curveProblem, MAX_NESTING, type GeometryKind, type Refuse, type VisitPart } from './parts.js';

/** By type: its kind, and whether it is a list of those. */
const TYPES: Record<string, [GeometryKind, boolean]> = {
  POINT: ['points', false],
  MULTIPOINT: ['points', true],
  LINESTRING: ['lines', false],
  LINEARRING: ['lines', false],
  MULTILINESTRING: ['lines', true],
  POLYGON: ['polygons', false],
  TRIANGLE: ['polygons', false],
  MULTIPOLYGON: ['polygons', true],
  POLYHEDRALSURFACE: ['polygons', true],
  TIN: ['polygons', true],
};
const COLLECTION = 'GEOMETRYCOLLECTION';
const CURVES = ['CIRCULARSTRING', 'COMPOUNDCURVE', 'CURVEPOLYGON', 'MULTICURVE', 'MULTISURFACE'];

const TYPE = `(${[...Object.keys(TYPES), COLLECTION, ...CURVES].join('|')})\\s*(?:ZM|Z|M)?\\s*`;
const START = new RegExp(`^\\s*(SRID=\\d+;\\s*)?${TYPE}(EMPTY|\\(\\s*[-+.\\d(]|\\(\\s*${TYPE}[(E])`, 'i');

const TOKENS = {
  srid: /\s*SRID=(\d+);/iy,
  type: new RegExp(`\\s*${TYPE}`, 'iy'),
  empty: /\s*(EMPTY)/iy,
  open: /\s*(\()/y,
  close: /\s*(\))/y,
  comma: /\s*(,)/y,
  number: /\s*([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|nan)(?=[\s,)]|$)/iy,
  end: /\s*()$/y,
};

/** Whether it starts as WKT does. */
export const isWkt = (text: string): boolean => START.test(text);

/** Returns its SRID, if it has one. Z and M are passed over. */
export function readWkt(text: string, visit: VisitPart, refuse: Refuse): number | undefined {
  let at = 0;

  function accept(token: RegExp): string | undefined {
    token.lastIndex = at;
    const match = token.exec(text);
    if (match) at = token.lastIndex;
    return match?.[1];
  }

  function fail(expected: string): never {
    const rest = text.slice(at, at + 30).trim();
    if (at === 0) return refuse(`is not GeoJSON, WKT or WKB: ${quote(text)}`);
    return refuse(`is WKT that ${rest ? `has ${quote(rest)}` : 'ends'} where ${expected} belongs`);
  }

  function readList(readItem: () => void): void {
    if (accept(TOKENS.empty)) return;
    if (!accept(TOKENS.open)) fail('"("');
    do readItem();
    while (accept(TOKENS.comma));
    if (!accept(TOKENS.close)) fail('"," or ")"');
  }

  const readNumber = (): number => Number(accept(TOKENS.number) ?? fail('a number'));

  function readPosition(into: number[]): void {
    into.push(readNumber(), readNumber());
    if (accept(TOKENS.number)) accept(TOKENS.number);
  }

  /** The points of a multipoint may each have brackets, or be empty. */
  function readPoint(into: number[]): void {
    if (accept(TOKENS.empty)) return;
    const isBracketed = accept(TOKENS.open);
    readPosition(into);
    if (isBracketed && !accept(TOKENS.close)) fail('")"');
  }

  function readRing(rings: Float64Array[], readItem: (into: number[]) => void): void {
    const values: number[] = [];
    readList(() => readItem(values));
    if (values.length > 0) rings.push(new Float64Array(values));
  }

  function readPart(kind: GeometryKind): void {
    const rings: Float64Array[] = [];
    if (kind === 'polygons') readList(() => readRing(rings, readPosition));
    else readRing(rings, kind === 'points' ? readPoint : readPosition);
    if (rings.length > 0) visit(rings, kind);
  }

  function readGeometry(depth: number): void {
    const type = accept(TOKENS.type)?.toUpperCase() ?? fail('a type such as POINT');
    if (CURVES.includes(type)) refuse(curveProblem(type));
    if (depth > MAX_NESTING) refuse(`is nested more than ${MAX_NESTING} deep`);
    if (type === COLLECTION) return readList(() => readGeometry(depth + 1));
    const [kind, isList] = TYPES[type];
    if (isList && kind !== 'points') return readList(() => readPart(kind));
    if (isList || kind !== 'points') return readPart(kind);
    // A point with a comma in it has decimal commas, and is no list of two.
    if (accept(TOKENS.empty)) return;
    const position: number[] = [];
    if (!accept(TOKENS.open)) fail('"("');
    readPosition(position);
    if (!accept(TOKENS.close)) fail('")"');
    visit([new Float64Array(position)], kind);
  }

  const srid = accept(TOKENS.srid);
  readGeometry(0);
  if (accept(TOKENS.end) === undefined) fail('its end');
  return srid === undefined ? undefined : Number(srid);
}
