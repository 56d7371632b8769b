// Well-known binary, as ISO and as PostGIS write it. The libraries for it lack either PostGIS's flags or collections, and
// make an array of every position.
import { curveProblem, MAX_NESTING, type Refuse, type VisitPart } from './parts.js';

export const WkbType = { points: 1, lines: 2, polygons: 3, collection: 7 } as const;
/** What is added to a type for a list of several of it. */
export const MULTI = 3;
const TRIANGLE = 17;
/** The multi-geometries, the collection, the polyhedral surface and the TIN. */
const LISTS = [4, 5, 6, 7, 15, 16];
const CURVES: Record<number, string> = {
  8: 'CircularString',
  9: 'CompoundCurve',
  10: 'CurvePolygon',
  11: 'MultiCurve',
  12: 'MultiSurface',
};

// PostGIS's flags, in the high bits of the type. ISO adds 1000 for Z and 2000 for M instead.
const HAS_Z = 1 << 31;
const HAS_M = 1 << 30;
const HAS_SRID = 1 << 29;

/** As PostGIS prints a geometry. The shortest, an empty line, has 9 bytes. */
export const isHexWkb = (text: string): boolean =>
  /^(\\x)?(01(?!0000)[\da-f]{4}00[\da-f]0|00[\da-f]000(?!0000)[\da-f]{4})([\da-f]{2}){4}/i.test(text) &&
  /^(\\x)?[\da-f]+$/i.test(text);

export function bytesOfHex(text: string): Uint8Array {
  const digits = text.replace('\\x', '');
  return new Uint8Array(digits.length >> 1).map((_, i) => parseInt(digits.slice(2 * i, 2 * i + 2), 16));
}

/** Returns its SRID, if it has one. Z and M are passed over. */
export function readWkb(bytes: Uint8Array, visit: VisitPart, refuse: Refuse): number | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  let isLittleEndian = true;
  let srid: number | undefined;

  /** Returns where the bytes that it passes start. */
  function take(count: number): number {
    if (at + count > bytes.length) refuse('is WKB that is cut short');
    at += count;
    return at - count;
  }

  const readInteger = (): number => view.getUint32(take(4), isLittleEndian);

  function readRing(count: number, dimensions: number): Float64Array {
    const start = take(8 * dimensions * count);
    const ring = new Float64Array(2 * count);
    for (let i = 0; i < count; i++) {
      ring[2 * i] = view.getFloat64(start + 8 * dimensions * i, isLittleEndian);
      ring[2 * i + 1] = view.getFloat64(start + 8 * dimensions * i + 8, isLittleEndian);
    }
    return ring;
  }

  function readGeometry(depth: number): void {
    const order = bytes[take(1)];
    if (order > 1 || depth > MAX_NESTING) refuse('is not WKB');
    isLittleEndian = order === 1;
    const word = readInteger();
    if (word & HAS_SRID) srid = readInteger();
    const code = word & ~(HAS_Z | HAS_M | HAS_SRID);
    const type = code % 1000;
    const extra = [0, 1, 1, 2][Math.floor(code / 1000)] ?? refuse('is not WKB');
    const dimensions = 2 + (extra || Number(Boolean(word & HAS_Z)) + Number(Boolean(word & HAS_M)));
    if (type === WkbType.points) {
      const point = readRing(1, dimensions);
      // An empty point is written as NaN.
      if (!Number.isNaN(point[0])) visit([point], 'points');
    } else if (type === WkbType.lines) {
      const line = readRing(readInteger(), dimensions);
      if (line.length > 0) visit([line], 'lines');
    } else if (type === WkbType.polygons || type === TRIANGLE) {
      const rings: Float64Array[] = [];
      for (let left = readInteger(); left > 0; left--) {
        const ring = readRing(readInteger(), dimensions);
        if (ring.length > 0) rings.push(ring);
      }
      if (rings.length > 0) visit(rings, 'polygons');
    } else if (LISTS.includes(type)) {
      for (let left = readInteger(); left > 0; left--) readGeometry(depth + 1);
    } else {
      refuse(type in CURVES ? curveProblem(CURVES[type]) : `is not WKB: there is no type ${type}`);
    }
  }

  readGeometry(0);
  // MySQL and SpatiaLite put headers of their own in front, which can pass for a short geometry.
  if (at < bytes.length) refuse(`is not WKB: ${bytes.length - at} bytes follow its end`);
  return srid;
}
