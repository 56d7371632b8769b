import { fromFraction, type FullView } from '../../../core/view.js';
import { AXES } from '../../contracts.js';

/** A coarse view whose outermost pixel centres lie on the frame, so that filled bands reach it. */
export function beyondFrame(view: FullView, spacing: number): FullView {
  const [width, height] = [view.width, view.height].map((side) => Math.ceil(side / spacing) + 1);
  const [xRange, yRange] = AXES.map((axis) => {
    const margin = 0.5 / ((axis === 'x' ? width : height) - 1);
    return [-margin, 1 + margin].map((end) =>
      fromFraction(end, view[`${axis}Range`], view[`${axis}Scale`]),
    ) as [number, number];
  });
  return { width, height, xRange, yRange, xScale: view.xScale, yScale: view.yScale };
}
