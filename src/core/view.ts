import type { Extent } from './table/numbers.js';
import { clamp } from './util.js';
import { ascending, boolean, choice, integer, number, range, type Range } from './options/types.js';
import {
  checkOptions,
  defaulted,
  optional,
  OptionPath,
  required,
  type Checked,
  type Given,
} from './options/schema.js';

export type Scale = 'linear' | 'log' | 'mercator';

export const MAX_SIDE = 32_768;
/** Where a square Web Mercator map ends. */
export const MERCATOR_LIMIT = 85.0511287798066;
/** Half the equator, in Web Mercator's metres. */
export const HALF_WORLD = Math.PI * 6_378_137;

export const viewSchema = {
  /** In pixels. */
  width: required(integer(1, MAX_SIDE)),
  height: required(integer(1, MAX_SIDE)),
  /**
   * `[from, to]` as numbers, Dates or ISO times. By default, the data's. A reversed range mirrors the
   * result.
   */
  xRange: optional(range),
  yRange: optional(range),
  /** `mercator` takes latitude in degrees. */
  xScale: defaulted(choice('linear', 'log'), 'linear'),
  yScale: defaulted(choice('linear', 'log', 'mercator'), 'linear'),
  /** Whether x is a longitude: the data repeats every 360°, and shapes cross the antimeridian the short way. */
  wrap: optional(boolean),
  /** The least that a pixel may span, in data units. A range that is too short for that gets fewer pixels. */
  xSampling: optional(number({ min: 0 })),
  ySampling: optional(number({ min: 0 })),
  /** What `width` and `height` are multiplied by. */
  pixelRatio: optional(number({ min: 1 / 64, max: 64, softMax: 4 })),
};

export type View = Given<typeof viewSchema>;
type Rarer = 'wrap' | 'xSampling' | 'ySampling' | 'pixelRatio';
export type CheckedView = Omit<Checked<typeof viewSchema>, Rarer> & Pick<View, Rarer>;
export type FullView = CheckedView & { xRange: Range; yRange: Range };

interface Transform {
  forward(value: number): number;
  inverse(position: number): number;
  /** Values must lie strictly between these. */
  domain: Range;
}

export const TRANSFORMS: Record<Scale, Transform> = {
  linear: { forward: (value) => value, inverse: (position) => position, domain: [-Infinity, Infinity] },
  log: { forward: Math.log10, inverse: (position) => 10 ** position, domain: [0, Infinity] },
  mercator: {
    forward: (degrees) => Math.log(Math.tan(((90 + degrees) * Math.PI) / 360)),
    inverse: (position) => (Math.atan(Math.sinh(position)) * 180) / Math.PI,
    domain: [-90, 90],
  },
};

/** Why a range cannot be shown on a scale, if it cannot. */
export function rangeFault([from, to]: Range, scale: Scale): string | undefined {
  const { forward, domain } = TRANSFORMS[scale];
  if (!(Math.min(from, to) > domain[0] && Math.max(from, to) < domain[1])) {
    return {
      linear: 'finite',
      log: 'above 0 on a log axis',
      mercator: 'between -90 and 90 on a Mercator axis',
    }[scale];
  }
  const length = forward(to) - forward(from);
  return Number.isFinite(length) && Number.isFinite(MAX_SIDE / length)
    ? undefined
    : 'a range that float64 can divide';
}

export function checkView(view: unknown): CheckedView {
  const path = new OptionPath('invalid-view', 'view');
  if (view === undefined || view === null)
    path.fail('this pipeline needs one, such as { width: 900, height: 525 }.');
  const checked = checkOptions(viewSchema, view, path);
  for (const axis of ['x', 'y'] as const) {
    const given = checked[`${axis}Range`];
    const fault = given && rangeFault(given, checked[`${axis}Scale`]);
    if (fault) path.at(`${axis}Range`).expected(fault, given);
  }
  const longest = Math.round(Math.max(checked.width, checked.height) * (checked.pixelRatio ?? 1));
  if (longest > MAX_SIDE)
    path.at('pixelRatio').fail(`makes a side ${longest} pixels long, and the limit is ${MAX_SIDE}.`);
  return checked;
}

/** The pixels along an axis that a pixel ratio and a sampling interval leave. Without a range, the interval is ignored. */
export function pixelsAlong(
  pixels: number,
  ratio: number,
  range: Range | undefined,
  scale: Scale,
  sampling = 0,
): number {
  const wanted = Math.max(1, Math.round(pixels * ratio));
  if (!range) return wanted;
  const [low, high] = ascending(range);
  const least = Math.min(sampling, high - low);
  // On a curved scale, the pixels that span least are at an end.
  const share = Math.max(
    toFraction(low + least, [low, high], scale),
    toFraction(high - least, [high, low], scale),
  );
  const most =
    sampling > 0 ? Math.floor((scale === 'linear' ? (high - low) / least : 1 / share) + 1e-9) : Infinity;
  return Math.max(1, Math.min(wanted, most));
}

/** The view with the size that its pixel ratio and its sampling intervals leave, and without those. */
export function inPixels({ xSampling, ySampling, pixelRatio = 1, ...view }: FullView): FullView {
  return {
    ...view,
    width: pixelsAlong(view.width, pixelRatio, view.xRange, view.xScale, xSampling),
    height: pixelsAlong(view.height, pixelRatio, view.yRange, view.yScale, ySampling),
  };
}

export type Bounds = Pick<Extent, 'min' | 'max' | 'minPositive'>;

/** The range of the values that a scale can show, widened if it is a single value. */
export function automaticRange(all: Bounds[], scale: Scale): Range {
  let low = Math.min(...all.map((bounds) => (scale === 'log' ? bounds.minPositive : bounds.min)));
  let high = Math.max(...all.map((bounds) => bounds.max));
  if (!(low <= high)) return scale === 'log' ? [0.1, 10] : [-1, 1];
  const limit = (value: number): number =>
    scale === 'mercator' && Math.abs(value) >= 90 ? clamp(value, -MERCATOR_LIMIT, MERCATOR_LIMIT) : value;
  [low, high] = [limit(low), limit(high)].sort((a, b) => a - b);
  if (low === high) {
    const margin = Math.max(1, Math.abs(low) * 2 ** -40);
    const widensByFactor = scale === 'log' && low <= 1;
    low = widensByFactor ? low / 10 : limit(low - margin);
    high = widensByFactor ? high * 10 : limit(high + margin);
  }
  const fault = rangeFault([low, high], scale);
  return fault
    ? new OptionPath('invalid-view', 'view', "the data's range").expected(fault, [low, high])
    : [low, high];
}

/** Where a value lies along a range: 0 at its start and 1 at its end. */
export function toFraction(value: number, [from, to]: Range, scale: Scale): number {
  const { forward } = TRANSFORMS[scale];
  return (forward(value) - forward(from)) / (forward(to) - forward(from));
}

export function fromFraction(fraction: number, [from, to]: Range, scale: Scale): number {
  const { forward, inverse } = TRANSFORMS[scale];
  return inverse(forward(from) + fraction * (forward(to) - forward(from)));
}

/** From the view's bottom left, in its pixels. */
export const pixelOf = (view: FullView, [x, y]: number[]): [number, number] => [
  view.width * toFraction(x, view.xRange, view.xScale),
  view.height * toFraction(y, view.yRange, view.yScale),
];
