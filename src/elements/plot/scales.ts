import {
  AXES,
  type Axis,
  type AxisContent,
  type Layer,
  type PlotAxis,
  type PlotScales,
  type RenderContext,
} from '../contracts.js';
import { defaultCategoryColor } from '../../core/color/colormaps.js';
import type { FullView } from '../../core/view.js';
import { ACCENT } from '../shared/theme.js';
import { CategoryAxis } from './category-axis.js';
import { firstTurns } from './palette.js';
import { isOnRight, RightAxis } from './right-axis.js';
import { SharedColors } from './shared-colors.js';
import { Viewport } from './viewport.js';

export const haveSameItems = <T>(a: T[], b: T[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);

const axisOf = (layer: Layer, axis: Axis): PlotAxis => (axis === 'y' && isOnRight(layer) ? 'y2' : axis);

/** A plot's ranges, categories and colours. Its layers say what they have, and ask here where and how to draw it. */
export class Scales implements PlotScales {
  readonly viewport: Viewport;
  readonly right: RightAxis;
  /** Whether layers without a colour take turns through the palette. */
  hasPalette = true;
  #layers: Layer[] = [];
  readonly #colors = new Map<Layer, SharedColors>();
  /** Each is made anew only when the layers' own contents have changed. */
  readonly #axes: Partial<Record<PlotAxis, { own: AxisContent[]; merged: CategoryAxis }>> = {};

  /** `onBounds` is called when a data source has told its ranges, or failed to. */
  constructor(onBounds: () => void) {
    this.viewport = new Viewport(onBounds);
    this.right = new RightAxis(onBounds);
  }

  setLayers(layers: Layer[]): void {
    this.#layers = layers;
    for (const [layer, colors] of this.#colors) {
      if (layers.includes(layer)) continue;
      this.#colors.delete(layer);
      colors.leave();
    }
  }

  /** The view, the categories and the default colour that a layer draws with. */
  contextFor(
    layer: Layer,
    view: FullView | undefined,
  ): Pick<RenderContext, 'scales' | 'view' | 'isViewStale' | 'categories' | 'color' | 'turn'> {
    const [x, y] = AXES.map(
      (axis) => this.contentsOf(axisOf(layer, axis)).find((each) => each.categories)?.categories,
    );
    const turn = this.hasPalette ? firstTurns(this.#layers).get(layer) : undefined;
    return {
      scales: this,
      view,
      isViewStale: this.viewport.isStale || (isOnRight(layer) && this.right.viewport.isStale),
      categories: { x, y },
      color: turn === undefined ? ACCENT : defaultCategoryColor(turn),
      turn,
    };
  }

  contentsOf(axis: PlotAxis): AxisContent[] {
    return this.#axis(axis).contents;
  }

  placesOf(layer: Layer, axis: Axis): number[] {
    return this.#axis(axisOf(layer, axis)).placesOf(layer.contents[axis]?.categories ?? []);
  }

  colorsOf(layer: Layer, name: string | undefined): SharedColors {
    const old = this.#colors.get(layer);
    if (old && old.name === name) return old;
    old?.leave();
    const colors = new SharedColors(name, () => layer.requestUpdate());
    this.#colors.set(layer, colors);
    return colors;
  }

  #axis(axis: PlotAxis): CategoryAxis {
    const along = axis === 'x' ? 'x' : 'y';
    const all = this.#layers
      .filter((layer) => axisOf(layer, along) === axis)
      .flatMap(({ contents }) => contents[along] ?? []);
    const proper = all.filter(({ fallback }) => !fallback);
    const isLoading = this.#layers.some(({ dataLoader }) => dataLoader.loading);
    const own = isLoading || proper.length > 0 ? proper : all;
    const known = this.#axes[axis];
    if (known && haveSameItems(known.own, own)) return known.merged;
    const merged = new CategoryAxis(along, own);
    this.#axes[axis] = { own, merged };
    return merged;
  }
}
