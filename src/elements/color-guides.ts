import type { ReactiveControllerHost } from 'lit';
import type { Picture } from '../engine/picture.js';
import type { ColorScale } from '../image/color-scale.js';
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
  readonly #known = new WeakMap<LayerElement, Known>();

  constructor(host: ReactiveControllerHost) {
    this.#host = host;
  }

  scaleOf(layer: LayerElement): ColorScale | undefined {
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
