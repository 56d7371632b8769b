// Which ranges a plot shows: the user's zoom, else those that were given, else the data's.
import type { Range } from '../../core/options/types.js';
import {
  automaticRange,
  checkView,
  fromFraction,
  rangeFault,
  TRANSFORMS,
  type FullView,
  type Scale,
} from '../../core/view.js';
import type { Ranges } from '../events.js';
import { AXES, type Axis, type AxisContent } from '../layers/layer.js';

export interface Framing {
  /** A view's options, still to be checked. */
  given: Record<string, unknown>;
  contents: Record<Axis, AxisContent[]>;
  /** The range that an axis's column has declared. */
  declared: Partial<Record<Axis, Range>>;
  /** How much longer on screen a unit of y is than a unit of x. */
  aspect?: number;
  /** The axes whose range keeps up with the data. */
  follow: string;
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

export class Viewport {
  view?: FullView;
  zoomed: Partial<Ranges> = {};
  /** The view without the zoom. Finding it may scan the data, so it waits until it is asked for. */
  #home?: () => FullView;
  /** Of the axes that do not follow the data. */
  #kept: Partial<Record<Axis, { range: Range; key: string }>> = {};

  get isZoomed(): boolean {
    return Boolean(this.zoomed.xRange ?? this.zoomed.yRange);
  }

  get showsEverything(): boolean {
    const { view } = this;
    let home: FullView | undefined;
    try {
      home = this.#home?.();
    } catch {
      // A data source may not know its ranges, and then there is always more to see.
      return false;
    }
    return !view || !home || AXES.every((axis) => lengthOf(view, axis) >= 0.999 * lengthOf(home, axis));
  }

  forgetRanges(): void {
    this.#kept = {};
  }

  /** `isSettled` is false while data is still arriving. It throws if the options are wrong. */
  choose({ given, contents, declared, aspect, follow }: Framing, isSettled: boolean): void {
    this.view = this.#home = undefined;
    const checked = checkView(given);
    for (const axis of AXES) {
      const zoomed = this.zoomed[`${axis}Range`];
      if (!zoomed || rangeFault(zoomed, checked[`${axis}Scale`])) delete this.zoomed[`${axis}Range`];
    }
    const isOpen = (axis: Axis): boolean =>
      !checked[`${axis}Range`] && !this.zoomed[`${axis}Range`] && contents[axis].length === 0;
    if (AXES.some(isOpen)) return;

    const automatic = (axis: Axis): Range => {
      const [scale, own] = [checked[`${axis}Scale`], declared[axis]];
      if (own && !rangeFault(own, scale)) return own;
      const key = JSON.stringify([scale, contents[axis].map(({ label }) => label)]);
      if (!follow.includes(axis) && this.#kept[axis]?.key === key) return this.#kept[axis].range;
      const bounds = contents[axis].flatMap((content) => content.bounds(scale));
      const range = automaticRange(bounds, scale);
      this.#kept[axis] = isSettled && bounds.some(({ min, max }) => min < max) ? { range, key } : undefined;
      return range;
    };
    const complete = (zoomed: Partial<Ranges>): FullView => {
      const [xRange, yRange] = AXES.map(
        (axis) => zoomed[`${axis}Range`] ?? checked[`${axis}Range`] ?? automatic(axis),
      );
      const view = { ...checked, xRange, yRange };
      return aspect ? withAspect(view, aspect) : view;
    };
    this.view = complete(this.zoomed);
    this.#home = () => complete({});
  }
}
