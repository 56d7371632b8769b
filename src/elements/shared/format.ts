// Values as people read them.
import { format } from 'd3-format';
import { clamp, DAY } from '../../core/util.js';
import { RAMP_STEPS, rampTable } from '../../steps/image/shade-plan.js';
import type { Rgba, Colormap } from '../../core/color/color.js';

export const cssColor = ([r, g, b, a]: Rgba): string => `rgb(${r} ${g} ${b} / ${a / 255})`;
export const percent = (fraction: number): string => `${(100 * fraction).toFixed(4)}%`;

/** Lists and geometries would not fit in a tooltip or a cell. */
export const isNested = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !(value instanceof Date);

export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '–' : value > 0 ? '∞' : '−∞';
  const magnitude = Math.abs(value);
  if (magnitude >= 1e15 || (magnitude < 1e-4 && magnitude > 0)) return format(`.${digits - 1}~e`)(value);
  // Years and short codes read better without a separator.
  const separator = magnitude >= 10_000 ? ',' : '';
  return format(magnitude >= 10 ** digits ? `${separator}.0f` : `${separator}.${digits}~r`)(value);
}

/** ISO order in UTC, without the parts that are zero. */
function formatTime(milliseconds: number): string {
  const date = new Date(Math.floor(milliseconds));
  if (Number.isNaN(date.getTime())) return '–';
  const [day, time] = date.toISOString().slice(0, -1).split('T');
  return milliseconds % DAY === 0 ? day : `${day} ${time.replace(/(:00)?\.000$/, '')}`;
}

/** A value that was typed keeps all its digits. One that was computed has more than anyone reads. */
export function formatCell(value: unknown): string {
  if (value === null) return '–';
  if (value instanceof Date) return formatTime(value.getTime());
  if (typeof value !== 'number') return String(value).slice(0, 200);
  const wasTyped = Number(value.toPrecision(12)) === value;
  return formatNumber(
    value,
    wasTyped ? 12 : Math.max(7, Math.min(Math.ceil(Math.log10(Math.abs(value))) + 3, 15)),
  );
}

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
