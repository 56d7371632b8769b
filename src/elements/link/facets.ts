import { css, html, LitElement, nothing } from 'lit';
import { inDisplayOrder } from '../../core/table/category-order.js';
import { labelsOf } from '../../steps/column-facts.js';
import type { Category } from '../../core/table/categories.js';
import { idOf } from '../../core/util.js';
import { quote, type PixelfoldError } from '../../core/errors.js';
import { param, type Param } from '../../params/index.js';
import { checkInput } from '../../core/input.js';
import { boolean, column, integer, list, text } from '../../core/options/types.js';
import {
  checkOptions,
  defaulted,
  optional,
  OptionPath,
  required,
  type Given,
} from '../../core/options/schema.js';
import { columnChanges } from '../data/column.js';
import { linkAround } from '../data/data-controller.js';
import type { DataLoader } from '../data/data-loader.js';
import { Labels } from '../data/labels.js';
import { LabelsController } from '../data/labels-controller.js';
import { isLayer } from '../contracts.js';
import { SignalWatcher, type LiveOptions } from '../shared/live-options.js';
import { PlotElement } from '../plot/plot.js';
import { reported } from '../shared/located.js';
import { optionsFrom, propertiesOf } from '../shared/properties.js';
import { Latest } from '../shared/latest.js';
import { status } from '../shared/status.js';
import { theme } from '../shared/theme.js';
import { Visibility } from '../shared/visibility.js';
import { PlotCopy } from './plot-copy.js';
import { supportMarkup } from '../shared/markup.js';

const facetsSchema = {
  /** The column. */
  by: required(column),
  /** Which of the column's values to show, and in what order. By default, all. */
  values: optional(
    list({
      ...text,
      check: (value: unknown) => (value instanceof Date ? String(Number(value)) : String(value)),
    }),
  ),
  /** The most plots side by side. It says how many are left out. */
  limit: defaulted(integer(1, 400), 24),
  /**
   * One plot, with a player that moves through the values. Give a `span` or a column's `range` to hold its
   * colours still.
   */
  slider: defaulted(boolean, false),
};

/** `<pf-facets>`: its plot once for each value of a column, side by side or one at a time. */
export class FacetsElement extends LitElement {
  static {
    supportMarkup(this);
  }

  static override properties = propertiesOf(facetsSchema);
  static override styles = [
    theme,
    css`
      .whole {
        position: relative;
        min-height: 80px;
      }
      .grid {
        display: grid;
        grid-template-columns: repeat(auto-fill, minmax(min(var(--pf-facet-width, 260px), 100%), 1fr));
        gap: 12px 16px;
      }
      .grid pf-plot {
        height: var(--pf-facet-height, 220px);
      }
      pf-player {
        margin-top: 10px;
      }
      .single pf-plot {
        height: var(--pf-facet-height, 420px);
      }
    `,
  ];

  /** The value that the slider is at. */
  readonly current: Param<Category> = param.choice<Category>(null, {
    choices: [null],
    format: (value) => this.#nameOf(value),
  });
  /** Why it is not drawn, if it is not. */
  error?: PixelfoldError;
  /** @internal */
  readonly wanted: string[] = [];

