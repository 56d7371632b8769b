// From a region of a plot to a selection by the columns along its axes.
import type { CheckedSelection } from '../../core/selection.js';
import { AXES, type Region } from '../contracts.js';

export function boxOf(region: Region): Extract<Region, { box: unknown }>['box'] {
  if ('box' in region) return region.box;
  const [x, y] = [0, 1].map((axis) => region.lasso.map((point) => point[axis]));
  return { x: [Math.min(...x), Math.max(...x)], y: [Math.min(...y), Math.max(...y)] };
}

/** The rows whose values in the columns along the axes lie in a region. */
export function selectionOfColumns(region: Region, columns: { x?: string; y?: string }): CheckedSelection {
  if ('lasso' in region && columns.x && columns.y)
    return { polygon: { x: columns.x, y: columns.y, points: region.lasso } };
  const box = boxOf(region);
  const ranges = AXES.flatMap((axis) =>
    columns[axis] && box[axis] ? [{ ranges: { [columns[axis]]: box[axis] } }] : [],
  );
  return columns.x === columns.y
    ? { and: ranges }
    : { ranges: Object.assign({}, ...ranges.map((each) => each.ranges)) };
}
