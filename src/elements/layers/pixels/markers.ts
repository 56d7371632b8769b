// Points as ordinary markers, on a 2D canvas.
import { groupRows } from '../../../steps/reductions/grouping.js';
import type { Found } from '../../../steps/glyphs/spatial/near.js';
import type { Table } from '../../../core/table/table.js';
import { clamp } from '../../../core/util.js';
import { categoryScale, type ColorScale } from '../../../steps/image/color-scale.js';
import { planPaint } from '../../../steps/image/shade-plan.js';
import type { Rgba } from '../../../core/color/color.js';
import type { Range } from '../../../core/options/types.js';
import type { Reduction } from '../../../steps/reductions/reductions.js';
import type { CheckedStep } from '../../../steps/registry.js';
import { pixelOf, type FullView } from '../../../core/view.js';
import { measuredColumn } from '../../../steps/reductions/reductions.js';
import type { Labels } from '../../data/labels.js';
import { cssColor, rampAt } from '../../shared/format.js';

export { pointsInView } from '../../../steps/glyphs/spatial/near.js';

const OP = 'markers';
export const GREY: Rgba = [150, 150, 150, 255];
const CURVES = { linear: Number, eq_hist: Number, log: Math.log1p, cbrt: Math.cbrt };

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

export function domainOf(table: Table, name: string, labels: Labels): Range {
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

  const [low, high] = shade.span ?? domainOf(table, column, labels);
  const [{ values }, colorAt, curve] = [table.numbers(column, OP), rampAt(colors), CURVES[shade.how]];
  const colorOf = (row: number): Rgba => {
    const along = low < high ? curve(clamp(values[row], low, high) - low) / curve(high - low) : 1;
    return Number.isNaN(values[row]) ? GREY : colorAt(along);
  };
  const how = shade.how === 'eq_hist' ? 'linear' : shade.how;
  return { colorOf, column, scale: { kind: 'ramp', colors, how, low, high, examples: [] } };
}

/** A column's values go by area, between two diameters. A missing value gets the smaller. */
export function sizingOf(
  table: Table,
  size: number | string,
  [least, most]: Range,
  labels: Labels,
): (row: number) => number {
  if (typeof size === 'number') return () => size / 2;
  const { values } = table.numbers(size, OP);
  const [low, high] = domainOf(table, size, labels);
  const shareOf = (value: number): number =>
    low < high ? Math.sqrt(clamp((value - low) / (high - low), 0, 1)) : 0.5;
  return (row) => (least + (Number.isNaN(values[row]) ? 0 : (most - least) * shareOf(values[row]))) / 2;
}

/** Unselected markers go behind selected ones, and large ones behind small. */
export const inDrawingOrder = (markers: Marker[]): Marker[] =>
  markers.sort((a, b) => Number(a.selected) - Number(b.selected) || b.radius - a.radius);

export function drawMarkers(
  canvas: HTMLCanvasElement,
  markers: Marker[],
  view: FullView,
  pixelRatio: number,
  dark: boolean,
): void {
  Object.assign(canvas, { width: view.width, height: view.height });
  paintMarkers(canvas.getContext('2d') as CanvasRenderingContext2D, markers, view, pixelRatio, dark);
}

export function paintMarkers(
  context: CanvasRenderingContext2D,
  markers: Marker[],
  view: FullView,
  pixelRatio: number,
  dark: boolean,
): void {
  context.lineWidth = 0.75 * pixelRatio;
  context.strokeStyle = dark ? '#0009' : '#fffc';
  for (const marker of markers) {
    const [x, y] = pixelOf(view, [marker.x, marker.y]);
    context.globalAlpha = marker.selected ? 0.9 : 0.25;
    context.fillStyle = cssColor(marker.selected ? marker.color : GREY);
    context.beginPath();
    context.arc(x, view.height - y, marker.radius * pixelRatio, 0, 2 * Math.PI);
    context.fill();
    if (marker.radius > 2) context.stroke();
  }
}
