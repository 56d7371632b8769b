// When a player moves, and where to.

export const LOOPS = ['none', 'repeat', 'bounce', 'follow'] as const;
export type Loop = (typeof LOOPS)[number];
export type Direction = 1 | -1;

export interface Pace {
  interval: number;
  loop: Loop;
}

/** The next stop in a direction, from a place that may be between stops or beyond the ends. */
export function neighbour(at: number, last: number, direction: Direction): number | undefined {
  const stop = direction > 0 ? Math.max(Math.floor(at) + 1, 0) : Math.min(Math.ceil(at) - 1, last);
  return stop >= 0 && stop <= last ? stop : undefined;
}

/** Where playing goes next. Without a stop, it is at an end that the loop does not get it past. */
export function advance(
  at: number,
  last: number,
  direction: Direction,
  loop: Loop,
): { stop?: number; direction: Direction } {
  const heading = loop === 'bounce' ? direction : 1;
  const stop = neighbour(at, last, heading);
  if (stop !== undefined || last < 0) return { stop, direction: heading };
  if (loop === 'repeat') return { stop: 0, direction: 1 };
  const back = -heading as Direction;
  return loop === 'bounce' ? { stop: neighbour(at, last, back), direction: back } : { direction: heading };
}

/** Ends on a frame, so that nothing plays faster than the screen, or in a hidden tab. */
export async function frameAfter(time: number): Promise<void> {
  const delay = time - performance.now();
  if (delay > 0) await new Promise((resolve) => setTimeout(resolve, delay));
  await new Promise(requestAnimationFrame);
}
