import { css, nothing, render } from 'lit';
import { boundsOf } from '../../../core/dimensions.js';
import type { BinRule } from '../../../steps/glyphs/layouts/bins.js';
import type { Table } from '../../../core/table/table.js';
import type { PixelValue } from '../../../engine/inspector.js';
import type { BinnedAggregate } from '../../../engine/queries.js';
import type { PixelfoldError } from '../../../core/errors.js';
import { color, colorKey } from '../../../core/color/color.js';
import { column, type Range } from '../../../core/options/types.js';
import { defaulted, optional, OptionPath, type Checked } from '../../../core/options/schema.js';
import { reduction } from '../../../steps/reductions/schema.js';
import { givesOneValue } from '../../../steps/reductions/reductions.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { FullView } from '../../../core/view.js';
import { sharedEngine } from '../../data/shared.js';
import { send, type Hit } from '../../events.js';
import { cssColor } from '../../shared/format.js';
import { Latest } from '../../shared/latest.js';
import { drawBars, layersAt, stackAt, totalAt, type Slot, type Tallies } from './bar-shapes.js';
import { categoryColors } from '../category-colors.js';
import { valueLines } from '../hit-lines.js';
import { LayerElement, type Axis, type AxisContent, type Guide, type TooltipLine } from '../layer.js';

export const barSchema = {
  /** The column to count by. Given as `y`, the bars lie on their sides. */
  x: optional(column),
  y: optional(column),
  /** Any reduction that gives one value. `by()` stacks the bars. */
  agg: defaulted(reduction, { type: 'count' }),
  /** Of the bars. By default, `--pf-accent`. */
  color: optional(color),
  /** For bars that `by` has stacked. */
  colorKey: optional(colorKey),
};

/** Bars whose lengths are a reduction of the rows in each. The GPU tallies them, and SVG draws them. */
export abstract class BarLayer extends LayerElement {
  static override styles = [
    LayerElement.styles,
    css`
      path {
        fill: var(--_accent);
      }
      .unselected {
        fill: var(--_unselected);
      }
      .outside {
        opacity: 0.3;
      }
    `,
  ];

  /** @internal */
  protected options?: Checked<typeof barSchema> & { axis: Axis; column: string };
  /** @internal */
  protected slots: Slot[] = [];

  readonly #tallies = new Latest<Tallies>(() => this.#answered());
  #selections = { own: [] as CheckedSelection[], linked: [] as CheckedSelection[] };
  #view?: FullView;
  #greyScale = 1;

  /** @internal */
  override get showing(): LayerElement['showing'] {
    return this.tallies ? 'picture' : 'nothing';
  }

  /** @internal */
  override get swatch(): string {
    return this.options?.color ? cssColor(this.options.color) : 'var(--_accent)';
  }

  /** @internal */
  override get colorGuide(): Guide | undefined {
    const categories = this.tallies?.all.grid.categories;
    return (
      categories && {
        scale: categoryColors(this, categories),
        reduction: this.options?.agg,
        label: '',
      }
    );
  }

  /** @internal */
  describe(): string {
    const { options, tallies, labels } = this;
    if (!options || !tallies) return '';
    const valueOf = ({ pixel }: Slot): number => totalAt(tallies.selected ?? tallies.all, pixel);
    const longest = this.slots
      .filter((slot) => valueOf(slot) > 0)
      .sort((a, b) => valueOf(b) - valueOf(a))
      .slice(0, 3);
    const named = longest.map(
      (slot) => `${this.nameOf(slot)}, ${labels.aggregate(options.agg, valueOf(slot))}`,
    );
    return `${this.slots.length} bars${named.length > 0 ? `. The longest: ${named.join('; ')}` : ''}`;
  }

