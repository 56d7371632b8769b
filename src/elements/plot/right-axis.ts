// A plot's second y axis. It has no zoom of its own: it shows the same part of its range as the left axis does of its.
import { OptionPath, type Checked } from '../../core/options/schema.js';
import type { Range } from '../../core/options/types.js';
import { fromFraction, rangeFault, toFraction, type FullView } from '../../core/view.js';
import type { Layer, Plot } from '../contracts.js';
import type { plotSchema } from './plot-options.js';
import { section, Viewport, type Framing } from './viewport.js';

export const isOnRight = (layer: Layer): boolean => layer.common?.yAxis === 'right';

/** From a value on the plot's left axis to the one at the same height on a layer's own. */
export function yOfLayer(plot: Plot | undefined, layer: Layer, y: number): number {
  const left = plot?.view;
  const own = plot?.viewOf(layer);
  if (!left || !own || own === left) return y;
  return fromFraction(toFraction(y, left.yRange, left.yScale), own.yRange, own.yScale);
}

export class RightAxis {
  /** The plot's view, with this axis as its y. */
  view?: FullView;
  readonly viewport: Viewport;
  /** Both axes' ranges before the zoom. They are kept while it lasts, so that new rows do not slide one past the other. */
  #unzoomed?: { left: Range; right: Range; key: string };

  constructor(onBounds: () => void) {
    this.viewport = new Viewport(onBounds);
  }

  clear(): void {
    this.view = this.#unzoomed = undefined;
    this.viewport.clear();
  }

  /** The `framing` has this axis's contents as its y. It throws as `Viewport.choose` does. */
  choose(main: Viewport, framing: Framing, { y2Range, y2Scale }: Checked<typeof plotSchema>): void {
    const fault = y2Range && rangeFault(y2Range, y2Scale);
    if (fault) new OptionPath('invalid-view', 'pf-plot', 'y2Range').expected(fault, y2Range);
    const { view } = main;
    if (!view) return this.clear();
    const given = {
      width: view.width,
      height: view.height,
      xRange: [0, 1],
      yRange: y2Range,
      yScale: y2Scale,
    };
    this.viewport.choose({ ...framing, given, aspect: undefined });

    const labels = framing.contents.y.map(({ label }) => label);
    const key = JSON.stringify([view.yScale, y2Scale, y2Range, labels]);
    const kept = main.zoomed.yRange && this.#unzoomed?.key === key ? this.#unzoomed : undefined;
    const left = kept?.left ?? main.unzoomed?.yRange;
    const right = kept?.right ?? this.viewport.view?.yRange;
    if (!left || !right) return void (this.view = undefined);
    this.#unzoomed = kept ?? (framing.isSettled ? { left, right, key } : undefined);
    const [from, to] = view.yRange.map((end) => toFraction(end, left, view.yScale));
    const yRange = from === 0 && to === 1 ? right : section(right, y2Scale, from, to);
    // Where float64 cannot follow the zoom any further, the axis stays as it was.
    this.view = { ...view, yRange: yRange ?? this.view?.yRange ?? right, yScale: y2Scale };
  }
}
