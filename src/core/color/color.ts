import { rgb } from 'd3-color';
import { clamp, isRecord, mapValues } from '../util.js';
import { quote, suggest } from '../errors.js';
import { COLORMAP_NAMES, namedColormap } from './colormaps.js';
import { fromJson, list, looksLikeJson } from '../options/types.js';
import type { OptionType } from '../options/schema.js';

/** Red, green, blue and alpha, each from 0 to 255. */
export type Rgba = [number, number, number, number];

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

/** One colour varies alpha; a list or a named map varies the colour. */
export type Colormap = { ramp: Rgba[] } | { single: Rgba };

export const colormap: OptionType<string | readonly string[], Colormap> = {
  check(value, path) {
    const ramp = typeof value === 'string' ? namedColormap(value) : value;
    if (ramp) return { ramp: colors.check(ramp, path) };
    const single = typeof value === 'string' && parseColor(value);
    if (single) return { single };
    return path.fail(
      `${quote(value)} is neither a colour map nor a CSS colour. ${suggest(value, COLORMAP_NAMES)}`,
    );
  },
  fromText(text) {
    const parts = colors.fromText(text);
    return Array.isArray(parts) && parts.length === 1 && !looksLikeJson(text) ? parts[0] : parts;
  },
  control: { type: 'colormap' },
};

export type ColorKey = Rgba[] | Record<string, Rgba>;

export const colorKey: OptionType<readonly string[] | Record<string, string>, ColorKey> = {
  check: (value, path) =>
    isRecord(value)
      ? mapValues(value, (each, key) => color.check(each, path.at(key)))
      : colors.check(value, path),
  fromText: (text) => (looksLikeJson(text) ? fromJson(text) : colors.fromText(text)),
};
