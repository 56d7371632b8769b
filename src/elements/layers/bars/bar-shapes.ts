// Binned aggregates as bars.
import { html, nothing, svg, type TemplateResult } from 'lit';
import type { Range } from '../../../core/options/types.js';
import { clamp } from '../../../core/util.js';
import { toFraction } from '../../../core/view.js';
import type { PixelValue } from '../../../engine/inspector.js';
import type { BinnedAggregate } from '../../../engine/queries.js';
import type { BinRule } from '../../../steps/glyphs/layouts/bins.js';
import type { Axis } from '../../contracts.js';
import type { Frame } from '../life/tasks.js';
import { OUTSIDE, UNSELECTED } from '../life/unselected.js';

export const OVERLAID_OPACITY = 0.55;

/** A bar's place along its axis, and its pixel in the aggregate. */
export interface Slot {
  from: number;
  to: number;
  pixel: number;
}

export interface Binned extends BinnedAggregate {
  rule: BinRule;
  /** Set if the categories of a `by` all start at zero, rather than one on the other. */
  isOverlaid?: boolean;
}

/** A bar's value, or under `by` one for each category. An empty bar has NaN, or a count of 0. */
const layersAt = ({ grid }: Binned, pixel: number): number[] => [
  ...grid.data.subarray(pixel * grid.depth, (pixel + 1) * grid.depth),
];

export function totalAt(binned: Binned, pixel: number): number {
  if (binned.grid.depth === 1) return binned.grid.data[pixel];
  const present = layersAt(binned, pixel).filter((value) => !Number.isNaN(value));
  return present.length > 0 ? present.reduce((a, b) => a + b) : NaN;
}

export function valueAt(binned: Binned, pixel: number): PixelValue {
  const { categories } = binned.grid;
  const layers = layersAt(binned, pixel);
  if (!categories) return layers[0];
  return Object.fromEntries(
    categories.map((name, i) => [String(name), layers[i]]).filter(([, value]) => value),
  );
}

/** Each layer's start and end. Positive values stack upwards from zero, and negative ones downwards. */
function stackAt(binned: Binned, pixel: number): Range[] {
  const reached = { up: 0, down: 0 };
  return layersAt(binned, pixel).map((value) => {
    if (binned.isOverlaid) return [0, Number.isFinite(value) ? value : 0];
    const side = value < 0 ? 'down' : 'up';
    const start = reached[side];
    if (Number.isFinite(value)) reached[side] += value;
    return [start, reached[side]];
  });
}

/** Where a bar ends: at its total, or of overlaid categories at the longest. */
export function tipAt(binned: Binned, pixel: number): number {
  if (!binned.isOverlaid) return totalAt(binned, pixel) || 0;
  return layersAt(binned, pixel).reduce((tip, value) => (Math.abs(value) > Math.abs(tip) ? value : tip), 0);
}

export const endsOf = (binned: Binned, slots: Slot[]): number[] =>
  slots.flatMap(({ pixel }) => stackAt(binned, pixel).flat());

interface Layout {
  frame: Frame<unknown>;
  /** The axis along which the bars stand. */
  axis: Axis;
  slots: Slot[];
  /** Between wide bars, in CSS pixels. */
  gap: number;
  /** Of the bars, in place of the style sheet's. */
  opacity?: number;
}

/** The parts of a bar's width to draw. */
type Stretches = (slot: Slot) => Range[];

const whole: Stretches = ({ from, to }) => [[from, to]];

function toPixel({ view, width, height }: Frame<unknown>, axis: Axis, value: number): number {
  const fraction = toFraction(value, view[`${axis}Range`], view[`${axis}Scale`]);
  // A log axis has no place for negative values.
  const inView = clamp(Number.isNaN(fraction) ? -1 : fraction, -0.1, 1.1);
  return axis === 'x' ? inView * width : (1 - inView) * height;
}

function rectangle({ frame, axis, gap }: Layout, slot: Slot, stretch: Range, [start, end]: number[]): string {
  if (start === end) return '';
  const [first, last] = [slot.from, slot.to]
    .map((value) => toPixel(frame, axis, value))
    .sort((a, b) => a - b);
  const inset = Math.min((last - first) / 10, gap / 2);
  const [a, b] = stretch.map((value) => clamp(toPixel(frame, axis, value), first + inset, last - inset));
  const [base, exact] = [start, end].map((value) => toPixel(frame, axis === 'x' ? 'y' : 'x', value));
  // A bar that has any rows is never too short to see.
  const tip = Math.abs(exact - base) >= 1 ? exact : base + Math.sign(exact - base);
  return axis === 'x' ? `M${a},${base}H${b}V${tip}H${a}Z` : `M${base},${a}V${b}H${tip}V${a}Z`;
}

/** One for each layer of the aggregate. */
function pathsOf(binned: Binned, layout: Layout, stretchesOf: Stretches, scale = 1): string[] {
  const paths = Array<string>(binned.grid.depth).fill('');
  for (const slot of layout.slots) {
    const stretches = stretchesOf(slot);
    for (const [layer, [start, end]] of stackAt(binned, slot.pixel).entries())
      for (const stretch of stretches)
        paths[layer] += rectangle(layout, slot, stretch, [scale * start, scale * end]);
  }
  return paths;
}

const drawing = ({ width, height }: Frame<unknown>, content: unknown): TemplateResult =>
  html`<svg viewBox="0 0 ${width} ${height}" preserveAspectRatio="none" aria-hidden="true">${content}</svg>`;

/** The bars of all rows, `scale` as long as they are. */
export function greyBars(binned: Binned, layout: Layout, scale: number): TemplateResult {
  const path = pathsOf(binned, layout, whole, scale).join('');
  return drawing(layout.frame, svg`<path part="unselected" class=${UNSELECTED} d=${path}></path>`);
}

/** A layer without a fill gets the style sheet's. With `keptOf`, all but those stretches of a bar are faint. */
export function coloredBars(
  binned: Binned,
  layout: Layout,
  fills: (string | undefined)[],
  keptOf?: Stretches,
): TemplateResult {
  const opacity = layout.opacity ?? (binned.isOverlaid ? OVERLAID_OPACITY : undefined);
  const styleOf = (layer: number): string =>
    (fills[layer] ? `fill: ${fills[layer]};` : '') +
    (opacity === undefined ? '' : `fill-opacity: ${opacity}`);
  const bars = (className: string, stretchesOf: Stretches): unknown =>
    pathsOf(binned, layout, stretchesOf).map(
      (path, layer) => svg`<path part="bar" class=${className} .style=${styleOf(layer)} d=${path}></path>`,
    );
  return drawing(layout.frame, [keptOf ? bars(OUTSIDE, whole) : nothing, bars('', keptOf ?? whole)]);
}
