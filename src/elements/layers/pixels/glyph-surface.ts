import { css, type ReactiveElement } from 'lit';
import type { Ranges } from '../../events.js';
import { CanvasSurface, type Surface, type SurfaceFrame } from '../life/surfaces.js';
import { PixelCanvas } from './pixel-canvas.js';

export const glyphStyles = css`
  :host {
    color: var(--_accent);
  }
  .unseen {
    display: none;
  }
`;

/** A canvas of pixels for each series, and one for solid strokes. */
export class GlyphSurface implements Surface<GlyphSurface> {
  readonly target = this;
  readonly strokes: CanvasSurface;
  readonly #host: ReactiveElement;
  readonly #series: { canvas: PixelCanvas; isSeen: boolean }[] = [];

  constructor(host: ReactiveElement) {
    this.#host = host;
    this.strokes = new CanvasSurface(host);
  }

  get drawn(): Ranges | undefined {
    return this.#series[0]?.canvas.drawn;
  }

  /** Pixels that are not seen still answer for the layer's aggregate and its legend. */
  canvasFor(series: number, isSeen: boolean): PixelCanvas {
    if (this.#series[series]?.isSeen !== isSeen) {
      // The later ones go too, so that they return on top of it.
      this.keep(series);
      const canvas = new PixelCanvas(this.#host, isSeen ? 'pixels' : 'pixels unseen');
      this.#series[series] = { canvas, isSeen };
    }
    return this.#series[series].canvas;
  }

  /** Removes the canvases of all but the first series. */
  keep(count: number): void {
    for (const { canvas } of this.#series.splice(count)) canvas.clear();
  }

  show(frame: SurfaceFrame): void {
    for (const { canvas } of this.#series) canvas.show(frame);
  }

  clear(): void {
    this.keep(0);
    this.strokes.clear();
  }
}
