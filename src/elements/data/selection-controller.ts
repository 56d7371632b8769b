import type { PropertyDeclarations, ReactiveController } from 'lit';
import { OptionPath } from '../../core/options/schema.js';
import { selection, type CheckedSelection, type Selection } from '../../core/selection.js';
import type { Table } from '../../core/table/table.js';
import { type Live } from '../../params/live.js';
import type { LinkedView, SelectionGroup } from '../contracts.js';
import { optionOf, propertiesOf } from '../shared/properties.js';
import { appliesTo } from './conditions.js';

export const filterProperties: PropertyDeclarations = propertiesOf({ filter: selection });

export interface FilterOptions {
  /** A selection of the only rows that it shows. */
  filter?: Live<Selection>;
}

/** Keeps a view among its link's, and says which of its rows it has and which the link selects. */
export class SelectionController implements ReactiveController {
  readonly #host: LinkedView & FilterOptions;
  #joined?: SelectionGroup;

  constructor(host: LinkedView & FilterOptions) {
    this.#host = host;
    host.addController(this);
  }

  /** The view's `filter` and its facet. They decide which rows it has at all. */
  filters(table: Table | undefined): CheckedSelection[] {
    const { facet, localName } = this.#host;
    const given = optionOf(this.#host, 'filter');
    const own = given ? [selection.check(given, new OptionPath('invalid-option', localName, 'filter'))] : [];
    const inView = table?.source?.inView?.(this.#host);
    if (inView) own.push(inView);
    // A layer that lacks the facet's column, such as a map, is the same in every copy.
    return facet && table && appliesTo({ selection: facet }, table, () => true) ? [...own, facet] : own;
  }

  /** What the link selects of a table, leaving out what was selected in the plot `except`. */
  linked(table: Table | undefined, except?: object): CheckedSelection[] {
    return (table && this.#host.link?.selectionsFor(this.#host, table, except)) ?? [];
  }

  hostUpdate(): void {
    const host = this.#host;
    const link = host.isConnected && host.usesRows ? host.link : undefined;
    if (link !== this.#joined) this.#joined?.views.delete(host);
    link?.views.add(host);
    this.#joined = link;
  }
}
