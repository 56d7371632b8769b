import type { ReactiveController, ReactiveElement } from 'lit';
import { parseColor } from '../../core/color/color.js';
import { send } from '../events.js';

/** Watches what a picture depends on besides its data: the frame's size, the screen's density and the page's colours. */
export class FrameSize implements ReactiveController {
  /** In CSS pixels. A frame that is hidden or has no room keeps its last size, and so its layers keep their pictures. */
  width = 0;
  height = 0;
  pixelRatio = 1;
  dark = false;
  readonly #host: ReactiveElement;
  readonly #observer = new ResizeObserver(() => this.measure());
  #frame?: HTMLElement;
  #fixedRatio?: number;
  /** What the last `pf-size` said. */
  #announced = { width: 0, height: 0, pixelRatio: 1 };
  #listening?: AbortController;

  constructor(host: ReactiveElement) {
    this.#host = host;
    host.addController(this);
  }

  watch(frame: HTMLElement): void {
    this.#frame = frame;
    this.hostConnected();
  }

  /** In place of the screen's. */
  fixRatio(pixelRatio: number | undefined): void {
    if (pixelRatio === this.#fixedRatio) return;
    this.#fixedRatio = pixelRatio;
    this.measure();
  }

  hostConnected(): void {
    if (!this.#frame) return;
    this.#observer.observe(this.#frame);
    this.#listening?.abort();
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    // The frame's colours have a short transition, so this event also tells when the page changes its theme.
    this.#frame.addEventListener('transitionend', () => this.measure(), { signal });
    const changed = (): void => {
      this.measure();
      // A resolution query only ever matches one ratio, so each change needs a new one.
      this.hostConnected();
    };
    for (const query of [`(resolution: ${devicePixelRatio}dppx)`, '(prefers-color-scheme: dark)']) {
      matchMedia(query).addEventListener('change', changed, { signal });
    }
  }

  hostDisconnected(): void {
    this.#observer.disconnect();
    this.#listening?.abort();
  }

  measure(): void {
    if (!this.#frame?.isConnected) return;
    const style = getComputedStyle(this.#frame);
    // Where the frame has no colour of its own, light text tells of a dark page.
    const [background, text] = [style.backgroundColor, style.color].map(
      (color) => parseColor(color) ?? [0, 0, 0, 0],
    );
    const isLight = ([r, g, b]: number[]): boolean => 0.3 * r + 0.6 * g + 0.1 * b > 128;
    const { clientWidth: width, clientHeight: height } = this.#frame;
    const pixelRatio = this.#fixedRatio ?? devicePixelRatio;
    const now = {
      ...(width > 0 && height > 0 && { width, height }),
      pixelRatio,
      dark: background[3] > 128 ? !isLight(background) : isLight(text),
    };
    if (Object.entries(now).some(([name, value]) => this[name as keyof typeof now] !== value)) {
      Object.assign(this, now);
      this.#host.requestUpdate();
    }
    const size = { width, height, pixelRatio };
    if (JSON.stringify(size) === JSON.stringify(this.#announced)) return;
    this.#announced = size;
    send(this.#host, 'pf-size', { ...size });
  }
}
