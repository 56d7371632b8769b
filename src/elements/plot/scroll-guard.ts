// Decides whether the wheel or a finger is meant for the plot or for the page. The page comes first.
import { ancestorsOf } from '../shared/tree.js';

export interface GuardHandlers {
  /** Whether the wheel zooms whenever it is over the plot. */
  takesWheel(): boolean;
  canZoom(): boolean;
  /** Whether zooming out would show nothing more. */
  showsEverything(): boolean;
  /** Whether a drag up or down does anything. */
  usesVertical(): boolean;
  /** The page has taken a turn of the wheel that could have zoomed. */
  hint(): void;
}

/** Turns of the wheel that come closer than this are one scroll. */
const PAUSE_MS = 400;

/** Up is -1 and down is 1. What lies around an iframe is unknown, so it counts as scrolling. */
function canScroll(element: Element, direction: number): boolean {
  const scrolls = (each: Element): boolean =>
    each === document.scrollingElement || /auto|scroll/.test(getComputedStyle(each).overflowY);
  const hasRoom = ({ scrollTop, scrollHeight, clientHeight }: Element): boolean =>
    (direction < 0 ? scrollTop : scrollHeight - clientHeight - scrollTop) >= 1;
  return window.top !== window || [...ancestorsOf(element)].some((each) => hasRoom(each) && scrolls(each));
}

let lastScroll = -Infinity;

function noteScroll({ defaultPrevented, timeStamp }: Event): void {
  if (!defaultPrevented) lastScroll = timeStamp;
}

/** It must listen before any gesture does. */
export function guardScrolling(frame: HTMLElement, handlers: GuardHandlers): void {
  // Whether the user has turned to the plot: from a press or a zoom until the mouse leaves, or from a tap until the focus does.
  let engaged = false;
  let touch: { x: number; y: number; scrolls?: boolean } | undefined;
  const first = { capture: true, passive: false };
  addEventListener('wheel', noteScroll, { passive: true });

  const zooms = (event: WheelEvent): boolean => {
    if (event.ctrlKey || event.metaKey || handlers.takesWheel()) return true;
    if (!canScroll(frame, -1) && !canScroll(frame, 1)) return true;
    if (event.timeStamp - lastScroll < PAUSE_MS) return false;
    return event.deltaY < 0 ? engaged || !canScroll(frame, -1) : engaged && !handlers.showsEverything();
  };
  frame.addEventListener(
    'wheel',
    (event) => {
      if (!handlers.canZoom() || event.deltaY === 0) return event.stopImmediatePropagation();
      engaged = zooms(event);
      if (engaged) return;
      event.stopImmediatePropagation();
      noteScroll(event);
      handlers.hint();
    },
    first,
  );
  frame.addEventListener('mousedown', () => (engaged = true), first);
  frame.addEventListener('pointerleave', ({ pointerType }) => (engaged &&= pointerType === 'touch'));
  frame.addEventListener('blur', () => (engaged = false));

  frame.addEventListener(
    'touchstart',
    ({ touches }) =>
      (touch = touches.length === 1 ? { x: touches[0].clientX, y: touches[0].clientY } : undefined),
    { capture: true, passive: true },
  );
  frame.addEventListener(
    'touchmove',
    (event) => {
      if (touch) {
        const dx = event.touches[0].clientX - touch.x;
        const dy = event.touches[0].clientY - touch.y;
        touch.scrolls ??=
          Math.abs(dy) > Math.abs(dx) && !(engaged && handlers.usesVertical()) && canScroll(frame, -dy);
        // After a tap, only one drag up or down goes to the plot, so that a plot which fills the screen can still be scrolled past.
        engaged = false;
      }
      if (touch?.scrolls) event.stopImmediatePropagation();
      else if (event.cancelable) event.preventDefault();
    },
    first,
  );
}
