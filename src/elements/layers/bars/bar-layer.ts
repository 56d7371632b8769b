import { css, nothing } from 'lit';
import { colorKey } from '../../../core/color/color.js';
import { boundsOf } from '../../../core/dimensions.js';
import { shiftsInto, viewOfCopy } from '../../../core/longitudes.js';
import { defaulted, optional, OptionPath, type Checked } from '../../../core/options/schema.js';
import { column, number, type Range } from '../../../core/options/types.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { Table } from '../../../core/table/table.js';
import { clamp } from '../../../core/util.js';
import type { FullView } from '../../../core/view.js';
import type { BinRule } from '../../../steps/glyphs/layouts/bins.js';
import { givesOneValue, type Reduction } from '../../../steps/reductions/reductions.js';
import { reduction } from '../../../steps/reductions/schema.js';
import type { Axis, AxisContent, Guide, TooltipLine } from '../../contracts.js';
import { sharedEngine } from '../../data/engine.js';
import type { Hit } from '../../events.js';
import { cssColor } from '../../shared/format.js';
import { checkedOptions } from '../../shared/properties.js';
import { ACCENT } from '../../shared/theme.js';
import { categoryColors } from '../category-colors.js';
import { colorOrColumn, resolveColor, type WithColor } from '../color-column.js';
import { longitudesOf, inspectCopy, turnAround } from '../copies.js';
import { valueLines } from '../hit-lines.js';
import type { Axes } from '../layer-axis.js';
import { LayerElement, type Found } from '../layer.js';
import { frameOf } from '../life/frame.js';
import { MarkupSurface, type RenderMarkup } from '../life/surfaces.js';
import type { ComputeTask, Frame, Results, Scope } from '../life/tasks.js';
import { greyBarScale } from '../life/unselected.js';
import {
  coloredBars,
  endsOf,
  greyBars,
  tipAt,
  totalAt,
  valueAt,
  type Binned,
  type Slot,
} from './bar-shapes.js';

export const barSchema = {
  /** The column to count by. Given as `y`, the bars lie on their sides. Of both, bars sum the second. */
  x: optional(column),
  y: optional(column),
  /** Any reduction that gives one value. `by()` stacks the bars. */
  agg: defaulted(reduction, { type: 'count' }),
  /** A CSS colour, by default `--pf-accent`, or a column, whose categories stack bars and overlay histograms. */
  color: optional(colorOrColumn),
  /** For bars that `by` has stacked. */
  colorKey: optional(colorKey),
  /** Of the bars. By default 1, but histograms that lie over one another show through. */
  opacity: optional(number({ min: 0, max: 1, step: 0.05 })),
};

export type BarOptions = WithColor<Checked<typeof barSchema>> & {
  /** The axis along which the bars stand, and the column that divides the rows among them. */
  axis: Axis;
  column: string;
  /** The column whose categories each have a colour, whichever option has named it. */
  groupedBy?: string;
};

const counted = (agg: Reduction): Reduction =>
  agg.type === 'by' ? { ...agg, reduction: undefined } : { type: 'count' };

const longest = (ends: number[]): number => ends.reduce((most, end) => Math.max(most, Math.abs(end)), 0);

/** Bars whose lengths are a reduction of the rows in each. The engine aggregates them, and SVG draws them. */
export abstract class BarLayer<
  Options extends BarOptions,
  Prepared extends { table: Table },
