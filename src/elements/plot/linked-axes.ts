// Which axes of a link's plots move together.
import type { Ranges } from '../events.js';
import { AXES, type Axis, type AxisContent, type Plot } from '../contracts.js';
import { haveSameItems } from './scales.js';

/** Axes with the same key are linked. An axis with nothing on it yet has none. */
function keyOf(plot: Plot, axis: Axis): string | undefined {
  const mode = plot.link?.settings.axes ?? 'none';
  if (mode !== 'auto') return mode.includes(axis) ? axis : undefined;
  const contents = plot.contentsOf(axis);
  const named = contents.find(({ key, label }) => key ?? label);
  if (named) return `column ${named.key ?? named.label}`;
  return contents.length > 0 ? axis : undefined;
}

/** The axes of other plots that are linked to this one. */
function linkedTo(plot: Plot, axis: Axis): { peer: Plot; along: Axis }[] {
  const key = keyOf(plot, axis);
  const others = key === undefined ? [] : [...(plot.link?.plots ?? [])].filter((other) => other !== plot);
  return others.flatMap((peer) =>
    AXES.filter((along) => keyOf(peer, along) === key).map((along) => ({ peer, along })),
  );
}

/** Keeps one plot's axes in step with those that are linked to them. */
export class LinkedAxes {
  readonly #plot: Plot;
  #keys: Partial<Record<Axis, string>> = {};
  #contents: Partial<Record<Axis, AxisContent[]>> = {};
  #lengths: Partial<Record<Axis, number>> = {};

  constructor(plot: Plot) {
    this.#plot = plot;
  }

  /** What the linked axes show, so that all start from the same range. */
  linkedContents(axis: Axis): AxisContent[] {
    return linkedTo(this.#plot, axis).flatMap(({ peer, along }) => peer.contentsOf(along));
  }

  /** In CSS pixels, of the shortest of the linked axes that has been laid out. */
  shortestLength(axis: Axis): number {
    const others = linkedTo(this.#plot, axis).map(({ peer, along }) => peer.lengthOf(along));
    return Math.min(...[this.#plot.lengthOf(axis), ...others].filter((length) => length > 0));
  }

  /** Updates the linked plots if this one has new data or a new size. Returns the zoom of any axes that it has just been linked to. */
  catchUp(): Partial<Ranges> {
    const joined: Partial<Ranges> = {};
    for (const axis of this.#plot.link ? AXES : []) {
      const key = keyOf(this.#plot, axis);
      const contents = this.#plot.contentsOf(axis);
      const isNew = key !== this.#keys[axis];
      const length = this.#plot.lengthOf(axis);
      const isSame = length === this.#lengths[axis] && haveSameItems(contents, this.#contents[axis] ?? []);
      if (!isNew && isSame) continue;
      this.#lengths[axis] = length;
      this.#keys[axis] = key;
      this.#contents[axis] = contents;
      for (const { peer, along } of linkedTo(this.#plot, axis)) {
        peer.requestUpdate();
        const range = peer.zoomed[`${along}Range`];
        if (isNew && range) joined[`${axis}Range`] = range;
      }
    }
    return joined;
  }

  share(zoomed: Partial<Ranges>, before: Partial<Ranges>): void {
    const changes = new Map<Plot, Partial<Ranges>>();
    for (const axis of AXES.filter((each) => zoomed[`${each}Range`] !== before[`${each}Range`])) {
      for (const { peer, along } of linkedTo(this.#plot, axis))
        changes.set(peer, {
          ...(changes.get(peer) ?? peer.zoomed),
          [`${along}Range`]: zoomed[`${axis}Range`],
        });
    }
    for (const [peer, ranges] of changes) peer.followZoom(ranges);
  }
}
