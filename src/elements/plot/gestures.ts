import { select } from 'd3-selection';
import { zoom, type D3ZoomEvent } from 'd3-zoom';

export interface GestureHandlers {
  canMove(): boolean;
  /** Whether this press begins a pan, rather than a selection. */
  pans(event: MouseEvent | TouchEvent): boolean;
  /** Shows the part of the frame from `left` and `bottom` on that is `size` as large, all as fractions of it. */
  move(left: number, bottom: number, size: number): void;
  end(): void;
  reset(): void;
}

/** A pointer that is held still for this long has ended its gesture for now. */
const REST_MS = 300;

/** Wheel, drag and pinch move the view; a double click or tap resets it. */
export function listenForGestures(frame: HTMLElement, handlers: GestureHandlers): void {
  let last = { k: 1, x: 0, y: 0 };
  let rest: ReturnType<typeof setTimeout> | undefined;
  const behaviour = zoom<HTMLElement, unknown>()
    .touchable(true)
    .filter(
      (event: MouseEvent) =>
        !event.button && handlers.canMove() && (event.type !== 'mousedown' || handlers.pans(event)),
    )
    .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
      // Only each change is applied, to float64 ranges: one transform for the whole zoom would run out of digits.
      const shrink = last.k / transform.k;
      const left = (last.x - transform.x * shrink) / frame.clientWidth;
      const top = (last.y - transform.y * shrink) / frame.clientHeight;
      last = transform;
      clearTimeout(rest);
      rest = setTimeout(handlers.end, REST_MS);
      // One finger is followed even while it selects, since a second may join it for a pinch.
      const selects = sourceEvent?.touches?.length === 1 && !handlers.pans(sourceEvent);
      if (!selects && (shrink !== 1 || left !== 0 || top !== 0))
        handlers.move(left, 1 - top - shrink, shrink);
    })
    .on('end', handlers.end);
  // d3 also calls the double-click listener for a double tap.
  select(frame).call(behaviour).on('dblclick.zoom', handlers.reset);
}
