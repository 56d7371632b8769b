// What lies along a plot's axes, and the view that shows all of it.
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
  /** A function, since finding them takes a scan that a view with ranges does not need. */
  bounds(scale: Scale): Bounds[];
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

/** Fills in the ranges that a view leaves out, so that it shows all of the data. */
export function completeView(view: CheckedView, all: Dimensions[]): FullView {
  const automatic = (axis: 'x' | 'y'): FullView['xRange'] =>
    automaticRange(
      all.flatMap((dimensions) => dimensions[axis].bounds(view[`${axis}Scale`])),
      view[`${axis}Scale`],
    );
  return inPixels({ ...view, xRange: view.xRange ?? automatic('x'), yRange: view.yRange ?? automatic('y') });
}