  readonly #visibility = new Visibility(this);
  readonly #children = new MutationObserver(() => {
    this.#copies = [];
    this.requestUpdate();
  });
  readonly #labels = new LabelsController(this);
  readonly #categories = new Latest<{ by: string; all: Category[] }>(() => this.requestUpdate());
  #copies: PlotCopy[] = [];
  #loader?: DataLoader;
  #shown = { isSlider: false, more: 0, choices: '' };
  #nameOf: (value: Category) => string = String;

  constructor() {
    super();
    new SignalWatcher(this, () => [this.current.value, columnChanges.value]);
    this.addEventListener('pf-internal-change', () => this.requestUpdate(), { capture: true });
  }

  /** The plots that it shows. */
  get plots(): PlotElement[] {
    return this.#copies.map(({ plot }) => plot);
  }

  /** Resolves when all its plots are drawn. */
  get rendered(): Promise<void> {
    return this.#settle();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#children.observe(this, { childList: true, subtree: true, characterData: true });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#children.disconnect();
    this.#loader?.consumers.delete(this);
  }

  protected override willUpdate(): void {
    if (!this.#visibility.active) return;
    const before = this.error;
    try {
      this.error = undefined;
      this.#arrange();
    } catch (fault) {
      this.error = reported(this, fault, before);
      this.#copies = [];
    }
  }

  protected override render(): unknown {
    const { isSlider, more } = this.#shown;
    const plots = html`<div class=${isSlider ? 'single' : 'grid'} part="grid">${this.plots}</div>`;
    const label = new Labels(this).title(String(optionsFrom(this, facetsSchema).by));
    return html`<div class="whole">
      ${linkAround(this) ? plots : html`<pf-link>${plots}</pf-link>`}
      ${isSlider && this.plots.length > 0 ? html`<pf-player part="player" label=${label} interval="600" .param=${this.current} .wait=${() => this.rendered}></pf-player>` : nothing}
      ${more > 0 ? html`<p part="more">and ${more.toLocaleString('en')} more</p>` : nothing}
      ${status(this.error ? [this.error] : [], this.plots.length > 0 ? undefined : this.#loader?.progress, false)}
    </div>`;
  }

  #arrange(): void {
    const path = new OptionPath('invalid-option', this.localName);
    const { by, values, limit, slider } = checkOptions(facetsSchema, optionsFrom(this, facetsSchema), path);
    const original = [...this.children].find((child) => child instanceof PlotElement);
    const layers = [...(original?.children ?? [])].filter(isLayer);
    const lead = layers.find((layer) => layer.usesRows && layer.hasRows);
    this.#loader?.consumers.delete(this);
    this.#loader = lead?.dataLoader;
    if (!original || !lead) {
      this.#copies = [];
      return;
    }
    lead.dataLoader.consumers.add(this);
    lead.dataLoader.open();
    if (lead.dataLoader.error) throw lead.dataLoader.error;
    if (lead.dataLoader.loading) return;
    const [table] = [checkInput(lead.dataLoader.value)].flat();
    if (table.kind !== 'table') return path.fail('needs a layer with a table.');

    const labels = this.#labels.update(lead.dataLoader.value);
    this.#categories.request(
      JSON.stringify([table.key, by]),
      async (signal) => ({
        by,
        all: await labelsOf(table, { type: 'by', column: by }, this.localName, signal),
      }),
      Boolean(table.source),
    );
    const { value, pending } = this.#categories;
    const error = this.#labels.error ?? (pending ? undefined : this.#categories.error);
    if (error) throw error;
    // Live rows are always a little ahead of their categories.
    if (value?.by !== by || this.#labels.pending || (pending && !lead.dataLoader.isLive)) return;
    const all = inDisplayOrder(value.all, table.column(by, this.localName));
    this.#nameOf = (category) => labels.category(by, category);
    const find = (name: string): Category[] =>
      all.filter((each) => String(each) === name || this.#nameOf(each) === name);
    const choices =
      values?.flatMap((name) =>
        find(name).length > 0
          ? find(name)
          : path.at('values').fail(`has ${quote(name)}, which column ${quote(by)} lacks.`),
      ) ?? all;
    if (JSON.stringify(choices) !== this.#shown.choices && choices.length > 0)
      param.configure(this.current, { choices });
    const shown = slider ? [this.current.peek()] : choices.slice(0, limit);
    this.#shown = {
      isSlider: slider,
      more: slider ? 0 : choices.length - shown.length,
      choices: JSON.stringify(choices),
    };
    this.#copies = shown.map((value, i) => {
      const copy = this.#copies[i] ?? new PlotCopy(original);
      const name = `${labels.title(by)}: ${this.#nameOf(value)}`;
      copy.update(
        original.title ? `${original.title} · ${name}` : name,
        { values: { [by]: [value] } },
        `facets ${idOf(this)}`,
      );
      return copy;
    });
  }

  async #settle(): Promise<void> {
    await this.#visibility.settle(
      () => [this.#loader?.loading, this.#labels.pending, this.#categories.pending],
      () => this.#loader?.isLive === true,
    );
    if (this.error) throw this.error;
    // The first round settles the colours that the plots share, and the second draws with those.
    for (let round = 0; round < 2; round++) await Promise.all(this.plots.map((plot) => plot.rendered));
  }
}

export interface FacetsElement extends LiveOptions<Partial<Given<typeof facetsSchema>>> {}
