// Which cells of a regular grid lie under each pixel, along one axis.
import { TURN } from '../../../core/longitudes.js';
import type { Range } from '../../../core/options/types.js';
import { clamp } from '../../../core/util.js';
import { fromFraction, type Scale } from '../../../core/view.js';

export interface Footprint {
  first: number;
  /** 0 outside the grid. */
  count: number;
  /** For a pixel larger than a cell: how much of the first and of the last cell lie under it. */
  weights?: [number, number];
  /** For any other: the share of the cell after `first` in its sample. */
  share?: number;
}

/** Rounding must not give a pixel a sliver of its neighbour's cell. */
const snap = (position: number): number =>
  Math.abs(position - Math.round(position)) < 1e-7 ? Math.round(position) : position;

export function footprintsOf(
  cells: number,
  [from, to]: Range,
  view: { size: number; range: Range; scale: Scale; wrap?: boolean },
  interpolate: 'linear' | 'nearest',
): Footprint[] {
  const middle = (from + to) / 2;
  const inCells = (pixel: number, shift: number): number => {
    // Linear axes stay away from their offset, which may be far larger than a pixel.
    const [start, end] = view.range;
    const fraction = pixel / view.size;
    const offset =
      view.scale === 'linear'
        ? start - from + fraction * (end - start)
        : fromFraction(fraction, view.range, view.scale) - from;
    return snap(((offset - shift) / (to - from)) * cells);
  };
  return Array.from({ length: view.size }, (_, pixel) => {
    // Under `wrap`, a pixel shows the copy of the grid that is nearest to its centre.
    const x = fromFraction((pixel + 0.5) / view.size, view.range, view.scale);
    const shift = view.wrap ? TURN * Math.round((x - middle) / TURN) : 0;
    const [low, high] = [inCells(pixel, shift), inCells(pixel + 1, shift)].sort((a, b) => a - b);
    if (high - low > 1 + 1e-7) {
      const start = clamp(low, 0, cells);
      const end = clamp(high, 0, cells);
      const first = Math.floor(start);
      const last = Math.ceil(end) - 1;
      return {
        first,
        count: last + 1 - first,
        weights: [Math.min(first + 1, end) - start, end - Math.max(last, start)],
      };
    }
    const centre = inCells(pixel + 0.5, shift);
    if (centre < 0 || centre > cells) return { first: 0, count: 0 };
    const position = clamp(interpolate === 'nearest' ? Math.floor(centre) : snap(centre - 0.5), 0, cells - 1);
    return { first: Math.floor(position), count: 1, share: position % 1 };
  });
}
