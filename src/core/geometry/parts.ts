// The flat form that every encoding of a geometry is read into.

export type GeometryKind = 'points' | 'lines' | 'polygons';

/** By GeoJSON type: the kind, and how many arrays lie around a position. */
export const GEOMETRY_TYPES: Record<string, [GeometryKind, number]> = {
  Point: ['points', 0],
  MultiPoint: ['points', 1],
  LineString: ['lines', 1],
  MultiLineString: ['lines', 2],
  Polygon: ['polygons', 2],
  MultiPolygon: ['polygons', 3],
};

/** One point set, one line, or one polygon with its outer ring first. Each ring is [x0, y0, x1, y1, …]. */
export interface Part {
  kind: GeometryKind;
  rings: Float64Array[];
}

export type VisitPart = (rings: Float64Array[], kind: GeometryKind) => void;

/** Says what is wrong with a geometry, as the end of a sentence that starts with "the geometry". */
export type Refuse = (problem: string) => never;

/** Collections nest no deeper, so that a damaged one cannot overflow the stack. */
export const MAX_NESTING = 64;

export const curveProblem = (type: string): string =>
  `is a ${type}, and curves are not drawn. Turn them into straight segments first, as ST_CurveToLine does`;
