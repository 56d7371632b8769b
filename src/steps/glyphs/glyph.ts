// Every step's input, whatever its layout, becomes a few kinds of primitives. Backends draw only those.
import type { GeometryColumn } from '../../core/geometry/column.js';
import type { Numbers } from '../../core/table/numbers.js';
import type { RowMap } from '../../core/table/row-map.js';
import type { Table } from '../../core/table/table.js';
import type { CheckedView } from '../../core/view.js';
import type { Dimensions } from '../../core/dimensions.js';

/** By block: the low and high end of its values, and the most that one primitive spans. */
export interface Reach {
  low: Float64Array;
  high: Float64Array;
  longest: Float64Array;
}

/** The bounding boxes of consecutive primitives. */
export interface Blocks {
  x: Reach;
  y: Reach;
  /** Whether a block has a missing or infinite coordinate. */
  broken: Uint8Array;
}

export type Scales = Pick<CheckedView, 'xScale' | 'yScale' | 'wrap'>;

interface Coordinates {
  x: Numbers;
  y: Numbers;
  /** Without it, primitive i comes from row i. */
  rows?: RowMap;
  /** Whether the axes' scales have been applied already. */
  scaled?: boolean;
}

export interface Points extends Coordinates {
  kind: 'points';
  /** Draws a point only if its row's triangles have covered no pixel centre. */
  unlessCovered?: boolean;
  /** Set if they are in the order of a spatial index. */
  blocks?: Blocks;
}

/** A segment from each vertex to the next. A missing coordinate breaks the path. */
export interface Path extends Coordinates {
  /** Where each line starts, and where the last ends. A line may have gaps. */
  starts: Uint32Array;
}

/**
 * A `width` of 0 is a plain line. `closed` lines are rings, whose ends join as other segments do. For that each begins
 * with its last segment and, if it is antialiased, ends with its first. Those repeats are not drawn.
 */
export type Lines = Path & { kind: 'lines'; width: number; closed?: boolean };

/** `y` has two values for each vertex: the curve's and the base's. */
export type Areas = Coordinates & { kind: 'areas'; includesBase: boolean };

/** The vertices that a mesh's triangles share. `corners` has three of their numbers for each row. */
export interface Vertices {
  x: Numbers;
  y: Numbers;
  corners: RowMap;
}

/** Three values for each. In a `mesh`, a triangle inside one pixel reaches it; in `shapes`, it marks its row as covered. */
export type Triangles = Coordinates & { kind: 'triangles'; of: 'mesh' | 'shapes'; vertices?: Vertices };

/** Two values for each. With `keepsThin`, one that spans no centre along an axis keeps its length along the other. */
export type Rectangles = Coordinates & { kind: 'rectangles'; keepsThin: boolean };

/** Row i goes to pixel k if x lies in bin k of `edges`, or without edges if it is code k. A missing code is the last. */
export type Bins = Coordinates & { kind: 'bins'; edges?: Float64Array };

export type Primitives = Points | Lines | Areas | Triangles | Rectangles | Bins;

const STRIDES = { points: 1, bins: 1, lines: 1, areas: 1, triangles: 3, rectangles: 2 };

export const primitiveCount = ({ kind, x }: Primitives): number => x.length / STRIDES[kind];

/** Whether each gives at most one sample. */
export const isPointLike = ({ kind }: Pick<Primitives, 'kind'>): boolean =>
  kind === 'points' || kind === 'bins';

/** Whether each runs from a vertex to the next. */
export const isSegments = ({ kind }: Pick<Primitives, 'kind'>): boolean =>
  kind === 'lines' || kind === 'areas';

export const isMesh = (primitives: Primitives): boolean =>
  primitives.kind === 'triangles' && primitives.of === 'mesh';

export const isShapes = (primitives: { kind: string; of?: string }): boolean => primitives.of === 'shapes';

/** The low bits of a vertex's number that tell apart the segments of one line, when they tie for a pixel. */
export function segmentMaskOf(starts: Path['starts']): number {
  const longest = starts.reduce((most, start, i) => Math.max(most, start - (starts[i - 1] ?? 0)), 1);
  return 2 ** Math.min(Math.ceil(Math.log2(longest)), 20) - 1;
}

export interface Glyph {
  /** The rows that reductions read and that row indexes refer to. */
  table: Table;
  dimensions: Dimensions;
  /** Drawn in order. */
  primitives(scales: Scales): Primitives[];
  /** Set if its shapes run from row to row. Gives the glyph of only these rows, which keep their numbers. */
  forRows?(rows: RowMap): Glyph;
  /** Set for antialiased lines. They are `single` if each is one segment. */
  smooth?: { selfIntersect: boolean; single?: boolean };
  /** A column's values at the corners of each triangle, if they are to be interpolated. */
  cornerValues?(name: string): Numbers | undefined;
  /** Set if its shapes are a column's geometries, which may say what their coordinates are. */
  geometries?: GeometryColumn;
  /** The column whose mean is drawn unless another reduction is asked for. */
  defaultValue?: string;
}
