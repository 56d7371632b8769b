import type { Table as ArrowTable } from 'apache-arrow';
import { css, type PropertyDeclarations } from 'lit';
import type { Table } from '../../core/table/table.js';
import type { PixelfoldError } from '../../core/errors.js';
import { loadOnce } from '../../core/on-demand.js';
import type { Live } from '../../params/live.js';
import { choice } from '../../core/options/types.js';
import { checkOptions, defaulted, optional, OptionPath } from '../../core/options/schema.js';
import type { CheckedSelection, Selection, SelectMode } from '../../core/selection.js';
import type { DataOwner, Layer, LinkedView, LinkSettings, Plot } from '../contracts.js';
import { DataElement } from '../data/data-element.js';
import { send } from '../events.js';
import { reported } from '../shared/located.js';
import { optionsFrom, propertiesOf } from '../shared/properties.js';
import { definitionsUnder } from '../registry.js';
import { exported, UrlState, type ExportFormat, type ExportOptions } from '../save/index.js';
import { timeZone } from '../../core/options/time-zone.js';
import type { Author } from '../data/conditions.js';
import { fileOf, type RowFormat } from '../data/rows.js';
import { selectedRowsOf, SharedSelection } from './shared-selection.js';

const warming = (): Promise<typeof import('./warm-up.js')> => import('./warm-up.js');

const schema = {
  axes: defaulted(choice('auto', 'xy', 'x', 'y', 'none'), 'auto'),
  unselected: defaulted(choice('grey', 'scaled', 'hide'), 'grey'),
  timeZone: optional(timeZone),
};

/** `<pf-link>`: the plots and tables inside it share their ranges, one selection and, if it has any, its data. */
export class LinkElement extends DataElement {
  static override properties: PropertyDeclarations = {
    ...propertiesOf(schema),
    urlState: { attribute: 'url-state' },
  };
  static override styles = css`
    :host(:not([hidden])) {
      display: block;
    }
  `;

  /**
   * `auto` links the axes that show the same column. `x`, `y` and `xy` link those axes
   * whatever they show.
   */
  declare axes?: Live<'auto' | 'xy' | 'x' | 'y' | 'none'>;
  /**
   * Unselected rows are greyed behind. `scaled` also shrinks grey bars to the size of the
   * selected ones, and `hide` leaves them out.
   */
  declare unselected?: Live<'grey' | 'scaled' | 'hide'>;
  /** For the plots and tables inside. By default, UTC. */
  declare timeZone?: Live<string>;
  /** Keeps its plots' zooms and its selection in the page's address, under this key or else `view`. */
  declare urlState?: string;

  readonly #shared = new SharedSelection(this);

  /** @internal */
  readonly isLink = true;
  /** @internal */
  readonly views: Set<LinkedView> = this.#shared.views;
  /** @internal */
  readonly plots: Set<Plot> = this.#shared.plots;
  /** @internal */
  settings: LinkSettings = this.#shared.settings;
  /** @internal */
  error?: PixelfoldError;

  readonly #address = new UrlState(this);
  #warmingUp?: Promise<unknown>;

  /** As JSON, or null if all rows count. */
  get selection(): Selection | null {
    return this.#shared.selection;
  }

  set selection(given: Selection | null) {
    this.#shared.selection = given;
  }

  /** Resolves when all its plots and tables are drawn. */
  get rendered(): Promise<void> {
    return this.#settle();
  }

  /** Combines a selection with the current one. `null` clears it. */
  select(given: Selection | null, mode: SelectMode = 'replace'): void {
    this.#shared.select(given, mode);
  }

  /** Selects the rows that are not selected. */
  invert(): void {
    this.#shared.invert();
  }

  /** The selected rows of a layer's or a table's data. By default, of the link's own or else of the first view's. */
  async selectedRows(of?: DataOwner): Promise<ArrowTable> {
    await this.updateComplete;
    const views = [...this.views];
    const extended = views.find((view) => view.ownSelectedRows && view.dataLoader === this.dataLoader);
    const owner: DataOwner | undefined =
      of ?? extended ?? (this.hasRows ? this : views.find((view) => view.hasRows));
    return selectedRowsOf(this, owner, of?.filters);
  }

  exportRows(format: RowFormat, of?: DataOwner): Promise<Blob> {
    return fileOf(() => this.selectedRows(of), format);
  }

  /** Its views with their data as `html` or `pixelfold`, or a zip with each plot as `png`, `svg` or `arrow`. */
  export(format: ExportFormat, options?: ExportOptions): Promise<File> {
    return exported(this, format, options);
  }

  /** @internal */
  selectionsFor(view: DataOwner, table: Table, except?: object): CheckedSelection[] {
    return this.#shared.selectionsFor(view, table, except);
  }

  /** @internal */
  ownedBy(author: Author): CheckedSelection | undefined {
    return this.#shared.ownedBy(author);
  }

  /** @internal */
  setOwned(author: Author, made: CheckedSelection | undefined): void {
    this.#shared.setOwned(author, made);
  }

  /** @internal */
  prepareBrush(layer?: Layer): Promise<void> {
    return this.#shared.prepareBrush(layer);
  }

  /**
   * Once no view is working, each is warmed up for the selections that the plots can make.
   * @internal
   */
  viewChanged(): void {
    // Several views often report in one turn, and are then looked at once. Without the code, a brush only starts later.
    this.#warmingUp ??= loadOnce(warming)
      .then(({ warmUp }) => warmUp(this))
      .catch(() => {})
      .finally(() => (this.#warmingUp = undefined));
  }

  protected override createRenderRoot(): HTMLElement | DocumentFragment {
    const root = super.createRenderRoot();
    root.append(document.createElement('slot'));
    return root;
  }

  protected override willUpdate(): void {
    definitionsUnder(this)?.catch((error: PixelfoldError) => send(this, 'pf-error', { error }));
    const before = this.error;
    this.error = undefined;
    try {
      this.settings = checkOptions(
        schema,
        optionsFrom(this, schema),
        new OptionPath('invalid-option', this.localName),
      );
    } catch (error) {
      this.error = reported(this, error, before);
    }
    this.#shared.updateMembers();
  }

  async #settle(): Promise<void> {
    await definitionsUnder(this);
    await this.updateComplete;
    await this.#address.pending;
    await Promise.all(
      [...this.querySelectorAll('pf-facets'), ...this.querySelectorAll('pf-matrix')].map(
        (plots) => plots.rendered,
      ),
    );
    // Each member's latest update when it was drawn. Another update would have another promise.
    const drawnAfter = new Map<object, unknown>();
    const settle = async (member: Plot | LinkedView): Promise<void> => {
      if ('rendered' in member) await member.rendered;
      drawnAfter.set(member, member.updateComplete);
    };
    const members = (): Promise<unknown> => Promise.all([...this.plots, ...this.views].map(settle));
    await members();
    // One plot's axes and colours may have changed another's. One that is off the screen would not have followed.
    const isCalm = (plot: Plot): boolean =>
      drawnAfter.get(plot) === plot.updateComplete &&
      !plot.isUpdatePending &&
      plot.layers.every(({ renderContext }) => renderContext.active);
    if (![...this.plots].every(isCalm) || [...this.views].some((view) => view.pending)) await members();
    await this.#warmingUp;
    this.viewChanged();
    await this.#warmingUp;
  }
}
