import { hcl } from 'd3-color';
import type { Rgba } from './rgba.js';
import sampled from './sampled-colors.js?evaluated';

// Every fifth colour of Peter Kovesi's "fire" (CET-L03, CC BY 4.0), as colorcet distributes it.
const FIRE =
  '000000 190000 260000 300000 380000 400000 470000 4f0000 560000 5e0100 660100 6e0100 760100 7f0200 870200 ' +
  '900300 980300 a10400 a90400 b20500 bb0600 c40700 cd0900 d60a00 df0d00 e81000 f01800 f62600 f93500 fb4300 ' +
  'fd5100 fe5d00 fe6800 fe7300 ff7e00 ff8700 ff9100 ff9a00 ffa300 ffab01 ffb402 ffbc03 ffc404 ffcc05 ffd407 ' +
  'ffdc0a ffe30d ffeb12 fff324 fff953 fffea8 ffffff';

/** The colours that sampled-ramps.ts has written as steps. */
export function expandRamp(channels: [start: number, steps: string][]): Rgba[] {
  const [red, green, blue] = channels.map(([level, steps]) => [
    level,
    ...[...steps].map((step) => (level += step.charCodeAt(0) - 80)),
  ]);
  return red.map((_, i) => [red[i], green[i], blue[i], 255]);
}

const COLORMAPS: Record<string, () => string[]> = {
  fire: () => FIRE.split(' ').map((hex) => `#${hex}`),
  viridis: () => expandRamp(sampled.viridis).map((color) => `rgb(${color.slice(0, 3)})`),
};

/** The maps that controls offer. */
export const COLORMAP_NAMES = [...Object.keys(COLORMAPS), ...sampled.names.sampled];

/**
 * Bokeh's `viridis256` is `viridis`, and its `category20_8` is the start of `category20`. Its sized ColorBrewer maps
 * run the other way, and so are not taken.
 */
export const withoutSize = (name: string): string =>
  /^(viridis|inferno|magma|plasma|cividis|turbo)256$/.exec(name)?.[1] ??
  /^(category\d+[bc]?|set\d|dark2|pastel\d)_\d+$/.exec(name)?.[1] ??
  name;

/** The colours of a map that is always at hand. The suffix `_r` reverses it. */
export function namedColormap(name: string): string[] | undefined {
  const base = withoutSize(name.toLowerCase().replace(/_r$|^cet_(?=fire)/g, ''));
  if (!Object.hasOwn(COLORMAPS, base)) return undefined;
  return /_r$/i.test(name) ? COLORMAPS[base]().reverse() : COLORMAPS[base]();
}

/** Kept, since a plot may ask for thousands in every frame. */
const categoryColors: string[] = [...sampled.categories];

/** Ten familiar colours, then hues a golden angle apart, so that neighbours always differ. */
export function defaultCategoryColor(index: number): string {
  return (categoryColors[index] ??= hcl(index * 137.508, 62, [58, 46, 68][index % 3]).formatHex());
}
