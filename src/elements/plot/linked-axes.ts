// Which axes of a link's plots move together.
import type { Ranges } from '../events.js';
import { AXES, type Axis, type AxisContent } from '../layers/layer.js';
import type { PlotElement } from './plot.js';

/** Axes with the same key are linked. An axis with nothing on it yet has none. */
function keyOf(plot: PlotElement, axis: Axis): string | undefined {
  const mode = plot.link?.settings.axes ?? 'none';
  if (mode !== 'auto') return mode.includes(axis) ? axis : undefined;
  const contents = plot.contentsOf(axis);
  const named = contents.find(({ key, label }) => key ?? label);
  return named ? `column ${named.key ?? named.label}` : contents.length > 0 ? axis : undefined;
}

function twinsOf(plot: PlotElement, axis: Axis): { twin: PlotElement; along: Axis }[] {
  const key = keyOf(plot, axis);
  const others = key === undefined ? [] : [...(plot.link?.plots ?? [])].filter((other) => other !== plot);
  return others.flatMap((twin) =>
    AXES.filter((along) => keyOf(twin, along) === key).map((along) => ({ twin, along })),
  );
}

/** One plot's side of it. */
export class LinkedAxes {
  readonly #plot: PlotElement;
  #keys: Partial<Record<Axis, string>> = {};
  #contents: Partial<Record<Axis, AxisContent[]>> = {};

  constructor(plot: PlotElement) {
    this.#plot = plot;
  }

  /** What the twins have, so that all start from the same range. */
  twinContents(axis: Axis): AxisContent[] {
    return twinsOf(this.#plot, axis).flatMap(({ twin, along }) => twin.contentsOf(along));
  }

  /** Tells the twins of new data, and returns the zoom that an axis takes from those it has just joined. */
  catchUp(): Partial<Ranges> {
    const joined: Partial<Ranges> = {};
    for (const axis of this.#plot.link ? AXES : []) {
      const [key, contents, old] = [
        keyOf(this.#plot, axis),
        this.#plot.contentsOf(axis),
        this.#contents[axis] ?? [],
      ];
      const isNew = key !== this.#keys[axis];
      if (!isNew && contents.length === old.length && contents.every((content, i) => content === old[i]))
        continue;
      [this.#keys[axis], this.#contents[axis]] = [key, contents];
      for (const { twin, along } of twinsOf(this.#plot, axis)) {
        twin.requestUpdate();
        const range = twin.zoomed[`${along}Range`];
        if (isNew && range) joined[`${axis}Range`] = range;
      }
    }
    return joined;
  }

  share(zoomed: Partial<Ranges>, before: Partial<Ranges>): void {
    const changes = new Map<PlotElement, Partial<Ranges>>();
    for (const axis of AXES.filter((each) => zoomed[`${each}Range`] !== before[`${each}Range`])) {
      for (const { twin, along } of twinsOf(this.#plot, axis))
        changes.set(twin, {
          ...(changes.get(twin) ?? twin.zoomed),
          [`${along}Range`]: zoomed[`${axis}Range`],
        });
    }
    for (const [twin, ranges] of changes) twin.followZoom(ranges);
  }
}
