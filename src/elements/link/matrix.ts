import { css, html, nothing, render, type CSSResultGroup, type PropertyDeclarations } from 'lit';
import type { Table } from '../../core/table/table.js';
import { idOf } from '../../core/util.js';
import type { PixelfoldError } from '../../core/errors.js';
import { colormap } from '../../core/color/color.js';
import { rowsIn } from '../../core/input.js';
import { choice, column, integer, list, numericColumn } from '../../core/options/types.js';
import {
  checkOptions,
  defaulted,
  optional,
  OptionPath,
  type Checked,
  type Given,
} from '../../core/options/schema.js';
import { by } from '../../steps/reductions/reductions.js';
import { selection } from '../../core/selection.js';
import { DataElement } from '../data/data-element.js';
import type { Consumer } from '../data/data-loader.js';
import { Labels } from '../data/labels.js';
import { fields } from '../layers/layer-options.js';
import type { LiveOptions } from '../shared/live-options.js';
import { legends } from '../plot/guides.js';
import { LegendEntries } from '../plot/legend-entries.js';
import { legendStyles } from '../plot/plot-styles.js';
import type { PlotElement } from '../plot/plot.js';
import { reported } from '../shared/located.js';
import { optionsFrom, propertiesOf } from '../shared/properties.js';
import { status } from '../shared/status.js';
import { theme } from '../shared/theme.js';
import { Visibility } from '../shared/visibility.js';
import type { LinkElement } from './link.js';

const MAX_COLUMNS = 12;
const DEFAULT_COLUMNS = 5;

const schema = {
  /** From 2 to 12. By default, the first five that hold numbers. */
  columns: optional(list(numericColumn, 2)),
  /** A column of categories, which colour the points and divide the diagonal. */
  by: optional(column),
  /** What shows each column's distribution. */
  diagonal: defaulted(choice('histogram', 'density'), 'histogram'),
  /** As for `<pf-points>`. */
  cmap: optional(colormap),
  /** With at most this many rows in a plot's view, each is a marker. */
  markers: defaulted(integer(0, 100_000), 2000),
  /** As for a layer. */
  fields: optional(fields),
  filter: optional(selection),
};

/** `<pf-matrix>`: a linked scatter plot for each pair of columns, and each column's distribution on the diagonal. */
export class MatrixElement extends DataElement {
  static override properties: PropertyDeclarations = propertiesOf(schema);
  static override styles: CSSResultGroup = [
    theme,
    legendStyles,
    css`
      .whole {
        position: relative;
        min-height: 80px;
      }
      /* Only the outer plots have axes, and those hang outside, so that all frames are alike. */
      .grid {
        display: grid;
        gap: 6px;
        padding: 6px 4px 0 0;
      }
      pf-plot {
        height: auto;
        aspect-ratio: var(--pf-cell-aspect, 1);
      }
      pf-plot::part(plot) {
        position: relative;
        padding: 0;
        grid-template: 'frame' minmax(0, 1fr) / minmax(0, 1fr);
      }
      pf-plot::part(axis),
      pf-plot::part(label) {
        display: none;
        position: absolute;
        grid-area: frame;
      }
      .bottom::part(x-axis) {
        display: block;
        top: 100%;
        height: 22px;
      }
      .left:not(.diagonal)::part(y-axis) {
        display: block;
        right: 100%;
      }
      .label {
        overflow: hidden;
        font-weight: 500;
        text-align: center;
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      .across {
        margin-top: 16px;
      }
      .up {
        height: 0;
        min-height: 100%;
        margin-right: 44px;
        writing-mode: vertical-rl;
        rotate: 180deg;
      }
    `,
  ];

  /** Why it is not drawn, if it is not. */
  error?: PixelfoldError;
  /** @internal */
  readonly schema = schema;
  /** @internal */
  table?: Table;
  /** @internal */
  readonly wanted: string[] = [];

  readonly #visibility = new Visibility(this);
  #options?: Checked<typeof schema> & { columns: string[] };

  /** Row by row. */
  get plots(): PlotElement[] {
    return [...(this.renderRoot?.querySelectorAll('pf-plot') ?? [])];
  }

  /** The `<pf-link>` that has its selection: the one around it, or else its own. */
  get selectionLink(): LinkElement | undefined {
    return (this.link as LinkElement | undefined) ?? this.renderRoot?.querySelector('pf-link') ?? undefined;
  }

  /** Resolves when all its plots are drawn. */
  get rendered(): Promise<void> {
    return this.#settle();
  }

