// What lies along a plot's axes, and the view that shows all of it.
import type { HostGrid, HostImage } from './input.js';
import { ascending } from './options/types.js';
import type { Meaning } from './table/column.js';
import type { Numbers } from './table/numbers.js';
import {
  automaticRange,
  inPixels,
  type Bounds,
  type CheckedView,
  type FullView,
  type Scale,
} from './view.js';

/** What a glyph's coordinates along one axis are. */
export interface Dimension {
  label: string;
  time: boolean;
  /** That of its column, if it has one. */
  meaning?: Meaning;
  /** Finding them takes a scan, which a view with ranges does not need. A data source answers later. */
  bounds(scale: Scale, signal?: AbortSignal): Bounds[] | Promise<Bounds[]>;
}

export type Dimensions = Record<'x' | 'y', Dimension>;

export function dimension(label: string, time: boolean, ...columns: Numbers[]): Dimension {
  return { label, time, bounds: () => columns.map(({ extent }) => extent) };
}

export const boundsOf = (min: number, max: number): Bounds => ({
  min,
  max,
  minPositive: min > 0 ? min : max > 0 ? max : Infinity,
});

/** The same dimension, reaching to a value too. */
export function including(own: Dimension, value: number): Dimension {
  const widened = (bounds: Bounds[]): Bounds[] => [...bounds, boundsOf(value, value)];
  return {
    ...own,
    bounds(scale, signal) {
      const bounds = own.bounds(scale, signal);
      return Array.isArray(bounds) ? widened(bounds) : bounds.then(widened);
    },
  };
}

export function rasterDimensions(raster: HostGrid | HostImage): Dimensions {
  const along = (axis: 'x' | 'y', cells: number): Dimension => {
    const [low, high] = ascending(raster[`${axis}Range`]);
    const cell = (high - low) / cells;
    // A log axis starts in the first cell that it can show.
    const positive = low <= 0 && high > cell ? [boundsOf(cell / 2, high)] : [];
    return { label: '', time: raster.time[axis], bounds: () => [boundsOf(low, high), ...positive] };
  };
  return { x: along('x', raster.width), y: along('y', raster.height) };
}

/** Fills in the ranges that a view leaves out, so that it shows all of the data. */
export async function completeView(
  view: CheckedView,
  all: Dimensions[],
  signal?: AbortSignal,
): Promise<FullView> {
  const automatic = async (axis: 'x' | 'y'): Promise<FullView['xRange']> => {
    const scale = view[`${axis}Scale`];
    const bounds = await Promise.all(all.map((dimensions) => dimensions[axis].bounds(scale, signal)));
    return automaticRange(bounds.flat(), scale);
  };
  const xRange = view.xRange ?? (await automatic('x'));
  const yRange = view.yRange ?? (await automatic('y'));
  return inPixels({ ...view, xRange, yRange });
}
