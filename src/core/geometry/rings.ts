// Points in one ring, by the even-odd rule.

/** The one definition of a crossing, for a y from y0 up to y1. The kernel rounds as this does. */
export const isLeftOf = (x: number, y: number, x0: number, y0: number, x1: number, y1: number): boolean =>
  (x - x0) * (y1 - y0) < (x1 - x0) * (y - y0);

/** `ring` is [x0, y0, x1, y1, …]. */
export function ringHolds(ring: ArrayLike<number>, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const [low, high] = ring[i + 1] < ring[j + 1] ? [i, j] : [j, i];
    const spans = ring[low + 1] <= y && y < ring[high + 1];
    if (spans && isLeftOf(x, y, ring[low], ring[low + 1], ring[high], ring[high + 1])) inside = !inside;
  }
  return inside;
}