> extends LayerElement<Options, Prepared, Binned, RenderMarkup> {
  static override styles = [
    LayerElement.styles,
    css`
      path {
        fill: var(--_accent);
      }
      /* Under a brush, the browser then draws only the bars again, and need not multisample the page around them. */
      svg:has(.unselected),
      svg:has(.unselected) ~ svg {
        will-change: opacity;
      }
    `,
  ];

  /** Which rows go into which bar. @internal */
  protected abstract ruleFor(prepared: Prepared, view: FullView, options: Options): BinRule;
  /** What lies along the axis on which the bars stand. @internal */
  protected abstract contentOf(prepared: Prepared, options: Options): AxisContent;
  /** The places of the bars that are drawn now. @internal */
  protected abstract get slots(): Slot[];
  /** @internal */
  protected abstract nameOf(slot: Slot): string;
  /** What stands for a source row in a hit. @internal */
  protected abstract rowOf(slot: Slot): Hit['row'];
  /** The stretches of a bar that a selection of this layer's own column keeps. @internal */
  protected abstract keptOf(slot: Slot, selection: CheckedSelection): Range[];

  /** What the given `x`, `y` and `agg` stand for. Only one of the first two may be left. @internal */
  protected abstract coordinatesOf(options: Options, table: Table | undefined): Partial<BarOptions>;

  /** What the bars' lengths are, where that is not just the reduction. @internal */
  protected measureOf(_options: Options): string | undefined {
    return undefined;
  }

  /** The conditions that its options put on the rows. @internal */
  protected narrowingOf(_options: Options): CheckedSelection[] {
    return [];
  }

  /** @internal */
  protected get options(): Options | undefined {
    return this.lifeCycle.preparation?.options;
  }

  /** The latest results, unless they are of another column. @internal */
  protected get binned(): Results<Options, Prepared, Binned> | undefined {
    const { results } = this.lifeCycle;
    return results?.options.column === this.options?.column ? results : undefined;
  }

  /** @internal */
  override checkOptions(): Options {
    const given = super.checkOptions();
    const { table } = this.lifeCycle.inputs;
    const options = { ...given, ...this.coordinatesOf(given, table) };
    const { x, y, agg } = options;
    const path = new OptionPath('invalid-option', this.localName);
    const name = x ?? y;
    if (name === undefined || (x !== undefined && y !== undefined))
      return path.fail('needs either x or y: the column that divides the rows among the bars.');
    const inner = agg.type === 'by' ? agg.reduction : agg;
    if (inner && !givesOneValue(inner))
      path.at('agg').fail('must give one value for each bar, or be a by() of such.');
    const { color, by } = resolveColor(
      this,
      table,
      checkedOptions(this, { color: barSchema.color }).color,
      agg.type === 'by' ? agg.column : undefined,
    );
    return { ...options, color, groupedBy: by, axis: y === undefined ? 'x' : 'y', column: name };
  }

  /** @internal */
  override axes(prepared: Prepared, options: Options): Axes {
    const { all, selected, greyScale } = this.#ends();
    const ends = [...all.map((end) => end * greyScale), ...selected];
    const low = 1.05 * ends.reduce((least, end) => Math.min(least, end), 0);
    const high = 1.05 * ends.reduce((most, end) => Math.max(most, end), 0);
    const minPositive = ends.reduce((least, end) => (end > 0 ? Math.min(least, end) : least), 1) / 2;
    const lengths: AxisContent = {
      label: this.measureOf(options) ?? this.labels.reduction(options.agg),
      key: JSON.stringify([options.column, options.agg, this.measureOf(options)]),
      time: false,
      bounds: () => [{ ...boundsOf(low, high > low ? high : 1), minPositive }],
    };
    const places = this.contentOf(prepared, options);
    return options.axis === 'x' ? { x: places, y: lengths } : { x: lengths, y: places };
  }

  /** @internal */
  override scope(_prepared: Prepared, { agg }: Options): Scope {
    return { groupedBy: agg, ignoresOwnPlot: true };
  }

  /** @internal */
  override followed(prepared: Prepared, view: FullView, options: Options): BinRule {
    return this.ruleFor(prepared, view, options);
  }

  /** @internal */
  async compute(task: ComputeTask<Options, Prepared, RenderMarkup>): Promise<Binned> {
    return this.computeBars(task, this.ruleFor(task.prepared, task.view, task.options));
  }

  /** @internal */
  protected async computeBars(
    { prepared, options, rows, signal }: ComputeTask<Options, Prepared, RenderMarkup>,
    rule: BinRule,
  ): Promise<Binned> {
    const binned = await this.#aggregate(
      prepared.table,
      rule,
      options,
      [...rows.selections, ...this.narrowingOf(options)],
      signal,
    );
    this.colors.contribute({ categories: binned.grid.categories });
    return binned;
  }

  /** @internal */
  createSurface(): MarkupSurface {
    return new MarkupSurface(this);
  }

  /** @internal */
  paint(render: RenderMarkup, binned: Binned, frame: Frame<Options>): void {
    const { options, slots, ownSelection } = this;
    if (!options || !this.binned) return render(nothing);
    const layout = {
      frame,
      axis: options.axis,
      slots,
      opacity: options.opacity,
      gap: binned.rule.edges ? 1 : 3,
    };
    if (frame.isUnselected) return render(greyBars(binned, layout, this.#ends().greyScale));
    const { categories } = binned.grid;
    const fills = categories
      ? categoryColors(this, categories).entries.map((entry) => cssColor(entry.color))
      : [this.swatch === ACCENT ? undefined : this.swatch];
    render(coloredBars(binned, layout, fills, ownSelection && ((slot) => this.keptOf(slot, ownSelection))));
  }

  /** @internal */
  paintCopies(render: RenderMarkup, binned: Binned, frame: Frame<Options>): void {
    const { options, isUnselected } = frame;
    const copies: unknown[] = [];
    for (const shift of shiftsInto(frame.view.xRange, turnAround(longitudesOf(this)))) {
      const own = frameOf(this, this.renderContext, viewOfCopy(frame.view, shift), options, isUnselected);
      this.paint((content) => copies.push(content), binned, own);
    }
    render(copies);
  }

  /** @internal */
  override inspect(x: number, y: number, snap: number): Promise<Hit | undefined> {
    return inspectCopy(this, x, (own) => super.inspect(own, y, snap));
  }

  /** Anywhere across a bar will do, since some are very short. @internal */
  override hit(binned: Binned, x: number, y: number, { view }: Frame<Options>): Found | undefined {
    const axis = this.options?.axis;
    const along = axis === 'x' ? x : y;
    const slot = this.slots.findLast(({ from, to }) => from <= along && along <= to);
    if (!slot) return undefined;
    const range = axis === 'x' ? view.yRange : view.xRange;
    const tip = clamp(tipAt(binned, slot.pixel), Math.min(...range), Math.max(...range));
    const middle = (slot.from + slot.to) / 2;
    return {
      ...(axis === 'x' ? { x: middle, y: tip } : { x: tip, y: middle }),
      pixel: { column: slot.pixel, row: 0 },
      value: valueAt(binned, slot.pixel),
      index: -1,
      row: this.rowOf(slot),
    };
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    const { binned, labels } = this;
    const slot = this.slotOf(hit);
    if (!binned || !slot) return [];
    const { column: name } = binned.options;
    const measure = this.measureOf(binned.options);
    // A density is not in the unit of the column that was summed.
    const agg =
      measure && 'normed' in binned.options && binned.options.normed
        ? counted(binned.options.agg)
        : binned.options.agg;
    const ofAll: TooltipLine[] = binned.selected
      ? [['of all rows', labels.aggregate(agg, totalAt(binned.all, slot.pixel))]]
      : [];
    return [
      [[labels.title(name), this.nameOf(slot)]],
      [...valueLines(hit.value, agg, labels, measure), ...ofAll],
    ];
  }

  /** @internal */
  get turns(): number {
    const { options } = this.lifeCycle.inputs;
    return options && !options.color && options.agg.type !== 'by' ? 1 : 0;
  }

  /** @internal */
  get swatch(): string {
    return this.options?.color ? cssColor(this.options.color) : this.renderContext.color;
  }

  /** @internal */
  get colorGuide(): Guide | undefined {
    const { all, options } = this.binned ?? {};
    const categories = all?.grid.categories;
    return categories && { scale: categoryColors(this, categories), reduction: options?.agg, label: '' };
  }

  /** @internal */
  describe(): string {
    const { binned, labels, slots } = this;
    if (!binned) return '';
    const named = slots
      .map((slot) => ({ slot, length: totalAt(binned.front, slot.pixel) }))
      .filter(({ length }) => length > 0)
      .sort((a, b) => b.length - a.length)
      .slice(0, 3)
      .map(({ slot, length }) => `${this.nameOf(slot)}, ${labels.aggregate(binned.options.agg, length)}`);
    return `${slots.length} bars${named.length > 0 ? `. The longest: ${named.join('; ')}` : ''}`;
  }

  /** @internal */
  override async warmUpFor(selections: CheckedSelection[]): Promise<void> {
    const { binned } = this;
    if (!binned || binned.prepared.table.source) return;
    const own = this.lifeCycle.conditions?.own ?? [];
    await this.#aggregate(binned.prepared.table, binned.all.rule, binned.options, [...own, ...selections]);
  }

  /** @internal */
  async rehearse(selection: CheckedSelection): Promise<void> {
    const { binned } = this;
    if (!binned) return;
    const { own = [], linked = [] } = this.lifeCycle.conditions ?? {};
    const selections = [...own, ...linked, ...this.narrowingOf(binned.options), selection];
    await this.#aggregate(binned.prepared.table, binned.all.rule, binned.options, selections);
  }

  /** @internal */
  protected slotOf({ pixel }: Hit): Slot | undefined {
    return this.slots.find((slot) => slot.pixel === pixel.column);
  }

  async #aggregate(
    table: Table,
    rule: BinRule,
    { agg }: Options,
    selections: CheckedSelection[],
    signal?: AbortSignal,
  ): Promise<Binned> {
    const request = { ...rule, agg, op: this.localName };
    return { ...(await (await sharedEngine()).aggregateBins(table, selections, request, { signal })), rule };
  }

  /** Where the bars' stacks begin and end, and how much as long the grey ones are drawn. */
  #ends(): { all: number[]; selected: number[]; greyScale: number } {
    const { binned, slots } = this;
    const all = binned ? endsOf(binned.all, slots) : [];
    const selected = binned?.selected ? endsOf(binned.selected, slots) : [];
    return { all, selected, greyScale: greyBarScale(this.link, longest(all), longest(selected)) };
  }
}
