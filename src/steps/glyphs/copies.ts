// A view that wraps draws the same primitives once for each turn that it shows, all into one grid.
import { checkLongitudes, shiftsInto, viewOfCopy } from '../../core/longitudes.js';
import type { Range } from '../../core/options/types.js';
import type { FullView } from '../../core/view.js';
import type { Primitives } from './glyph.js';

/** The views in which the data lies where its copies do. There is always one, even if it shows nothing. */
export function copyViews(op: string, view: FullView, all: { min: number; max: number }[]): FullView[] {
  const extent: Range = [Math.min(...all.map(({ min }) => min)), Math.max(...all.map(({ max }) => max))];
  if (!(extent[0] <= extent[1])) return [view];
  checkLongitudes(op, view, extent);
  const shifts = shiftsInto(view.xRange, extent);
  return shifts.length > 0 ? shifts.map((shift) => viewOfCopy(view, shift)) : [view];
}

export const viewsOfPrimitives = (op: string, view: FullView, all: Primitives[]): FullView[] =>
  copyViews(
    op,
    view,
    all.map(({ x }) => x.extent),
  );
