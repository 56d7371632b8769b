// Points as ordinary markers, on a 2D canvas.
import { groupRows } from '../../../steps/reductions/grouping.js';
import type { Engine } from '../../../engine/engine.js';
import type { Glyph, Points } from '../../../steps/glyphs/glyph.js';
import { pointsInView, type Found } from '../../../steps/glyphs/spatial/near.js';
import type { RowSet } from '../../../core/table/row-set.js';
import type { Table } from '../../../core/table/table.js';
import { clamp } from '../../../core/util.js';
import { categoryScale, type ColorScale, type RampScale } from '../../../steps/image/color-scale.js';
import { planPaint } from '../../../steps/image/paint.js';
import type { Rgba } from '../../../core/color/color.js';
import type { Range } from '../../../core/options/types.js';
import type { CheckedStep } from '../../../steps/registry.js';
import { pixelOf, type FullView } from '../../../core/view.js';
import { measuredColumn, type Reduction } from '../../../steps/reductions/reductions.js';
import type { Layer } from '../../contracts.js';
import type { Labels } from '../../data/labels.js';
import { cssColor, rampAt } from '../../shared/format.js';
import { contextFor } from '../life/surfaces.js';
import type { Frame, HitFrame } from '../life/tasks.js';
import { UNSELECTED_MARKER } from '../life/unselected.js';
import { DEFAULT_SIZE } from './marker-options.js';
import { aroundCenter, positionOf } from '../../shared/color-position.js';
import { withPadding } from '../layer-axis.js';

const OP = 'markers';
/** Without an index, more points than this take too long to search during a gesture. */
const MAX_UNINDEXED = 5e6;
/** Of a marker that has no value to colour it by. */
const MISSING: Rgba = [150, 150, 150, 255];

export interface Marker extends Found {
  /** In CSS pixels. */
  radius: number;
  color: Rgba;
  selected: boolean;
}

export interface Coloring {
  colorOf(row: number): Rgba;
  scale?: ColorScale;
  /** The column whose values the colours show. */
  column?: string;
}

function domainOf(table: Table, name: string, labels: Labels): Range {
  const { min, max } = table.numbers(name, OP).extent;
  const [low, high] = labels.span(name) ?? [min, max];
  return low <= high ? [low, high] : [0, 0];
}

/** A marker has the colour of its category or of its own value, or else the map's strongest. */
export function coloringOf(
  table: Table,
  reduction: Reduction | undefined,
  shade: CheckedStep<'shade'>,
  labels: Labels,
  spanned = table,
): Coloring {
  if (reduction?.type === 'by') {
    const { codes, labels: categories } = groupRows(table, reduction, OP);
    const paint = planPaint({ depth: categories.length, categories }, shade);
    const colorOf = (row: number): Rgba =>
      paint.colors[codes.values[row] >= 0 ? codes.values[row] : categories.length - 1];
    return { colorOf, scale: categoryScale(paint, categories) };
  }
  const { colors } = planPaint({ depth: 1 }, { ...shade, colorKey: undefined });
  const column = measuredColumn(reduction);
  if (column === undefined)
    return { colorOf: () => colors['single' in shade.cmap ? 1 : Math.floor(0.6 * colors.length)] };

  const { center } = shade;
  const [low, high] = aroundCenter(shade.span ?? domainOf(spanned, column, labels), center);
  const { values } = table.numbers(column, OP);
  const colorAt = rampAt(colors);
  const how = shade.how === 'eq_hist' ? 'linear' : shade.how;
  const scale: RampScale = { kind: 'ramp', colors, how, low, high, center, examples: [] };
  const colorOf = (row: number): Rgba =>
    Number.isNaN(values[row]) ? MISSING : colorAt(positionOf(scale, values[row]));
  return { colorOf, column, scale };
}

/** A column's values go by area, between two diameters. A missing value gets the smaller. */
function sizingOf(
  table: Table,
  size: number | string,
  [least, most]: Range,
  labels: Labels,
  spanned = table,
): (row: number) => number {
  if (typeof size === 'number') return () => size / 2;
  const { values } = table.numbers(size, OP);
  const [low, high] = domainOf(spanned, size, labels);
  const shareOf = (value: number): number =>
    low < high ? Math.sqrt(clamp((value - low) / (high - low), 0, 1)) : 0.5;
  return (row) => (least + (Number.isNaN(values[row]) ? 0 : (most - least) * shareOf(values[row]))) / 2;
}

/** For a point of a layer that has no markers. */
export const plainMarker = (point: Found): Marker => ({
  ...point,
  radius: DEFAULT_SIZE / 2,
  color: MISSING,
  selected: true,
});

