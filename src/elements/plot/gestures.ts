// Pan and zoom. Each event moves the view's float64 ranges, since one transform for the whole zoom would run out of digits.

export interface GestureHandlers {
  canMove(): boolean;
  /** Whether this press begins a pan, rather than a selection. */
  pans(event: MouseEvent | TouchEvent): boolean;
  /** Shows the part of the frame from `left` and `bottom` on that is `size` as large, all as fractions of it. */
  move(left: number, bottom: number, size: number): void;
  end(): void;
  reset(): void;
}

/** Where one or two pointers hold the picture: their middle in the window, and how far apart they are. */
interface Grip {
  x: number;
  y: number;
  spread: number;
}

/** A wheel or a pointer that is still for this long has ended its gesture for now. */
const WHEEL_REST_MS = 150;
const REST_MS = 300;
const DOUBLE_TAP = { ms: 500, pixels: 10 };
/** How much wheel halves the view, by `deltaMode`: pixels, lines or pages. */
const WHEEL_TO_HALVE = [500, 20, 1];

function gripOf([a, b = a]: Iterable<MouseEvent | Touch>): Grip {
  const spread = Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
  return { x: (a.clientX + b.clientX) / 2, y: (a.clientY + b.clientY) / 2, spread };
}

/** Wheel, drag and pinch move the view; a double click or tap resets it. */
export function listenForGestures(frame: HTMLElement, handlers: GestureHandlers): void {
  let rest: ReturnType<typeof setTimeout> | undefined;
  const end = (): void => {
    clearTimeout(rest);
    handlers.end();
  };

  /** Moves the view so that what was under the pointers at `from` is under them at `to`. */
  function follow(from: Grip, to: Grip, restMs = REST_MS): void {
    const { left, bottom, width, height } = frame.getBoundingClientRect();
    const size = from.spread / to.spread;
    if (size === 1 && from.x === to.x && from.y === to.y) return;
    clearTimeout(rest);
    rest = setTimeout(end, restMs);
    handlers.move(
      (from.x - left - size * (to.x - left)) / width,
      (bottom - from.y - size * (bottom - to.y)) / height,
      size,
    );
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    // A trackpad's pinch comes as a small turn with Ctrl.
    const halvings = (-event.deltaY * (event.ctrlKey ? 10 : 1)) / WHEEL_TO_HALVE[event.deltaMode];
    follow(gripOf([event]), { ...gripOf([event]), spread: 2 ** halvings }, WHEEL_REST_MS);
  }

  function onMouseDown(press: MouseEvent): void {
    if (press.button !== 0 || !handlers.canMove() || !handlers.pans(press)) return;
    const released = new AbortController();
    const view = press.view ?? window;
    const options = { capture: true, signal: released.signal };
    let grip = gripOf([press]);
    const onMove = (event: MouseEvent): void => {
      const before = grip;
      grip = gripOf([event]);
      follow(before, grip);
    };
    const onRelease = (): void => {
      released.abort();
      end();
    };
    view.addEventListener('mousemove', onMove, options);
    view.addEventListener('mouseup', onRelease, options);
    for (const name of ['dragstart', 'selectstart'])
      view.addEventListener(name, (event) => event.preventDefault(), options);
  }

  let held: Grip | undefined;
  let taps: (Grip & { time: number })[] = [];
  const isNear = (a: Grip, b: Grip): boolean => Math.hypot(a.x - b.x, a.y - b.y) < DOUBLE_TAP.pixels;

  function onTouch(event: TouchEvent): void {
    const before = held;
    const { type, touches, timeStamp: time } = event;
    held = touches.length > 0 && handlers.canMove() ? gripOf(touches) : undefined;
    // One finger is followed even while it selects, since a second may join it for a pinch.
    if (type === 'touchmove' && before && held && (touches.length > 1 || handlers.pans(event)))
      follow(before, held);
    if (type === 'touchstart' && held) taps.push({ ...held, time });
    const grip = gripOf(event.changedTouches);
    taps = taps.filter((tap) => touches.length < 2 && time - tap.time < DOUBLE_TAP.ms && isNear(tap, grip));
    if (touches.length > 0) return;
    end();
    if (taps.length > 1 && type === 'touchend') handlers.reset();
  }

  frame.addEventListener('wheel', onWheel, { passive: false });
  frame.addEventListener('mousedown', onMouseDown);
  frame.addEventListener('dblclick', handlers.reset);
  for (const type of ['touchstart', 'touchmove', 'touchend', 'touchcancel'] as const)
    frame.addEventListener(type, onTouch, { passive: true });
}
