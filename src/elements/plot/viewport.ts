// Which ranges a plot shows: the user's zoom, else those that were given, else the data's.
import type { Range } from '../../core/options/types.js';
import {
  automaticRange,
  checkView,
  fromFraction,
  rangeFault,
  toFraction,
  TRANSFORMS,
  type Bounds,
  type CheckedView,
  type FullView,
  type Scale,
} from '../../core/view.js';
import type { Ranges } from '../events.js';
import { AXES, type Axis, type AxisContent } from '../contracts.js';
import { BoundsLoader } from './bounds-loader.js';

const PADDING_STEPS = 200;

export interface Framing {
  /** A view's options, still to be checked. */
  given: Record<string, unknown>;
  contents: Record<Axis, AxisContent[]>;
  /** The range that an axis's column has declared. */
  declared: Partial<Record<Axis, Range>>;
  /** How much longer on screen a unit of y is than a unit of x. */
  aspect?: number;
  /** In CSS pixels, in place of the contents' own. */
  padding?: number;
  /** What padding is measured against, in CSS pixels. Linked axes have the same, so that their ranges agree. */
  lengths: Record<Axis, number>;
  /** The axes whose range keeps up with the data. */
  follow: string;
  /** False while data is still arriving, whose range is then not kept. */
  isSettled: boolean;
}

/** The part of a range between two fractions of it, unless float64 or the scale cannot show that. */
export function section(range: Range, scale: Scale, from: number, to: number): Range | undefined {
  const next: Range = [fromFraction(from, range, scale), fromFraction(to, range, scale)];
  const resolvable = Math.abs(next[1] - next[0]) > Math.max(...next.map(Math.abs)) * 2 ** -46;
  return (resolvable || to - from >= 1) && !rangeFault(next, scale) ? next : undefined;
}

/** On a Mercator axis, in degrees at the equator. */
function lengthOf(view: FullView, axis: Axis): number {
  const scale = view[`${axis}Scale`];
  const [from, to] = view[`${axis}Range`].map(TRANSFORMS[scale].forward);
  return Math.abs(to - from) * (scale === 'mercator' ? 180 / Math.PI : 1);
}

/** Widens one range about its middle, so that nothing goes out of view. */
function withAspect(view: FullView, aspect: number): FullView {
  const excess = lengthOf(view, 'x') / view.width / ((aspect * lengthOf(view, 'y')) / view.height);
  if (Math.abs(excess - 1) < 1e-6) return view;
  const [axis, growth] = excess > 1 ? (['y', excess] as const) : (['x', 1 / excess] as const);
  const widened = section(view[`${axis}Range`], view[`${axis}Scale`], (1 - growth) / 2, (1 + growth) / 2);
  return widened ? { ...view, [`${axis}Range`]: widened } : view;
}

/** Widens a range until each part's bounds are its `padding` from the ends of an axis that is `length` long. */
function withPadding(
  range: Range,
  scale: Scale,
  length: number,
  parts: { bounds: Bounds[]; padding: number }[],
): Range {
  let from = 0;
  let to = 1;
  for (const { bounds, padding } of parts) {
    if (padding === 0 || !bounds.some(({ min, max }) => min <= max)) continue;
    const exact = padding / Math.max(length - 2 * padding, 2 * padding);
    // In steps, so that the range does not change with each pixel of the frame.
    const share = Math.ceil(exact * PADDING_STEPS) / PADDING_STEPS;
    const [low, high] = automaticRange(bounds, scale).map((end) => toFraction(end, range, scale));
    from = Math.min(from, Math.max(low, 0) - share);
    to = Math.max(to, Math.min(high, 1) + share);
  }
  return from === 0 && to === 1 ? range : (section(range, scale, from, to) ?? range);
}

export class Viewport {
  view?: FullView;
  /** Set while the view is the old one, because a data source has yet to tell its ranges. */
  isStale = false;
  zoomed: Partial<Ranges> = {};
  readonly #bounds: BoundsLoader;
  #chosen?: { checked: CheckedView; framing: Framing };
  /** The ranges of the axes that do not follow the data. */
  #kept: Partial<Record<Axis, { range: Range; key: string }>> = {};

  constructor(onBounds: () => void) {
    this.#bounds = new BoundsLoader(onBounds);
  }

  get pending(): Promise<void> | undefined {
    return this.#bounds.pending;
  }

  /** The view that a reset would give. Undefined while a data source has yet to tell its ranges. */
  get unzoomed(): FullView | undefined {
    return this.#chosen && this.#complete(this.#chosen.checked, this.#chosen.framing, {});
  }

  /** False while a data source has yet to tell its ranges. It throws if the data's range cannot be shown. */
  get showsEverything(): boolean {
    const { view } = this;
    if (!view || !this.#chosen) return true;
    const whole = this.unzoomed;
    return whole !== undefined && AXES.every((axis) => lengthOf(view, axis) >= 0.999 * lengthOf(whole, axis));
  }

  forgetRanges(): void {
    this.#kept = {};
  }

  clear(): void {
    this.view = this.#chosen = undefined;
    this.isStale = false;
  }

  /** It throws if the options are wrong, or a data source has failed. */
  choose(framing: Framing): void {
    const old = this.view;
    this.clear();
    try {
      const checked = checkView(framing.given);
      for (const axis of AXES) {
        const zoomed = this.zoomed[`${axis}Range`];
        if (!zoomed || rangeFault(zoomed, checked[`${axis}Scale`])) delete this.zoomed[`${axis}Range`];
      }
      const lacksRange = (axis: Axis): boolean =>
        !checked[`${axis}Range`] && !this.zoomed[`${axis}Range`] && framing.contents[axis].length === 0;
      if (AXES.some(lacksRange)) return;
      const view = this.#complete(checked, framing, this.zoomed);
      this.view = view ?? old;
      this.isStale = !view;
      this.#chosen = { checked, framing };
    } finally {
      this.#bounds.abortUnused();
    }
  }

  #complete(checked: CheckedView, framing: Framing, zoomed: Partial<Ranges>): FullView | undefined {
    const [xRange, yRange] = AXES.map(
      (axis) =>
        zoomed[`${axis}Range`] ??
        checked[`${axis}Range`] ??
        this.#dataRange(axis, checked[`${axis}Scale`], framing),
    );
    if (!xRange || !yRange) return undefined;
    const view = { ...checked, xRange, yRange };
    return framing.aspect ? withAspect(view, framing.aspect) : view;
  }

  #dataRange(
    axis: Axis,
    scale: Scale,
    { contents, declared, follow, isSettled, padding, lengths }: Framing,
  ): Range | undefined {
    const own = declared[axis];
    if (own && !rangeFault(own, scale)) return own;
    const key = JSON.stringify([scale, contents[axis].map(({ label }) => label)]);
    if (!follow.includes(axis) && this.#kept[axis]?.key === key) return this.#kept[axis].range;
    const answers = contents[axis].map((content) => this.#bounds.get(content, scale));
    if (!answers.every((answer) => answer !== undefined)) return undefined;
    const bounds = answers.flat();
    const parts = contents[axis].map((content, i) => ({
      bounds: answers[i],
      padding: content.categories ? 0 : (padding ?? content.padding ?? 0),
    }));
    const range = withPadding(automaticRange(bounds, scale), scale, lengths[axis], parts);
    this.#kept[axis] = isSettled && bounds.some(({ min, max }) => min < max) ? { range, key } : undefined;
    return range;
  }
}
