import { nothing, type ReactiveControllerHost } from 'lit';
import type { Picture } from '../engine/picture.js';
import type { ColorScale } from '../image/color-scale.js';
import { colorbarTicks } from './colorbar-ticks.js';
import { colorbar, labelWidth, legend } from './guides.js';
import type { LayerElement } from './layer.js';

interface Known {
  picture?: Picture;
  withRamp: boolean;
  scale?: ColorScale;
}

/** The colour scale of each layer. It is fetched once a picture has settled, so that frames need no readback. */
export class ColorGuides {
  /** Never rejects. */
  pending?: Promise<unknown>;
  readonly #host: ReactiveControllerHost;
  #labelWidth = 56;
  readonly #known = new WeakMap<LayerElement, Known>();

  constructor(host: ReactiveControllerHost) {
    this.#host = host;
  }

  /** A bar keeps its place before its scale is known, so that the frame is not resized when it comes. */
  colorbars(layers: LayerElement[], length: number): unknown {
    return layers.map((layer) => {
      const scale = this.#scaleOf(layer);
      if (scale?.kind === 'categories') return nothing;
      const ticks = scale ? colorbarTicks(scale, length) : [];
      // It never narrows again: its width sets the frame's, which sets the counts, which set its width.
      this.#labelWidth = Math.max(this.#labelWidth, labelWidth(ticks.map(({ label }) => label)));
      return colorbar(scale, layer.picture?.reduction, ticks, this.#labelWidth);
    });
  }

  legends(layers: LayerElement[]): unknown {
    return layers.map((layer) => {
      const scale = this.#scaleOf(layer);
      return scale?.kind === 'categories' ? legend(scale, layer.picture?.reduction) : nothing;
    });
  }

  #scaleOf(layer: LayerElement): ColorScale | undefined {
    return layer.picture && this.#known.get(layer)?.scale;
  }

  refresh(layers: LayerElement[], withRamp: boolean): void {
    const requests = layers.flatMap((layer) => {
      const old = this.#known.get(layer);
      if (layer.pending || (old?.picture === layer.picture && old?.withRamp === withRamp)) return [];
      const known: Known = { picture: layer.picture, withRamp, scale: old?.scale };
      this.#known.set(layer, known);
      // If the device has failed, the next frame says so.
      const request = layer.picture?.colorScale(withRamp).catch(() => undefined);
      return request?.then((scale) => (known.scale = scale)) ?? [];
    });
    if (requests.length === 0) return;
    const pending = Promise.all([this.pending, ...requests]).then(() => {
      if (this.pending === pending) this.pending = undefined;
      this.#host.requestUpdate();
    });
    this.pending = pending;
  }
}
