// Decides how a grid is to be coloured, for any backend.
import type { ColorKey, Rgba } from '../../core/color/color.js';
import { PixelfoldError, quote, suggest } from '../../core/errors.js';
import type { Shape } from '../../core/stored.js';
import type { Category } from '../../core/table/categories.js';
import { remember } from '../../core/util.js';

/** The options of `shade`, once checked. */
export interface ShadeOptions {
  cmap: { single: Rgba } | { ramp: Rgba[] };
  how: 'eq_hist' | 'log' | 'cbrt' | 'linear';
  span?: [number, number];
  center?: number;
  alpha: number;
  minAlpha: number;
  rescaleDiscreteLevels: boolean;
  colorKey?: ColorKey;
  colorBaseline?: number;
  /** Set by the engine if the grid holds the sums of these categories' colours, in place of their layers. */
  mixed?: Category[];
}

export interface ShadePlan {
  shape: Shape;
  step: ShadeOptions;
  paint: Paint;
}

/** Evenly spaced colours; one for each layer; or one for each code, with the codes ascending. */
export type Paint =
  | { kind: 'ramp'; colors: Rgba[] }
  | { kind: 'mix'; colors: Rgba[] }
  | { kind: 'codes'; colors: Rgba[]; codes: number[] };

export const withAlpha = ([r, g, b, a]: Rgba, alpha: number): Rgba => [r, g, b, (a * alpha) / 255];

export function fail(problem: string): never {
  throw new PixelfoldError('invalid-step', `shade: ${problem}`);
}

/** The grid itself, or the one of a summary that has this name, or without a name the first. */
export function gridToShade<Grid extends { kind: 'grid' }>(
  input: NoInfer<Grid> | { kind: 'grids'; grids: Record<string, Grid> } | { kind: 'image' },
  name: string | undefined,
): Grid {
  if (input.kind === 'image') fail('needs a grid, but gets an image.');
  if (input.kind === 'grid' && name === undefined) return input;
  const grids = input.kind === 'grids' ? input.grids : {};
  if (name === undefined) return Object.values(grids)[0];
  if (Object.hasOwn(grids, name)) return grids[name];
  return fail(`no grid ${quote(name)} from a summary. ${suggest(name, Object.keys(grids))}`);
}

export function rampPaint({ cmap, alpha, minAlpha }: ShadeOptions): Paint {
  if ('single' in cmap)
    return { kind: 'ramp', colors: [withAlpha(cmap.single, minAlpha), withAlpha(cmap.single, alpha)] };
  return { kind: 'ramp', colors: cmap.ramp.map((color) => withAlpha(color, alpha)) };
}

/** How far a centred scale reaches to each side, if a span says so. */
export const reachOf = (center: number, span?: [number, number]): number | undefined =>
  span && Math.min(Math.max(center - span[0], span[1] - center), Number.MAX_VALUE);

/** eq_hist cuts a bin again if it holds more than 1/CROWDED of the pixels, up to DEPTH times. */
export const HISTOGRAM = { CROWDED: 512, DEPTH: 4 };

/** Sixteen for each level of a channel, so that the table adds no visible error. */
export const RAMP_STEPS = 255 * 16;

const tables = new Map<string, Uint8Array>();

/** RGBA at every step along evenly spaced colours, rounded down. The last few tables are kept. */
export function rampTable(colors: Rgba[]): Uint8Array {
  if (tables.size > 16) tables.clear();
  return remember(tables, String(colors), () =>
    new Uint8Array(4 * (RAMP_STEPS + 1)).map((_, i) => {
      const along = ((i >> 2) * (colors.length - 1)) / RAMP_STEPS;
      const from = colors[Math.floor(along)][i & 3];
      const to = colors[Math.ceil(along)][i & 3];
      return from + (to - from) * (along % 1) + 1e-6;
    }),
  );
}
