import { html, nothing, render, type PropertyDeclarations, type PropertyValues } from 'lit';
import type { Table } from '../../core/table/table.js';
import type { Listing } from '../../engine/queries.js';
import { wrapError, type PixelfoldError } from '../../core/errors.js';
import { boolean } from '../../core/options/types.js';
import { rowsIn } from '../../core/input.js';
import type { Progress } from '../../core/task.js';
import { OptionPath, optional, type Given } from '../../core/options/schema.js';
import type { CheckedSelection } from '../../core/selection.js';
import { sharedEngine } from '../data/engine.js';
import { wantedBy } from '../data/data-controller.js';
import { DataElement } from '../data/data-element.js';
import type { Consumer } from '../data/data-loader.js';
import { LabelsController } from '../data/labels-controller.js';
import { filterProperties, SelectionController, type FilterOptions } from '../data/selection-controller.js';
import { StatusEvents } from '../shared/status-events.js';
import { send } from '../events.js';
import { formatCell, isShownByDefault } from '../../core/format/cells.js';
import { percent } from '../shared/format.js';
import { Latest } from '../shared/latest.js';
import { fields, type Field } from '../layers/layer-options.js';
import type { LiveOptions } from '../shared/live-options.js';
import { checkedOptions, propertiesOf } from '../shared/properties.js';
import { offerDownload } from '../save/index.js';
import { status } from '../shared/status.js';
import { theme } from '../shared/theme.js';
import { timeZone } from '../../core/options/time-zone.js';
import { Visibility } from '../shared/visibility.js';
import { hasColumn } from '../data/conditions.js';
import { fileOf, rowsOf, type RowFormat } from '../data/rows.js';
import { ROW_HEIGHT, tableStyles } from './table-styles.js';

const tableSchema = {
  /** Which columns it shows, and under what labels. By default, all but lists and geometries. */
  fields: optional(fields),
  /** By default the link's, or else each column's own. */
  timeZone: optional(timeZone),
  /** Whether it has buttons that save its rows as CSV or Arrow. By default it does. */
  download: optional(boolean),
};

/** Browsers lay out nothing much taller. Past this, a pixel of scrolling covers more of the rows. */
const MAX_HEIGHT = 8e6;
/** Of a column, in em. */
const MIN_WIDTH = 7.5;
const MAX_WIDTH = 28;

const { format: count } = new Intl.NumberFormat('en');

/** The rows that some selections keep `of` a table. */
type Listed = Listing & { of: Table; selections: CheckedSelection[] };

/** `<pf-table>`: the selected rows. Only those in sight are in the page. */
export class TableElement extends DataElement {
  static override properties: PropertyDeclarations = { ...filterProperties, ...propertiesOf(tableSchema) };
  static override styles = [theme, tableStyles];

  /** @internal */
  readonly schema = tableSchema;
  /** @internal */
  readonly usesRows = true;
  /** @internal */
  table?: Table;

  readonly #selection = new SelectionController(this);
  readonly #labels = new LabelsController(this);
  readonly #status = new StatusEvents(this);
  readonly #visibility = new Visibility(this);
  readonly #resizing = new ResizeObserver(() => this.#show());
  readonly #rows = new Latest<Listed>(() => this.#report());
  readonly #widths = new Map<string, number>();
  #columns: Field[] = [];
  #offersFiles = true;
  #shownFor?: string;
  #optionsError?: PixelfoldError;