  /** Anywhere across a bar will do, since some are very short. @internal */
  override async inspect(x: number, y: number): Promise<Hit | undefined> {
    const { options, tallies } = this;
    if (!options || !tallies || !this.#view) return undefined;
    const along = { x, y }[options.axis];
    const slot = this.slots.findLast(({ from, to }) => from <= along && along <= to);
    if (!slot) return undefined;
    const tally = tallies.selected ?? tallies.all;
    const range = this.#view[options.axis === 'x' ? 'yRange' : 'xRange'];
    const tip = Math.min(Math.max(totalAt(tally, slot.pixel) || 0, Math.min(...range)), Math.max(...range));
    const middle = (slot.from + slot.to) / 2;
    const place = options.axis === 'x' ? { x: middle, y: tip } : { x: tip, y: middle };
    return {
      ...place,
      pixel: { column: slot.pixel, row: 0 },
      value: this.valueAt(tally, slot),
      index: -1,
      row: this.rowOf(slot),
      layer: this,
    };
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    const { options, tallies, labels } = this;
    const slot = this.slotOf(hit);
    if (!options || !tallies || !slot) return [];
    const ofAll: TooltipLine[] = tallies.selected
      ? [['of all rows', labels.aggregate(options.agg, totalAt(tallies.all, slot.pixel))]]
      : [];
    return [
      [[labels.title(options.column), this.nameOf(slot)]],
      [...valueLines(hit.value, options.agg, labels), ...ofAll],
    ];
  }

  /** @internal */
  override async prepareFor(selections: CheckedSelection[]): Promise<void> {
    const { table, tallies } = this;
    if (table && tallies && !table.source)
      await this.#tally(table, tallies.rule, [...this.#selections.own, ...selections]);
  }

  /** @internal */
  protected get tallies(): Tallies | undefined {
    const { value } = this.#tallies;
    return value?.rule.column === this.options?.column ? value : undefined;
  }

  /** @internal */
  protected override get failure(): PixelfoldError | undefined {
    return this.#tallies.error;
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#tallies.pending;
  }

  /** What lies along the axis of the bars' places. @internal */
  protected abstract contentOf(table: Table, name: string): AxisContent;
  /** @internal */
  protected abstract ruleFor(table: Table, name: string, view: FullView): BinRule;
  /** @internal */
  protected abstract slotsOf(tallies: Tallies): Slot[];
  /** @internal */
  protected abstract nameOf(slot: Slot): string;
  /** What stands for a source row in a hit. @internal */
  protected abstract rowOf(slot: Slot): Hit['row'];
  /** The stretches of a bar that a selection of this layer's own column keeps. @internal */
  protected abstract keptOf(slot: Slot, selection: CheckedSelection): Range[];

  /** @internal */
  protected slotOf({ pixel }: Hit): Slot | undefined {
    return this.slots.find((slot) => slot.pixel === pixel.column);
  }

  /** @internal */
  protected valueAt(tally: BinnedAggregate, { pixel }: Slot): PixelValue {
    const { categories } = tally.grid;
    const layers = layersAt(tally, pixel);
    return categories
      ? Object.fromEntries(
          categories.map((name, i) => [String(name), layers[i]]).filter(([, value]) => value),
        )
      : layers[0];
  }

  /** @internal */
  protected override plan(input: unknown): void {
    super.plan(input);
    const options = this.checked(barSchema);
    const path = new OptionPath('invalid-option', this.localName);
    const name = options.x ?? options.y;
    if (name === undefined || (options.x !== undefined && options.y !== undefined))
      return path.fail('needs either x or y: the column that divides the rows among the bars.');
    const inner = options.agg.type === 'by' ? options.agg.reduction : options.agg;
    if (inner && !givesOneValue(inner))
      path.at('agg').fail('must give one value for each bar, or be a by() of such.');
    if (input === undefined) return this.clear();
    const table = this.needTable();
    const axis = options.x === undefined ? 'y' : 'x';
    this.options = { ...options, axis, column: name };
    const own = [...this.filters, ...this.legendFilter(options.agg)];
    const linked = this.link?.selectionsFor(this, table, this.host) ?? [];
    this.#selections =
      this.link?.settings.unselected === 'hide' ? { own: [...own, ...linked], linked: [] } : { own, linked };
    this.axisColumns = { [axis]: name };
    this.#describeAxes();
  }

  /** @internal */
  protected override clear(): void {
    this.options = undefined;
    this.slots = [];
    this.#tallies.clear();
    super.clear();
  }

  /** @internal */
  protected draw(view: FullView | undefined): void {
    const { table, options } = this;
    const { own, linked } = this.#selections;
    this.#view = view;
    if (view && table && options) {
      const rule = this.ruleFor(table, options.column, view);
      this.#tallies.ask(
        JSON.stringify([table.key, rule, options.agg, own, linked, this.colors.name]),
        async (signal) => {
          const [all, selected] = await Promise.all(
            [own, ...(linked.length > 0 ? [[...own, ...linked]] : [])].map((each) =>
              this.#tally(table, rule, each, signal),
            ),
          );
          return { rule, all, selected };
        },
        Boolean(table.source),
      );
    }
    if (this.renderRoot)
      render(
        view && options && this.tallies ? this.#bars(view, this.tallies, options.axis) : nothing,
        this.renderRoot,
      );
    if (view && this.tallies && (!this.#tallies.pending || this.loader.isLive))
      send(this, 'pf-render', { xRange: view.xRange, yRange: view.yRange, exact: !this.loader.loading });
  }

  async #tally(
    table: Table,
    rule: BinRule,
    selections: CheckedSelection[],
    signal?: AbortSignal,
  ): Promise<BinnedAggregate> {
    const agg = this.options?.agg ?? { type: 'count' };
    return (await sharedEngine()).aggregateBins(
      table,
      selections,
      { ...rule, agg, op: this.localName },
      { signal },
    );
  }

  #answered(): void {
    this.colors.contribute(this, { categories: this.tallies?.all.grid.categories });
    this.#describeAxes();
    // The plot places the layer again, since the lengths may need another view.
    this.invalidate();
    this.report();
  }

