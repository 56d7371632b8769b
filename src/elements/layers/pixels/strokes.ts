// A few lines or areas as solid strokes and fills, on a 2D canvas.
import { shiftsInto, unwrapped } from '../../../core/longitudes.js';
import { RowMap } from '../../../core/table/row-map.js';
import type { RowSet } from '../../../core/table/row-set.js';
import type { Table } from '../../../core/table/table.js';
import { clamp } from '../../../core/util.js';
import { pixelOf, toFraction, type FullView } from '../../../core/view.js';
import type { Outline } from '../../../engine/plan.js';
import type { Glyph } from '../../../steps/glyphs/glyph.js';
import { sharedEngine } from '../../data/engine.js';
import type { Frame, HitFrame, LayerHit } from '../life/tasks.js';

export { coloringOf } from './markers.js';

/** Beyond any of these, overplotting hides what a density shows. */
const MAX_VERTICES = 10_000;
const MAX_LINES = 500;
const MAX_SEGMENTS = 2000;
/** More lines than this are thinner and translucent, so that it shows where they crowd. */
const CROWD = 30;
/** In CSS pixels. */
const WIDTH = 1.5;
const DOT_RADIUS = 2.5;
/** A canvas misplaces what lies further out than this. */
const FAR = 1e4;

interface Vertex {
  x: number;
  y: number;
  /** Where an area's fill ends. */
  base?: number;
  row: number;
}

export interface Strokes {
  table: Table;
  /** The stretches between gaps. */
  runs: Vertex[][];
  /** A line may have several runs. */
  lineCount: number;
}

export interface StrokeStyle {
  /** Undefined stands for the page's accent. */
  colorOf(row: number): string | undefined;
  width?: number;
  /** From 0 to 1. */
  opacity?: number;
  /** Set if areas may lie over others, which must show through. */
  isOverlaid: boolean;
  /** Set for areas that have no one curve to outline. */
  isBand: boolean;
}

export type StyledStrokes = Strokes & { style: StrokeStyle };

/** What the engine would draw of an outline. Undefined if that has more than `most` vertices. */
export async function strokesOf({ parts, filters }: Outline, most = Infinity): Promise<Strokes | undefined> {
  const whole = parts[0]?.glyph;
  if (!whole || parts.length > 1 || whole.table.source) return undefined;
  const { table } = whole;
  const engine = await sharedEngine();
  const joining = whole.forRows ? filters.filter(({ breaksLines }) => !breaksLines) : [];
  const [joined, kept] = await Promise.all([engine.select(table, joining), engine.select(table, filters)]);
  if (kept.size > most) return undefined;
  const glyph = joined.size < table.length ? whole.forRows?.(new RowMap(joined.slice())) : whole;
  return glyph && runsOf(glyph, kept, most);
}

function runsOf(glyph: Glyph, kept: RowSet, most: number): Strokes | undefined {
  const runs: Vertex[][] = [];
  let lineCount = 0;
  let vertexCount = 0;
  for (const primitives of glyph.primitives({ xScale: 'linear', yScale: 'linear' })) {
    const { kind, x, y, rows } = primitives;
    const starts = primitives.kind === 'lines' ? primitives.starts : undefined;
    let run: Vertex[] | undefined;
    let lineEnd = 0;
    let line = 0;
    for (let i = 0; i < x.length; i++) {
      const row = rows ? rows.values[i] : i;
      const top = y.values[kind === 'areas' ? 2 * i : i];
      const base = kind === 'areas' ? y.values[2 * i + 1] : undefined;
      if (!kept.has(row) || !Number.isFinite(x.values[i] + top + (base ?? 0))) {
        run = undefined;
        continue;
      }
      if (++vertexCount > most) return undefined;
      if (!run) {
        run = [];
        runs.push(run);
        if (i >= lineEnd) lineCount++;
        while (starts && starts[line] <= i) lineEnd = starts[++line];
      }
      run.push({ x: x.values[i], y: top, base, row });
    }
  }
  // A vertex that is to show alone has been given twice.
  return { table: glyph.table, runs: runs.filter(({ length }) => length > 1), lineCount };
}