interface MarkerStyle {
  /** With more rows than this in view, there are no markers. */
  limit: number;
  size?: number | string;
  sizeRange: Range;
  reduction?: Reduction;
  shade: CheckedStep<'shade'>;
  labels: Labels;
  /** The rows whose values the colours and sizes span, if not all of the table's. */
  spanned?: Table;
  /** Set if no option styles them. They then have the page's accent, as a line does. */
  isPlain: boolean;
}

export type MarkerFrame = Pick<Frame<unknown>, 'view' | 'pixelRatio' | 'dark'>;

/** The markers of a glyph's points. */
export class Markers {
  readonly table: Table;
  readonly coloring: Coloring;
  readonly isPlain: boolean;
  readonly #engine: Engine;
  readonly #glyph: Glyph;
  readonly #limit: number;
  /** A diameter in CSS pixels. */
  readonly #widest: number;
  readonly #radiusOf: (row: number) => number;

  constructor(
    engine: Engine,
    glyph: Glyph,
    { limit, size, sizeRange, reduction, shade, labels, spanned, isPlain }: MarkerStyle,
  ) {
    this.table = glyph.table;
    this.coloring = coloringOf(glyph.table, reduction, shade, labels, spanned);
    this.isPlain = isPlain;
    this.#engine = engine;
    this.#glyph = glyph;
    this.#limit = limit;
    this.#radiusOf = sizingOf(glyph.table, size ?? DEFAULT_SIZE, sizeRange, labels, spanned);
    this.#widest = typeof size === 'string' ? Math.max(...sizeRange) : (size ?? DEFAULT_SIZE);
  }

  /** The axes, with room for the widest marker and its outline. */
  padded(axes: Layer['contents']): Layer['contents'] {
    return withPadding(axes, this.#widest / 2 + 2);
  }

  markerOf(point: Found, selected: boolean): Marker {
    return { ...point, radius: this.#radiusOf(point.row), color: this.coloring.colorOf(point.row), selected };
  }

  /** Unselected markers come before selected ones, and large ones before small. Undefined if there are too many. */
  inView(view: FullView, shown: RowSet, selected: RowSet): Marker[] | undefined {
    const points = this.#engine.indexed(this.#glyph.primitives(view)[0]) as Points;
    if (!points.blocks && points.x.length > MAX_UNINDEXED) return undefined;
    return pointsInView(points, view, shown, this.#limit)
      ?.map((point) => this.markerOf(point, selected.has(point.row)))
      .sort((a, b) => Number(a.selected) - Number(b.selected) || b.radius - a.radius);
  }

  paint(canvas: HTMLCanvasElement, markers: Marker[], frame: Frame<unknown>): void {
    paintMarkers(contextFor(canvas, frame.view), markers, frame, this.isPlain ? frame.color : undefined);
  }

  /** The marker whose edge is nearest to a point, and of several that hold it the topmost. */
  at(
    markers: Marker[],
    x: number,
    y: number,
    { view, pixelRatio, snap }: HitFrame<unknown>,
  ): Marker | undefined {
    const [u, v] = pixelOf(view, [x, y]);
    let found: Marker | undefined;
    let least = snap;
    for (const marker of markers) {
      const [across, up] = pixelOf(view, [marker.x, marker.y]);
      const gap = Math.max(Math.hypot(across - u, up - v) / pixelRatio - marker.radius, 0);
      // Plain markers at one place look the same, and the first row stands for them, as it does in a pixel.
      const isTwin = this.isPlain && found?.x === marker.x && found.y === marker.y;
      if (isTwin && found?.selected === marker.selected && found.row < marker.row) continue;
      if (gap <= least) {
        found = marker;
        least = gap;
      }
    }
    return found;
  }
}

export function paintMarkers(
  context: CanvasRenderingContext2D,
  markers: Marker[],
  { view, pixelRatio, dark }: MarkerFrame,
  selectedColor?: string,
): void {
  context.lineWidth = 0.75 * pixelRatio;
  context.strokeStyle = dark ? '#0009' : '#fffc';
  for (const marker of markers) {
    const [x, y] = pixelOf(view, [marker.x, marker.y]);
    const { color, alpha } = marker.selected ? { color: marker.color, alpha: 0.9 } : UNSELECTED_MARKER;
    context.globalAlpha = alpha;
    context.fillStyle = (marker.selected && selectedColor) || cssColor(color);
    context.beginPath();
    context.arc(x, view.height - y, marker.radius * pixelRatio, 0, 2 * Math.PI);
    context.fill();
    if (marker.radius > 2) context.stroke();
  }
}
