import { ReactiveElement } from 'lit';
import type { CheckedSelection } from '../../core/selection.js';
import { isLayer } from '../contracts.js';
import { documentPaths } from '../shared/located.js';
import type { PlotElement } from '../plot/plot.js';

/** A plot that follows another's options and shows its data, but only some of the rows. */
export class PlotCopy {
  readonly plot: PlotElement;
  /** Each element, its copy, and the options as they were last copied. */
  readonly #pairs: { from: Element; to: Element; copied: Map<PropertyKey, unknown> }[];

  constructor(original: PlotElement) {
    this.plot = original.cloneNode(true) as PlotElement;
    this.plot.removeAttribute('url-state');
    this.plot.part.add('plot');
    const copies = [this.plot, ...this.plot.children];
    this.#pairs = [original, ...original.children].map((from, i) => ({
      from,
      to: copies[i],
      copied: new Map(),
    }));
  }

  /** Layers without a `scale` of their own share one, named after `group`, with the other copies. */
  update(title: string, facet: CheckedSelection, group: string): void {
    for (const [i, { from, to, copied }] of this.#pairs.entries()) {
      if (!(from instanceof ReactiveElement)) continue;
      const place = documentPaths.get(from);
      if (place) documentPaths.set(to, place);
      // Only changes are copied, so that a tool which was picked in the copy stays picked.
      for (const name of (from.constructor as typeof ReactiveElement).elementProperties.keys()) {
        const value: unknown = Reflect.get(from, name);
        if (copied.has(name) && copied.get(name) === value) continue;
        copied.set(name, value);
        if (name === 'isHidden') to.toggleAttribute('hidden', value === true);
        else if (name !== 'urlState') Reflect.set(to, name, value);
      }
      if (!isLayer(from) || !isLayer(to)) continue;
      const canShare = Reflect.get(from, 'scale') === undefined && Reflect.get(from, 'how') !== 'eq_hist';
      if (canShare) Reflect.set(to, 'scale', `${group} ${i}`);
      to.original = from;
      if (JSON.stringify(facet) === JSON.stringify(to.facet)) continue;
      to.facet = facet;
      to.requestUpdate();
    }
    if (this.plot.title !== title) this.plot.title = title;
  }
}
