// Values as people read them.
import { clamp } from '../../core/util.js';
import { RAMP_STEPS, rampTable } from '../../steps/image/shade-plan.js';
import type { Rgba, Colormap } from '../../core/color/color.js';

export { formatNumber } from '../../core/format/numbers.js';

export const cssColor = ([r, g, b, a]: Rgba): string => `rgb(${r} ${g} ${b} / ${a / 255})`;
export const percent = (fraction: number): string => `${(100 * fraction).toFixed(4)}%`;

/** Lists and geometries would not fit in a tooltip or a cell. */
export const isNested = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !(value instanceof Date);

export const rampOf = (cmap: Colormap): Rgba[] =>
  'ramp' in cmap
    ? cmap.ramp
    : [0.15, 1].map((alpha) => [...cmap.single.slice(0, 3), alpha * cmap.single[3]] as Rgba);

/** The colour from 0 to 1 along evenly spaced ones, as shading gives it. */
export function rampAt(ramp: Rgba[]): (position: number) => Rgba {
  const table = rampTable(ramp);
  return (position) => {
    const start = 4 * Math.round(clamp(position, 0, 1) * RAMP_STEPS);
    return [...table.subarray(start, start + 4)] as Rgba;
  };
}
