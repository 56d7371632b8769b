// Which colour each category gets.
import { lab, rgb } from 'd3-color';
import { PixelfoldError, quote, suggest } from '../errors.js';
import type { Category } from '../table/categories.js';
import { parseColor, type ColorKey, type Rgba } from './color.js';
import { defaultCategoryColor } from './colormaps.js';
import { NamedColors } from './named-colors.js';

export const MISSING_COLOR: Rgba = [150, 150, 150, 255];

/** Colours that are nearer than this in CIELAB would be taken for each other. */
const LEAST_DISTANCE = 45;
/** A long key is near to every colour, so the search for another must end. */
const MAX_TRIES = 12;

const parsed: Rgba[] = [];
const paletteColor = (index: number): Rgba =>
  (parsed[index] ??= parseColor(defaultCategoryColor(index)) as Rgba);

/** `categories` are in the order of the layers of a `by`. `user` names the step or element, for messages. */
export function categoryColors(
  categories: readonly Category[],
  key: ColorKey | undefined,
  user: string,
): Rgba[] {
  if (!key) return categories.map((category, i) => (category === null ? MISSING_COLOR : paletteColor(i)));
  if (key instanceof NamedColors) {
    const count = categories.filter((category) => category !== null).length;
    const colors = key.isPalette ? key.colors : evenlyAlong(key.ramp, count);
    const given = categories.map((category, i) => (category === null ? MISSING_COLOR : colors[i]));
    return completed(given, colors);
  }
  if (!Array.isArray(key)) return completed(byName(categories, key, user), Object.values(key));
  return categories.map((category, i) => {
    if (i < key.length || category === null) return key[i] ?? MISSING_COLOR;
    const problem = `colorKey has ${key.length} colours, but there are ${categories.length} categories.`;
    throw new PixelfoldError('invalid-step', `${user}: ${problem}`);
  });
}

function evenlyAlong(ramp: Rgba[], count: number): Rgba[] {
  return Array.from({ length: count }, (_, i) => {
    const along = (count > 1 ? i / (count - 1) : 0.5) * (ramp.length - 1);
    const to = ramp[Math.ceil(along)];
    return ramp[Math.floor(along)].map((from, k) => Math.round(from + (to[k] - from) * (along % 1))) as Rgba;
  });
}

const warned = new Set<string>();

function byName(
  categories: readonly Category[],
  key: Record<string, Rgba>,
  user: string,
): (Rgba | undefined)[] {
  const colors = categories.map((category, i) => {
    if (Object.hasOwn(key, String(category))) return key[String(category)];
    // Among bins, the layer of missing values can also go by its number.
    if (category === null) return (categories[i - 1] === i - 1 && key[i]) || MISSING_COLOR;
    return undefined;
  });
  const unnamed = categories.filter((_, i) => !colors[i]).map(String);
  if (unnamed.length === 0) return colors;
  const names = new Set(categories.map(String));
  const unused = Object.keys(key).filter((name) => !names.has(name));
  if (unused.length > 0 && unused.length === Object.keys(key).length) {
    const problem = `colorKey names none of the categories: there is no ${quote(unused[0])}.`;
    throw new PixelfoldError('invalid-step', `${user}: ${problem} ${suggest(unused[0], unnamed)}`);
  }
  // A key may serve several tables, so a name that is left over is no error. Short names are all near to each other.
  for (const name of unused.filter(({ length }) => length > 3).slice(0, 20)) {
    const hint = suggest(name, unnamed.slice(0, 100));
    const warning = `${user}: colorKey names ${quote(name)}, which is no category. ${hint}`;
    if (!hint.startsWith('Did') || warned.has(warning)) continue;
    warned.add(warning);
    console.warn(warning);
  }
  return colors;
}

/** A category without a colour keeps its usual one, unless that is like one of those `used`. It then takes a spare one. */
function completed(colors: (Rgba | undefined)[], used: Rgba[]): Rgba[] {
  const toLab = ([r, g, b]: Rgba): ReturnType<typeof lab> => lab(rgb(r, g, b));
  const taken = colors.includes(undefined) ? used.map(toLab) : [];
  const isFree = (color: Rgba): boolean => {
    const { l, a, b } = toLab(color);
    return taken.every((other) => Math.hypot(l - other.l, a - other.a, b - other.b) >= LEAST_DISTANCE);
  };
  let spare = colors.length;
  return colors.map((given, i) => {
    if (given) return given;
    let color = paletteColor(i);
    for (let tries = 0; tries < MAX_TRIES && !isFree(color); tries++) color = paletteColor(spare++);
    return color;
  });
}