/** Undefined if there are too many to draw solid. */
export async function fewStrokesOf(outline: Outline): Promise<Strokes | undefined> {
  const strokes = await strokesOf(outline, MAX_VERTICES);
  const most = outline.parts[0]?.glyph?.forRows ? MAX_LINES : MAX_SEGMENTS;
  return strokes && strokes.lineCount <= most ? strokes : undefined;
}

const staysInPlace = (run: Vertex[]): boolean => run.every(({ x, y }) => x === run[0].x && y === run[0].y);

/** The CSS pixels that the axes must leave for dots, which the frame would cut to next to nothing. */
export function paddingOf({ runs }: Strokes, width = WIDTH): number | undefined {
  return runs.some(staysInPlace) ? Math.max(DOT_RADIUS, width) + 2 : undefined;
}

type Place = [x: number, y: number];

/** In CSS pixels from the top left. It is not finite for a value that a log axis cannot show. */
function placeOf({ view, width, height }: Frame<unknown>, x: number, y: number): Place {
  return [
    width * toFraction(x, view.xRange, view.xScale),
    height * (1 - toFraction(y, view.yRange, view.yScale)),
  ];
}

/** Like `placeOf`, but an area on a log axis reaches down past the view's low end. */
function basePlaceOf(frame: Frame<unknown>, { x, y, base = y }: Vertex): Place {
  const [across, down] = placeOf(frame, x, base);
  const [bottom, top] = frame.view.yRange;
  return [across, Number.isFinite(down) ? down : Math.sign(top - bottom) * FAR];
}

