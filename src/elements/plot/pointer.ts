import { spotOf, type Selector, type Spot } from './selector.js';

export interface PointerHandlers {
  selector: Selector;
  /** The pointer is here, or has left. */
  point(spot: Spot | undefined): void;
  tap(spot: Spot, event: PointerEvent): void;
}

/** Tells taps from drags, and hands the drags that select to the selector. */
export function listenToPointer(frame: HTMLElement, { selector, point, tap }: PointerHandlers): void {
  let press: { event: PointerEvent; spot: Spot; moved: boolean } | undefined;

  frame.addEventListener('pointerdown', (event) => {
    const isOnLink = event.composedPath().some((target) => target instanceof HTMLAnchorElement);
    // A second finger makes it a pinch.
    if (!event.isPrimary) selector.cancel();
    press =
      event.isPrimary && event.button === 0 && !isOnLink
        ? { event, spot: spotOf(frame, event), moved: false }
        : undefined;
    point(spotOf(frame, event));
  });

  frame.addEventListener('pointermove', (event) => {
    const spot = spotOf(frame, event);
    if (press && !press.moved && event.buttons > 0) {
      const distance = Math.hypot(event.clientX - press.event.clientX, event.clientY - press.event.clientY);
      press.moved = distance > (event.pointerType === 'touch' ? 10 : 3);
      if (press.moved && selector.selectsBy(press.event)) {
        frame.setPointerCapture(event.pointerId);
        selector.begin(press.spot, press.event);
      }
    }
    if (selector.isDragging) selector.extend(spot);
    else frame.style.cursor = selector.cursorAt(spot);
    point(spot);
  });

  frame.addEventListener('pointerup', (event) => {
    if (selector.isDragging) selector.end();
    else if (press && !press.moved) tap(spotOf(frame, event), event);
    press = undefined;
  });

  // The browser has taken the touch for scrolling.
  frame.addEventListener('pointercancel', () => {
    press = undefined;
    selector.cancel();
    point(undefined);
  });

  // A finger leaves when it lifts, and what it tapped should stay readable.
  frame.addEventListener('pointerleave', ({ pointerType }) => pointerType === 'touch' || point(undefined));
}
