import { clamp } from '../../core/util.js';
import type { Selector, Spot } from './selector.js';

export const KEY_HELP =
  'Arrow keys pan, plus and minus zoom, and 0 resets. Enter shows a cursor, which the arrow keys move to read values. ' +
  'Then Space picks what is under it, and Shift with the arrow keys selects a box. Escape goes back.';

export interface KeyHandlers {
  selector: Selector;
  canPan(): boolean;
  move(left: number, bottom: number, size: number): void;
  reset(): void;
  /** How many steps of the cursor cross the frame, each way. */
  steps(): number[];
  point(spot: Spot | undefined): void;
  tap(spot: Spot, event: KeyboardEvent): void;
  /** Returns whether there was anything to clear. */
  clearSelection(): boolean;
}

const ARROWS: Record<string, Spot> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
const ZOOMS: Record<string, number> = { '+': 1 / 1.5, '=': 1 / 1.5, '-': 1.5, _: 1.5 };
const PAN = 0.1;

export class Keyboard {
  cursor?: Spot;
  readonly #handlers: KeyHandlers;

  constructor(handlers: KeyHandlers) {
    this.#handlers = handlers;
  }

  listen(frame: HTMLElement): void {
    const { selector } = this.#handlers;
    frame.addEventListener('keydown', (event) => {
      const isOurs = event.target === frame && !event.ctrlKey && !event.metaKey;
      if (isOurs && this.#press(event)) event.preventDefault();
    });
    frame.addEventListener('keyup', ({ key }) => key === 'Shift' && this.cursor && selector.end());
    for (const type of ['blur', 'pointerdown'])
      frame.addEventListener(type, () => this.cursor && this.#place(undefined), true);
  }

  /** Returns whether the key did anything. The others go on scrolling the page. */
  #press(event: KeyboardEvent): boolean {
    const { key } = event;
    const { cursor } = this;
    const { selector, move, canPan } = this.#handlers;
    if (Object.hasOwn(ARROWS, key) && cursor) this.#step(cursor, ARROWS[key], event);
    else if (Object.hasOwn(ARROWS, key) && canPan() && !event.altKey)
      move(PAN * ARROWS[key][0], PAN * ARROWS[key][1], 1);
    else if (Object.hasOwn(ZOOMS, key)) {
      const [u, v] = (cursor ?? [0.5, 0.5]).map((fraction) => fraction * (1 - ZOOMS[key]));
      move(u, v, ZOOMS[key]);
    } else if (key === '0') this.#handlers.reset();
    else if (key === 'Enter') this.#place(cursor ? undefined : this.#snapped([0.5, 0.5], [0, 0]));
    else if (key === ' ' && cursor) this.#handlers.tap(cursor, event);
    else if (key === 'Escape' && selector.isDragging) selector.cancel();
    else if (key === 'Escape' && cursor) this.#place(undefined);
    else return key === 'Escape' && this.#handlers.clearSelection();
    return true;
  }

  #step(cursor: Spot, direction: Spot, { shiftKey }: KeyboardEvent): void {
    const { selector } = this.#handlers;
    if (shiftKey && !selector.isDragging) selector.begin(cursor, { shiftKey: false, altKey: false }, 'box');
    const next = this.#snapped(cursor, direction);
    if (shiftKey) selector.extend(next);
    this.#place(next);
  }

  /** To the middle of a cell, which in a bar chart is a bar. */
  #snapped(spot: Spot, direction: Spot): Spot {
    return this.#handlers
      .steps()
      .map(
        (steps, i) => (clamp(Math.floor(spot[i] * steps) + direction[i], 0, steps - 1) + 0.5) / steps,
      ) as Spot;
  }

  #place(cursor: Spot | undefined): void {
    if (!cursor) this.#handlers.selector.end();
    this.cursor = cursor;
    this.#handlers.point(cursor);
  }
}