/** Far places are pulled in. A corner where a segment goes out of bounds keeps its course within them. */
function trace(path: Path2D, places: Place[]): void {
  const lineTo = ([x, y]: Place): void => path.lineTo(clamp(x, -FAR, FAR), clamp(y, -FAR, FAR));
  places.forEach((to, i) => {
    const from = places[i - 1] ?? to;
    const shares = [0, 1]
      .flatMap((axis) => [-FAR, FAR].map((limit) => (limit - from[axis]) / (to[axis] - from[axis])))
      .filter((share) => share > 0 && share < 1)
      .sort((a, b) => a - b);
    for (const share of shares)
      lineTo([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
    lineTo(to);
  });
}

/** The stretches of a run that the axes can show, each of one colour. A segment has that of its first vertex. */
function* piecesOf(run: Vertex[], style: StrokeStyle, frame: Frame<unknown>): Generator<Vertex[]> {
  let piece: Vertex[] = [];
  for (const vertex of run) {
    const isShown = placeOf(frame, vertex.x, vertex.y).every(Number.isFinite);
    if (isShown) piece.push(vertex);
    if (isShown && style.colorOf(vertex.row) === style.colorOf(piece[0].row)) continue;
    if (piece.length > 1) yield piece;
    piece = isShown ? [vertex] : [];
  }
  if (piece.length > 1) yield piece;
}

/** The runs as a view shows them. If it wraps, they go the short way round, and repeat. */
function runsIn(runs: Vertex[][], view: FullView): Vertex[][] {
  if (!view.wrap) return runs;
  return runs.flatMap((run) => {
    const line = unwrapped(Float64Array.from(run.flatMap(({ x, y }) => [x, y])));
    const xs = run.map((_, i) => line[2 * i]);
    return shiftsInto(view.xRange, [Math.min(...xs), Math.max(...xs)]).map((shift) =>
      run.map((vertex, i) => ({ ...vertex, x: xs[i] + shift })),
    );
  });
}

export function paintStrokes(
  context: CanvasRenderingContext2D,
  { runs, lineCount, style }: StyledStrokes,
  frame: Frame<unknown>,
): void {
  const isCrowded = lineCount > CROWD;
  const opacity = style.opacity ?? (isCrowded ? 0.6 : 1);
  const lineWidth = style.width ?? (isCrowded ? 1 : WIDTH);
  const isTranslucent = style.isOverlaid || isCrowded;
  Object.assign(context, { lineWidth, lineJoin: 'round', lineCap: 'round' });
  for (const run of runsIn(runs, frame.view)) {
    for (const piece of piecesOf(run, style, frame)) {
      const [first] = piece;
      const isArea = first.base !== undefined;
      const isDot = staysInPlace(run);
      const places = piece.map(({ x, y }) => placeOf(frame, x, y));
      const path = new Path2D();
      trace(path, places);
      context.fillStyle = context.strokeStyle = style.colorOf(first.row) ?? frame.color;
      context.globalAlpha = opacity;
      if (!isArea || (isTranslucent && !style.isBand)) context.stroke(path);
      if (isArea) {
        trace(path, [places[places.length - 1], ...piece.map((each) => basePlaceOf(frame, each)).reverse()]);
        if (isDot) context.stroke(path);
        if (isTranslucent) context.globalAlpha = style.opacity ?? 0.35 * opacity;
        context.fill(path);
      }
      if (!isDot) continue;
      context.globalAlpha = opacity;
      context.beginPath();
      context.arc(...places[0], Math.max(DOT_RADIUS, lineWidth), 0, 2 * Math.PI);
      context.fill();
    }
  }
}

function distanceToSegment([x, y]: Place, [x0, y0]: Place, [x1, y1]: Place): number {
  const dx = x1 - x0;
  const dy = y1 - y0;
  const share = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
  return Math.hypot(x0 + share * dx - x, y0 + share * dy - y);
}

/** Whether a place lies in the fill between two vertices of an area. */
function isInFill([x, y]: Place, ends: Vertex[], frame: Frame<unknown>): boolean {
  const tops = ends.map((end) => placeOf(frame, end.x, end.y));
  const bases = ends.map((end) => basePlaceOf(frame, end));
  const share = (x - tops[0][0]) / (tops[1][0] - tops[0][0]);
  const [top, base] = [tops, bases].map(([from, to]) => from[1] + share * (to[1] - from[1]));
  return share >= 0 && share <= 1 && (y - top) * (y - base) <= 0;
}

/** The nearer end of the segment that passes nearest to a point. Of several as near, it is the topmost. */
export function vertexAt(
  all: StyledStrokes[],
  x: number,
  y: number,
  frame: HitFrame<unknown>,
): LayerHit | undefined {
  const pointer = placeOf(frame, x, y);
  let found: { table: Table; ends: Vertex[] } | undefined;
  let least = Infinity;
  for (const { table, runs, style } of all) {
    const reach = frame.snap + Math.max((style.width ?? WIDTH) / 2, DOT_RADIUS);
    for (const run of runsIn(runs, frame.view)) {
      for (let i = 1; i < run.length; i++) {
        const ends = [run[i - 1], run[i]];
        const [from, to] = ends.map((end) => placeOf(frame, end.x, end.y));
        const distance = distanceToSegment(pointer, from, to);
        const isHit = distance <= reach || (run[i].base !== undefined && isInFill(pointer, ends, frame));
        if (!isHit || !(distance <= least)) continue;
        found = { table, ends };
        least = distance;
      }
    }
  }
  if (!found) return undefined;
  const { table, ends } = found;
  const [start, end] = ends.map((vertex) => {
    const [across, down] = placeOf(frame, vertex.x, vertex.y);
    // An area fills whole columns, so only x tells its ends apart.
    return Math.hypot(across - pointer[0], vertex.base === undefined ? down - pointer[1] : 0);
  });
  const vertex = ends[end < start ? 1 : 0];
  const [column, row] = pixelOf(frame.view, [vertex.x, vertex.y]);
  const isInView = column >= 0 && column <= frame.view.width && row >= 0 && row <= frame.view.height;
  return {
    ...(isInView ? { x: vertex.x, y: vertex.y } : { x, y }),
    index: table.sourceRows?.[vertex.row] ?? vertex.row,
    row: table.row(vertex.row),
  };
}
