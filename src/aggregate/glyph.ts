import type { Numbers } from '../data/numbers.js';
import type { Table } from '../data/table.js';
import type { CheckedStep, GlyphOp } from '../pipeline/steps.js';
import { automaticRange, type Bounds, type CheckedView, type FullView } from '../pipeline/view.js';

/** What a glyph's coordinates along one axis are. */
export interface Dimension {
  label: string;
  time: boolean;
  /** A function, since finding them takes a scan that a view with ranges does not need. */
  bounds(): Bounds[];
}

export type Dimensions = Record<'x' | 'y', Dimension>;

/** The shapes to draw, resolved against their input. Backends need nothing else from the step. */
export interface Glyph {
  kind: 'points';
  /** The rows that reductions read and that row indexes refer to. */
  table: Table;
  dimensions: Dimensions;
  x: Numbers;
  y: Numbers;
}

export function planGlyph(table: Table, step: CheckedStep<GlyphOp>): Glyph {
  const [x, y] = [step.x, step.y].map((name) => table.numbers(name, step.op));
  const dimension = (label: string, numbers: Numbers): Dimension => ({
    label,
    time: table.column(label, step.op).type === 'time',
    bounds: () => [numbers.extent],
  });
  return { kind: 'points', table, x, y, dimensions: { x: dimension(step.x, x), y: dimension(step.y, y) } };
}

/** Fills in the ranges that a view leaves out, so that it shows all of the data. */
export function completeView(view: CheckedView, all: Dimensions[]): FullView {
  const automatic = (axis: 'x' | 'y'): FullView['xRange'] =>
    automaticRange(
      all.flatMap((dimensions) => dimensions[axis].bounds()),
      view[`${axis}Scale`],
    );
  return { ...view, xRange: view.xRange ?? automatic('x'), yRange: view.yRange ?? automatic('y') };
}
