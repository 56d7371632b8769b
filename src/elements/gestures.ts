import { select } from 'd3-selection';
import { zoom, type D3ZoomEvent } from 'd3-zoom';
import type { Range } from '../pipeline/kinds.js';
import { fromFraction, rangeFault, type FullView, type Scale } from '../pipeline/view.js';
import type { Ranges } from './events.js';

export interface GestureHandlers {
  view(): FullView | undefined;
  moves(axis: 'x' | 'y'): boolean;
  /** Only the ranges that changed are given. */
  move(ranges: Partial<Ranges>): void;
  end(): void;
  reset(): void;
}

/** A pointer that is held still for this long has ended its gesture for now. */
const REST_MS = 300;

/** The part of a range between two fractions of it, unless float64 or the scale cannot show that. */
function section(range: Range, scale: Scale, from: number, to: number): Range | undefined {
  const next: Range = [fromFraction(from, range, scale), fromFraction(to, range, scale)];
  const resolvable = Math.abs(next[1] - next[0]) > Math.max(...next.map(Math.abs)) * 2 ** -46;
  return (resolvable || to - from >= 1) && !rangeFault(next, scale) ? next : undefined;
}

/** Wheel, drag and pinch move the view; a double click or tap resets it. */
export function listenForGestures(frame: HTMLElement, handlers: GestureHandlers): void {
  let last = { k: 1, x: 0, y: 0 };
  let rest: ReturnType<typeof setTimeout> | undefined;
  const behaviour = zoom<HTMLElement, unknown>()
    .touchable(true)
    .filter((event: MouseEvent) => !event.button && (handlers.moves('x') || handlers.moves('y')))
    .on('zoom', ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => {
      // Only each change is applied, to float64 ranges: one transform for the whole zoom would run out of digits.
      const shrink = last.k / transform.k;
      const left = (last.x - transform.x * shrink) / frame.clientWidth;
      const top = (last.y - transform.y * shrink) / frame.clientHeight;
      last = transform;
      clearTimeout(rest);
      rest = setTimeout(handlers.end, REST_MS);
      const view = handlers.view();
      if (!view || (shrink === 1 && left === 0 && top === 0)) return;
      const xRange = handlers.moves('x') && section(view.xRange, view.xScale, left, left + shrink);
      const yRange = handlers.moves('y') && section(view.yRange, view.yScale, 1 - top - shrink, 1 - top);
      if (xRange || yRange) handlers.move({ ...(xRange && { xRange }), ...(yRange && { yRange }) });
    })
    .on('end', handlers.end);
  // d3 also calls the double-click listener for a double tap.
  select(frame).call(behaviour).on('dblclick.zoom', handlers.reset);
}
