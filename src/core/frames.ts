// Whether grids or images lie on the same pixels, and so can be combined.
import { quote } from './errors.js';
import type { Frame } from './input.js';

/** Pixels that were given without ranges have their size as ranges. */
export const hasRanges = ({ width, height, xRange, yRange }: Frame): boolean =>
  `${[xRange, yRange]}` !== `0,${width},0,${height}`;

/** Both frames in words, if they differ. One without ranges fits any of its size. */
export function frameDifference(a: Frame, b: Frame): [string, string] | undefined {
  const [own, other] = [a, b].map(
    ({ width, height, xRange, yRange }) =>
      `${width} × ${height}${hasRanges(a) && hasRanges(b) ? ` over x ${quote(xRange)} and y ${quote(yRange)}` : ''}`,
  );
  return own === other ? undefined : [own, other];
}