  protected override createRenderRoot(): HTMLElement | DocumentFragment {
    const root = super.createRenderRoot();
    // The legend follows the layers.
    root.addEventListener('pf-render', () => this.#renderLegend());
    return root;
  }

  /** @internal */
  protected override get consumer(): Consumer {
    return this;
  }

  protected override willUpdate(): void {
    if (!this.#visibility.active) return;
    const before = this.error;
    try {
      this.error = undefined;
      this.#arrange();
    } catch (fault) {
      this.error = reported(this, fault, before);
      this.#options = undefined;
    }
  }

  protected override updated(): void {
    const columns = this.#options?.columns ?? [];
    const cells = columns.flatMap((y, row) => columns.map((x, place) => this.#cell(x, y, place, row)));
    const labels = new Labels(this, this.dataLoader.value);
    const titles = columns.flatMap((name, i) => [
      html`<div class="label up" part="label" .style=${`grid-area: ${i + 1} / 1`}>
        ${labels.title(name)}
      </div>`,
      html`<div class="label across" part="label" .style=${`grid-area: ${columns.length + 1} / ${i + 2}`}>
        ${labels.title(name)}
      </div>`,
    ]);
    const grid = html`<div
      class="grid"
      part="grid"
      .style=${`grid-template-columns: auto repeat(${columns.length}, minmax(0, 1fr))`}
    >
      ${cells}${titles}
    </div>`;
    render(
      html`<div class="whole">
        ${this.link ? grid : html`<pf-link>${grid}</pf-link>`}
        <div class="legends"></div>
        ${status(this.error ? [this.error] : [], cells.length > 0 ? undefined : this.dataLoader.progress, false)}
      </div>`,
      this.renderRoot,
    );
    this.#renderLegend();
    this.dispatchEvent(new Event('pf-internal-change'));
  }

  #arrange(): void {
    const path = new OptionPath('invalid-option', this.localName);
    const options = checkOptions(schema, optionsFrom(this, schema), path);
    const loader = this.dataLoader;
    loader.open();
    if (loader.error) throw loader.error;
    if (loader.loading) return;
    if (loader.value === undefined) {
      this.#options = this.table = undefined;
      return;
    }
    const table = rowsIn(loader.value) ?? path.fail('needs a table.');
    this.table = table;
    const numeric = (): string[] =>
      table.names.filter(
        (name) => name !== options.by && table.column(name, this.localName).type === 'number',
      );
    const columns = options.columns ?? numeric().slice(0, DEFAULT_COLUMNS);
    if (columns.length < 2 || columns.length > MAX_COLUMNS)
      path.fail(`needs from 2 to ${MAX_COLUMNS} columns of numbers, not ${columns.length}.`);
    for (const name of columns) table.numbers(name, this.localName);
    if (options.by !== undefined) table.column(options.by, this.localName);
    this.#options = { ...options, columns };
  }

  #cell(x: string, y: string, place: number, row: number): unknown {
    const {
      columns,
      by: name,
      diagonal,
      markers,
    } = this.#options as Checked<typeof schema> & { columns: string[] };
    const { cmap, fields: shown, filter } = optionsFrom(this, schema);
    const classes = [
      place === 0 && 'left',
      row === columns.length - 1 && 'bottom',
      place === row && 'diagonal',
    ];
    const [agg, scale] = name === undefined ? [] : [by(name), `matrix ${idOf(this)}`];
    const points = (): unknown =>
      html`<pf-points
        .original=${this}
        .filter=${filter}
        .scale=${scale}
        .x=${x}
        .y=${y}
        .agg=${agg}
        .cmap=${cmap}
        .fields=${shown}
        .markers=${markers}
        size="4"
      ></pf-points>`;
    const distribution = (): unknown =>
      diagonal === 'density'
        ? html`<pf-density
            .original=${this}
            .filter=${filter}
            .scale=${scale}
            .x=${x}
            .by=${name}
          ></pf-density>`
        : html`<pf-histogram
            .original=${this}
            .filter=${filter}
            .scale=${scale}
            .x=${x}
            .agg=${agg}
          ></pf-histogram>`;
    const layer = place === row ? distribution() : points();
    return html`<pf-plot
      part="plot"
      class=${classes.filter(Boolean).join(' ')}
      tool="box"
      legend="off"
      toolbar="off"
      .style=${`grid-area: ${row + 1} / ${place + 2}`}
      >${layer}</pf-plot
    >`;
  }

  #renderLegend(): void {
    const holder = this.renderRoot.querySelector<HTMLElement>('.legends');
    // Plots that are far off screen have drawn nothing, and so have no colours yet.
    const layer = this.plots
      .map(({ layers }) => layers[0])
      .find((each) => each?.colorGuide?.scale?.kind === 'categories');
    if (holder)
      render(layer ? legends([layer], (...given) => new LegendEntries().of(...given)) : nothing, holder);
  }

  async #settle(): Promise<void> {
    await this.#visibility.settle(
      () => [this.dataLoader.loading],
      () => this.dataLoader.isLive,
    );
    if (this.error) throw this.error;
    // The first round settles the axes and colours that the plots share, and the second draws with those.
    for (let round = 0; round < 2; round++) await Promise.all(this.plots.map((plot) => plot.rendered));
  }
}

export interface MatrixElement extends LiveOptions<Given<typeof schema>> {}
