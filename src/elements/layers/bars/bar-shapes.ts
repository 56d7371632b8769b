// Tallies as bars.
import { html, nothing, svg, type TemplateResult } from 'lit';
import type { BinRule } from '../../../steps/glyphs/layouts/bins.js';
import { clamp } from '../../../core/util.js';
import type { BinnedAggregate } from '../../../engine/queries.js';
import type { Range } from '../../../core/options/types.js';
import { toFraction, type FullView } from '../../../core/view.js';
import type { Axis } from '../layer.js';

/** A bar's place along its axis, and its pixel in the tallies. */
export interface Slot {
  from: number;
  to: number;
  pixel: number;
}

export interface Tallies {
  rule: BinRule;
  all: BinnedAggregate;
  /** Of the rows that the link's other views have selected. */
  selected?: BinnedAggregate;
}

/** A bar's value, or under `by` one for each category. An empty bar has NaN, or a count of 0. */
export const layersAt = ({ grid }: BinnedAggregate, pixel: number): number[] => [
  ...grid.data.subarray(pixel * grid.depth, (pixel + 1) * grid.depth),
];

export function totalAt(tally: BinnedAggregate, pixel: number): number {
  const present = layersAt(tally, pixel).filter((value) => !Number.isNaN(value));
  return present.length > 0 ? present.reduce((a, b) => a + b) : NaN;
}

/** Each layer's start and end. Positive values stack upwards from zero, and negative ones downwards. */
export function stackAt(tally: BinnedAggregate, pixel: number): Range[] {
  const ends = [0, 0];
  return layersAt(tally, pixel).map((value) => {
    const side = Number(value < 0);
    return [ends[side], (ends[side] += Number.isFinite(value) ? value : 0)];
  });
}

interface BarStyle {
  view: FullView;
  /** The axis of the bars' places. */
  axis: Axis;
  pixelRatio: number;
  /** Between wide bars, in CSS pixels. */
  gap: number;
  /** The grey bars are drawn this much as long as they are. */
  greyScale: number;
  /** By layer. Without one, the style sheet decides. */
  fills: (string | undefined)[];
  /** If given, all but these stretches of a bar are faint. */
  keptOf?: (slot: Slot) => Range[];
}

export function drawBars(
  { all, selected }: Tallies,
  slots: Slot[],
  { view, axis, pixelRatio, gap, greyScale, fills, keptOf }: BarStyle,
): TemplateResult {
  const [width, height] = [view.width / pixelRatio, view.height / pixelRatio];
  const toPixel = (along: Axis, value: number): number => {
    const fraction = toFraction(value, view[`${along}Range`], view[`${along}Scale`]);
    // A log axis has no place for negative values.
    const inView = clamp(Number.isNaN(fraction) ? -1 : fraction, -0.1, 1.1);
    return along === 'x' ? inView * width : (1 - inView) * height;
  };
  const outline = (slot: Slot, stretch: Range, [start, end]: number[]): string => {
    const [first, last] = [slot.from, slot.to].map((value) => toPixel(axis, value)).sort((a, b) => a - b);
    const inset = Math.min((last - first) / 10, gap / 2);
    const [a, b] = stretch.map((value) => clamp(toPixel(axis, value), first + inset, last - inset));
    const [base, exact] = [start, end].map((value) => toPixel(axis === 'x' ? 'y' : 'x', value));
    // A bar that has any rows is never too short to see.
    const tip = Math.abs(exact - base) >= 1 ? exact : base + Math.sign(exact - base);
    if (start === end) return '';
    return axis === 'x' ? `M${a},${base}H${b}V${tip}H${a}Z` : `M${base},${a}V${b}H${tip}V${a}Z`;
  };
  const whole = ({ from, to }: Slot): Range[] => [[from, to]];
  /** One for each layer. */
  const paths = (tally: BinnedAggregate, stretchesOf = whole, scale = 1): string[] => {
    const stacks = slots.map((slot) => ({
      slot,
      stack: stackAt(tally, slot.pixel),
      stretches: stretchesOf(slot),
    }));
    return Array.from({ length: tally.grid.depth }, (_, layer) =>
      stacks
        .flatMap(({ slot, stack, stretches }) =>
          stretches.map((each) =>
            outline(
              slot,
              each,
              stack[layer].map((end) => scale * end),
            ),
          ),
        )
        .join(''),
    );
  };
  const colored = (name: string, stretchesOf?: typeof whole): unknown =>
    paths(selected ?? all, stretchesOf).map(
      (path, layer) =>
        svg`<path part="bar" class=${name} .style=${fills[layer] ? `fill: ${fills[layer]}` : ''} d=${path}></path>`,
    );
  return html`<svg viewBox="0 0 ${width} ${height}" preserveAspectRatio="none" aria-hidden="true">
    ${selected ? svg`<path part="unselected" class="unselected" d=${paths(all, whole, greyScale).join('')}></path>` : nothing}
    ${keptOf ? colored('outside') : nothing} ${colored('', keptOf)}
  </svg>`;
}
