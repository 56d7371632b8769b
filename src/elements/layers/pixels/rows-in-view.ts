// The views that share a pyramid with a plot of its own axes show only the rows that this plot has in view.
import { shiftsInto } from '../../../core/longitudes.js';
import { ascending } from '../../../core/options/types.js';
import type { CheckedSelection } from '../../../core/selection.js';
import { remember } from '../../../core/util.js';
import type { FullView } from '../../../core/view.js';
import type { Pyramid } from '../../../sources/pyramid/pyramid.js';
import type { Layer } from '../../contracts.js';

/** The rows in a view, which on a map that wraps may be those of several turns. */
export function boxOf({ coordinates: { x, y }, reader }: Pyramid, view: FullView): CheckedSelection {
  const [from, to] = ascending(view.xRange);
  const box = (shift: number): CheckedSelection => ({
    ranges: { [x]: [from - shift, to - shift], [y]: ascending(view.yRange) },
  });
  const { min = 0, max = 0 } = reader.find(x).bounds ?? {};
  return view.wrap ? { or: shiftsInto(view.xRange, [min, max]).map(box) } : box(0);
}

const bySource = new WeakMap<Pyramid, RowsInView>();

export class RowsInView {
  readonly #source: Pyramid;
  /** The layers that draw the source's own axes, each with the last box that it rested on. */
  readonly #leaders = new WeakMap<object, string>();
  #latest?: { leader: Layer; box: CheckedSelection };

  static of(source: Pyramid): RowsInView {
    return remember(bySource, source, () => new RowsInView(source));
  }

  constructor(source: Pyramid) {
    this.#source = source;
    source.inView = (element) =>
      this.#leaders.has(element) || !this.#latest?.leader.isConnected ? undefined : this.#latest.box;
  }

  /** Says whether a layer draws the source's own axes. */
  join(layer: Layer, leads: boolean): void {
    if (this.#leaders.has(layer) === leads) return;
    if (leads) this.#leaders.set(layer, '');
    else this.#leaders.delete(layer);
    if (this.#latest?.leader === layer) this.#latest = undefined;
    layer.dataLoader.notify();
  }

  /** Of several leaders, the one that moved last counts. */
  follow(leader: Layer, view: FullView): void {
    const box = boxOf(this.#source, view);
    const key = JSON.stringify(box);
    if ((this.#leaders.get(leader) ?? key) === key) return;
    this.#leaders.set(leader, key);
    this.#latest = { leader, box };
    leader.dataLoader.notify();
  }
}