  /** Why it is not drawn, if it is not. */
  get error(): PixelfoldError | undefined {
    return this.dataController.errorOr(this.#optionsError ?? this.#labels.error ?? this.#rows.error);
  }

  /** How many rows it has. */
  get rowCount(): number {
    return this.#rows.value?.count ?? 0;
  }

  /** Resolves when it shows the current rows, and rejects with the error that prevents that. */
  get rendered(): Promise<void> {
    return this.#visibility
      .settle(
        () => [this.#working],
        () => this.dataLoader.isLive && !this.dataLoader.loading,
      )
      .then(() => this.error && Promise.reject(this.error));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizing.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizing.disconnect();
  }

  /** @internal */
  get progress(): Progress | undefined {
    return this.dataLoader.progress;
  }

  /** @internal */
  get pending(): Promise<unknown> | undefined {
    return this.isUpdatePending ? this.updateComplete : this.#working;
  }

  /** @internal */
  get wanted(): string[] {
    return wantedBy(this, tableSchema);
  }

  /** @internal */
  get filters(): CheckedSelection[] {
    return this.#selection.filters(this.table);
  }

  /** @internal */
  async warmUpFor(selections: CheckedSelection[]): Promise<void> {
    if (this.table && !this.table.source) await (await sharedEngine()).select(this.table, selections);
  }

  /** @internal */
  async rehearse(selection: CheckedSelection): Promise<void> {
    const { of: table, selections = [] } = this.#rows.value ?? {};
    if (table) await (await sharedEngine()).list(table, [...selections, selection]);
  }

  /** @internal */
  protected override get consumer(): Consumer {
    return this;
  }

  /** @internal */
  protected override get active(): boolean {
    return this.#visibility.active;
  }

  protected override update(changed: PropertyValues): void {
    if (!this.isConnected || this.active) {
      this.#optionsError = undefined;
      try {
        this.#list(this.isConnected ? this.dataController.read() : undefined);
      } catch (error) {
        this.#optionsError = wrapError(error, 'invalid-option', this.localName);
        this.#rows.clear();
      }
    }
    // Rows that are about to be replaced are not laid out again.
    if (this.#rows.pending && this.#rows.value) this.#status.send();
    else this.#report();
    super.update(changed);
  }

  get #working(): Promise<unknown> | undefined {
    return this.dataLoader.loading ?? this.#labels.pending ?? this.#rows.pending;
  }

  #list(input: unknown): void {
    this.table = rowsIn(input);
    const { fields, timeZone: zone, download = true } = checkedOptions(this, tableSchema);
    this.#labels.update(input, zone ?? this.link?.settings.timeZone);
    this.#offersFiles = download;
    if (input === undefined) return this.#rows.clear();
    const table = this.table ?? new OptionPath('invalid-input', this.localName).fail('needs a table.');
    for (const { column } of fields ?? []) table.column(column, this.localName);
    this.#columns =
      fields ?? table.names.flatMap((column) => (isShownByDefault(table, column) ? { column } : []));
    const selections = [...this.filters, ...this.#selection.linked(table)];
    const shown = this.#columns.map(({ column }) => column);
    const list = async (signal: AbortSignal): Promise<Listed> => {
      const listing = await (await sharedEngine()).list(table, selections, { signal });
      await table.decode(shown);
      return { of: table, selections, ...listing };
    };
    this.#rows.request(JSON.stringify([table.key, selections]), list, Boolean(table.source));
  }

  #report(): void {
    this.#status.send();
    this.#show();
  }

  #show(): void {
    if (!this.renderRoot) return;
    const { labels } = this.#labels;
    const { table, set, selections, count: all = 0 } = this.#rows.value ?? {};
    const scroller = this.renderRoot.querySelector('.scroller');
    // A new selection scrolls back to the top. Appended rows must not.
    const shownFor = JSON.stringify(selections);
    if (scroller && shownFor !== this.#shownFor) scroller.scrollTop = 0;
    this.#shownFor = shownFor;

    const size = set?.size ?? 0;
    const room = Math.max((scroller?.clientHeight ?? this.clientHeight) - ROW_HEIGHT, 0);
    const height = Math.min(size * ROW_HEIGHT, MAX_HEIGHT);
    const scrolled = height > room ? Math.min((scroller?.scrollTop ?? 0) / (height - room), 1) : 0;
    const offset = scrolled * (size * ROW_HEIGHT - room);
    const first = Math.floor(Math.max(offset, 0) / ROW_HEIGHT);
    const rows = [...(set?.slice(first, first + Math.ceil(room / ROW_HEIGHT) + 1) ?? [])];
    const columns = table
      ? this.#columns.filter(({ column }) => this.table === table || hasColumn(table, column))
      : [];
    const cellsOf = columns.map(({ column }) => table?.column(column, this.localName));
    const kinds = cellsOf.map((cells) => (cells?.type === 'number' ? 'number' : nothing));
    const textOf = (i: number, row: number): string => {
      const cells = cellsOf[i];
      if (!cells) return '';
      return (
        labels.formatted(columns[i].column, cells.at(row), cells.meaning) ??
        formatCell(cells, row, labels.zone)
      );
    };
    const texts = columns.map((_, i) => rows.map((row) => textOf(i, row)));
    const widths = columns.map(({ column }, i) => this.#widthOf(column, texts[i]));
    const width = widths.reduce((sum, each) => sum + each, 0);
    const total = Math.max(all, table?.length ?? 0);
    const part = size < total ? `${size < all ? 'The first ' : ''}${count(size)} of ` : '';
    const summary = table && `${part}${count(total)} ${total === 1 ? 'row' : 'rows'}`;
    const offer = (format: RowFormat, label: string): unknown =>
      html`<button part="download" ?disabled=${!table} @click=${() => this.#download(format)}>
        ${label}
      </button>`;

    render(
      html`<div class="whole">
        <div class="caption" part="caption">
          <span role="status">${summary}</span>
          ${this.#offersFiles ? [offer('csv', 'Save as CSV'), offer('arrow', 'Save as Arrow')] : nothing}
        </div>
        <div class="scroller" tabindex="0" role="group" aria-label="Rows" @scroll=${() => this.#show()}>
          <div .style=${`height: ${height + ROW_HEIGHT}px; min-width: ${width}em`}>
            <div class="window" .style=${`height: ${Math.min(room, height) + ROW_HEIGHT}px`}>
              <table part="table" aria-rowcount=${size + 1}>
                <thead>
                  <tr part="header" aria-rowindex="1">
                    ${columns.map(({ column, label }, i) => html`<th scope="col" class=${kinds[i]} .style=${`width: ${percent(widths[i] / width)}`}>${label ?? labels.title(column)}</th>`)}
                  </tr>
                </thead>
                <tbody .style=${`translate: 0 ${first * ROW_HEIGHT - Math.max(offset, 0)}px`}>
                  ${rows.map(
                    (row, k) =>
                      html`<tr part="row" aria-rowindex=${first + k + 2}>
                        ${columns.map((_, i) => html`<td part="cell" class=${kinds[i]}>${texts[i][k]}</td>`)}
                      </tr>`,
                  )}
                </tbody>
              </table>
            </div>
          </div>
        </div>
        ${status(this.error ? [this.error] : [], table ? undefined : this.progress, false)}
      </div>`,
      this.renderRoot,
    );
    if (!scroller) this.#show();
  }

  /** In em: room for every digit of the longest text so far. It never narrows, so that scrolling moves little. */
  #widthOf(column: string, texts: string[]): number {
    const needed = Math.min(1.5 + 0.64 * Math.max(0, ...texts.map(({ length }) => length)), MAX_WIDTH);
    const width = Math.max(this.#widths.get(column) ?? MIN_WIDTH, needed);
    this.#widths.set(column, width);
    return width;
  }

  async #download(format: RowFormat): Promise<void> {
    const { of: table, selections = [] } = this.#rows.value ?? {};
    try {
      if (table) offerDownload(await fileOf(() => rowsOf(table, selections), format), `rows.${format}`);
    } catch (error) {
      send(this, 'pf-error', { error: wrapError(error, 'too-large', 'Saving failed') });
    }
  }
}

export interface TableElement extends FilterOptions, LiveOptions<Given<typeof tableSchema>> {}
