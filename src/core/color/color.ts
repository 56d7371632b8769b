import { rgb } from 'd3-color';
import { clamp, isRecord, mapValues } from '../util.js';
import { quote, suggest } from '../errors.js';
import { COLORMAP_NAMES, namedColormap } from './colormaps.js';
import { CATALOG_NAMES, NamedColors } from './named-colors.js';
import type { Rgba } from './rgba.js';
import { list, looksLikeJson } from '../options/types.js';
import type { OptionType } from '../options/schema.js';

export type { Rgba };

export function parseColor(text: string): Rgba | undefined {
  const { r, g, b, opacity } = rgb(text);
  if (opacity === 0) return [0, 0, 0, 0];
  if (Number.isNaN(r)) return askBrowser(text);
  return [r, g, b, opacity * 255].map((channel) => clamp(Math.round(channel), 0, 255)) as Rgba;
}

/** For what d3 cannot read, such as oklch() and color-mix(). */
function askBrowser(text: string): Rgba | undefined {
  if (typeof OffscreenCanvas === 'undefined') return undefined;
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  if (!context) return undefined;
  // An invalid colour is ignored, which leaves the gradient in place.
  context.fillStyle = context.createLinearGradient(0, 0, 1, 1);
  context.fillStyle = text;
  if (typeof context.fillStyle !== 'string') return undefined;
  context.fillRect(0, 0, 1, 1);
  return [...context.getImageData(0, 0, 1, 1).data] as Rgba;
}

export const color: OptionType<string, Rgba> = {
  check: (value, path) =>
    (typeof value === 'string' && parseColor(value)) || path.expected('a CSS colour', value),
  fromText: (text) => text.trim(),
  control: { type: 'color' },
};

const colors = list(color);

const NAMES = [...COLORMAP_NAMES, ...CATALOG_NAMES];

/** One word stays a word, which may be a name. */
function colorsFromText(text: string): unknown {
  const parts = colors.fromText(text);
  return Array.isArray(parts) && parts.length === 1 && !looksLikeJson(text) ? parts[0] : parts;
}

/** One colour varies alpha; a list or a named map varies the colour. `loadColors` must come before a ramp is read. */
export type Colormap = { ramp: Rgba[] } | { single: Rgba };

export const colormap: OptionType<string | readonly string[], Colormap> = {
  check(value, path) {
    const ramp = typeof value === 'string' ? namedColormap(value) : value;
    if (ramp) return { ramp: colors.check(ramp, path) };
    const single = typeof value === 'string' && parseColor(value);
    if (single) return { single };
    const named = typeof value === 'string' && NamedColors.find(value);
    return (
      named || path.fail(`${quote(value)} is neither a colour map nor a CSS colour. ${suggest(value, NAMES)}`)
    );
  },
  fromText: colorsFromText,
  control: { type: 'colormap' },
};

export type ColorKey = Rgba[] | Record<string, Rgba> | NamedColors;

export const colorKey: OptionType<string | readonly string[] | Record<string, string>, ColorKey> = {
  check(value, path) {
    if (isRecord(value)) return mapValues(value, (each, key) => color.check(each, path.at(key)));
    if (typeof value !== 'string') return colors.check(value, path);
    const ramp = namedColormap(value);
    if (ramp) return NamedColors.of(value, colors.check(ramp, path));
    const single = parseColor(value);
    if (single) return [single];
    return (
      NamedColors.find(value) ??
      path.fail(`${quote(value)} is neither a palette nor a CSS colour. ${suggest(value, NAMES)}`)
    );
  },
  fromText(text) {
    const parts = colorsFromText(text);
    return typeof parts === 'string' && parseColor(parts) ? [parts] : parts;
  },
};