  #describeAxes(): void {
    const { options, tallies, table } = this;
    if (!options || !table) return;
    this.slots = tallies ? this.slotsOf(tallies) : [];
    const [all, selected] = [tallies?.all, tallies?.selected].map((tally) =>
      tally ? this.slots.flatMap(({ pixel }) => stackAt(tally, pixel).flat()) : [],
    );
    const longest = (ends: number[]): number => ends.reduce((most, end) => Math.max(most, Math.abs(end)), 0);
    this.#greyScale = (this.link?.settings.unselected === 'scaled' && longest(selected) / longest(all)) || 1;
    const ends = [...all.map((end) => end * this.#greyScale), ...selected];
    const extreme = (pick: typeof Math.max, values = ends, start = 0): number =>
      values.reduce((a, b) => pick(a, b), start);
    const [low, high] = [1.05 * extreme(Math.min), 1.05 * extreme(Math.max)];
    const minPositive =
      extreme(
        Math.min,
        ends.filter((end) => end > 0),
        1,
      ) / 2;
    const lengths: AxisContent = {
      label: this.labels.reduction(options.agg),
      key: JSON.stringify([options.column, options.agg]),
      time: false,
      bounds: () => [{ ...boundsOf(low, high > low ? high : 1), minPositive }],
    };
    const places = this.contentOf(table, options.column);
    this.contents = [options.axis === 'x' ? { x: places, y: lengths } : { x: lengths, y: places }];
  }

  #bars(view: FullView, tallies: Tallies, axis: Axis): unknown {
    const { categories } = tallies.all.grid;
    const owned = this.ownSelection;
    return drawBars(tallies, this.slots, {
      view,
      axis,
      pixelRatio: this.renderContext.pixelRatio,
      greyScale: this.#greyScale,
      gap: tallies.rule.edges ? 1 : 3,
      fills: categories
        ? categoryColors(this, categories).entries.map((entry) => cssColor(entry.color))
        : [this.options?.color && this.swatch],
      keptOf: owned && ((slot) => this.keptOf(slot, owned)),
    });
  }
}
