import type { PropertyDeclarations } from 'lit';
import { compareNaturally } from '../../../core/table/category-order.js';
import { derive } from '../../../core/derived.js';
import type { BinRule } from '../../../steps/glyphs/layouts/bins.js';
import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import type { PixelValue } from '../../../engine/inspector.js';
import { choice, integer, type Range } from '../../../core/options/types.js';
import { defaulted, type Checked, type Given } from '../../../core/options/schema.js';
import { keepsValue, type CheckedSelection } from '../../../core/selection.js';
import { hasColumn } from '../../data/conditions.js';
import type { Hit } from '../../events.js';
import { sharedCategories } from '../layer-axis.js';
import { tableOf, type PrepareTask } from '../life/tasks.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { optionsFrom, propertiesOf } from '../../shared/properties.js';
import { totalAt, valueAt, type Binned, type Slot } from './bar-shapes.js';
import { boxOf } from '../region-selection.js';
import type { Axis, AxisContent, Layer, Region, Tool } from '../../contracts.js';
import { BarLayer, barSchema, type BarOptions } from './bar-layer.js';

const barsSchema = {
  /**
   * `value` is that of all rows, so that a selection does not move the bars. `category` is the order of an ordered column,
   * for which it is the default, or else natural order. `dictionary` is the order of the layers of `by`.
   */
  sort: defaulted(choice('value', 'category', 'dictionary'), 'value'),
  /** Only this many are put on the axis: those with the greatest values. */
  limit: defaulted(integer(1, 10_000), 100),
};

export interface Bar {
  category: Category;
  /** Of the selected rows. */
  value: PixelValue;
  /** Of all rows. */
  total: number;
}

type Options = BarOptions & Checked<typeof barsSchema>;

/** The pixels of the bars that a layer puts on the axis, in its own order from the axis's start. */
function arrange(all: Binned, { sort, limit, axis }: Options, refit: boolean, isOrdered = false): number[] {
  const values = (all.labels ?? []).map((_, pixel) => totalAt(all, pixel));
  // A count is 0 where there are no rows, and any other reduction is NaN.
  const hasRows = (pixel: number): boolean =>
    all.grid.data instanceof Uint32Array ? values[pixel] > 0 : !Number.isNaN(values[pixel]);
  const isEmpty = (pixel: number): number => Number(Number.isNaN(values[pixel]));
  const byName = (a: number, b: number): number =>
    compareNaturally(all.labels?.[a] ?? null, all.labels?.[b] ?? null);
  const pixels = [...values.keys()]
    .filter((pixel) => !refit || hasRows(pixel))
    .sort((a, b) => isEmpty(a) - isEmpty(b) || values[b] - values[a] || (isOrdered ? a - b : byName(a, b)))
    .slice(0, limit);
  if (sort === 'category') pixels.sort(byName);
  if (sort === 'dictionary') pixels.sort((a, b) => a - b);
  // Along y, the first bar is at the top.
  return axis === 'x' ? pixels : pixels.reverse();
}

/** `<pf-bars>` */
export class BarsElement extends BarLayer<Options, { table: Table }> {
  static override properties: PropertyDeclarations = propertiesOf({ ...barSchema, ...barsSchema });

  /** @internal */
  protected readonly ownSchema = { ...barSchema, ...barsSchema };

  /** @internal */
  override checkOptions(): Options {
    const options = super.checkOptions();
    const { agg, groupedBy } = options;
    if (groupedBy !== undefined && agg.type !== 'by')
      options.agg = { type: 'by', column: groupedBy, reduction: agg };
    const { sort = 'category' } = optionsFrom(this, barsSchema);
    const keepsOrder = sort === 'category' && this.labels.meaning(options.column).ordered;
    return keepsOrder ? { ...options, sort: 'dictionary' } : options;
  }

  /** Of two columns, the one of text has the categories, or else x, and the other is summed. @internal */
  protected coordinatesOf({ x, y }: Options, table: Table | undefined): Partial<BarOptions> {
    if ((x === undefined) !== (y === undefined) || 'agg' in optionsFrom(this, barSchema)) return {};
    const names = { x: x ?? 'x', y: y ?? 'y' };
    const isText = (name: string): boolean =>
      table !== undefined && hasColumn(table, name) && table.column(name, this.localName).type === 'text';
    const areDefault =
      !table || (Object.values(names).every((name) => hasColumn(table, name)) && isText('x') !== isText('y'));
    if (x === undefined && !areDefault) return {};
    return isText(names.y) && !isText(names.x)
      ? { x: undefined, y: names.y, agg: { type: 'sum', column: names.x } }
      : { x: names.x, y: undefined, agg: { type: 'sum', column: names.y } };
  }

  /** What is drawn now, from left to right or from top to bottom. */
  get bars(): Bar[] {
    const { binned } = this;
    if (!binned) return [];
    return this.slots.map((slot) => ({
      category: this.#categoryOf(slot),
      value: valueAt(binned.front, slot.pixel),
      total: totalAt(binned.all, slot.pixel),
    }));
  }

  /** @internal */
  get aggregate(): { input: unknown } {
    return { input: this.bars };
  }

  /** @internal */
  override selectRegion(region: Region): CheckedSelection | undefined {
    const [low, high] = (this.options && boxOf(region)[this.options.axis]) ?? [];
    return low === undefined || high === undefined
      ? undefined
      : this.#among(this.slots.filter(({ from, to }) => to > low && from < high));
  }

  /** @internal */
  selectHit(hit: Hit): CheckedSelection | undefined {
    const slot = this.slotOf(hit);
    return slot && this.#among([slot]);
  }

  /** @internal */
  override sampleSelection(): CheckedSelection | undefined {
    return this.options && this.#among([]);
  }

  /** @internal */
  override get tools(): Tool[] {
    return this.options ? ['tap', 'box'] : [];
  }

  /** @internal */
  override get prefers(): Layer['prefers'] {
    return { zoom: 'none' };
  }

  /** @internal */
  prepare(task: PrepareTask<Options>): { table: Table } {
    const table = tableOf(task, this);
    table.column(task.options.column, this.localName);
    return { table };
  }

  /** @internal */
  protected contentOf(_prepared: unknown, { column }: Options): AxisContent {
    return sharedCategories(
      column,
      this.#pixels.map((pixel) => this.nameOf({ pixel })),
    );
  }

  /** @internal */
  protected ruleFor(_prepared: unknown, _view: unknown, { column }: Options): BinRule {
    return { column };
  }

  /** From left to right, or from top to bottom. @internal */
  protected get slots(): Slot[] {
    const axis = this.options?.axis ?? 'x';
    const places = this.renderContext.scales?.placesOf(this, axis) ?? [];
    const slots = this.#pixels.map((pixel, i) => ({ from: places[i] - 0.5, to: places[i] + 0.5, pixel }));
    slots.push(...this.#slotsBeyondLimit(axis));
    return slots.sort((a, b) => (axis === 'x' ? a.from - b.from : b.from - a.from));
  }

  /** @internal */
  protected nameOf(slot: Pick<Slot, 'pixel'>): string {
    return this.labels.category(this.options?.column ?? '', this.#categoryOf(slot));
  }

  /** @internal */
  protected rowOf(slot: Slot): Hit['row'] {
    const name = this.options?.column ?? '';
    return { [name]: this.labels.inRow(name, this.#categoryOf(slot)) };
  }

  /** @internal */
  protected keptOf(slot: Slot, selection: CheckedSelection): Range[] {
    return keepsValue(selection, this.options?.column ?? '', this.#categoryOf(slot))
      ? [[slot.from, slot.to]]
      : [];
  }

  get #pixels(): number[] {
    const { binned, options } = this;
    if (!binned || !options) return [];
    const refit = this.renderContext.refit && binned.filters.length > 0;
    const { ordered } = this.labels.meaning(options.column);
    return derive([binned.all, options], `bars ${refit}`, () => arrange(binned.all, options, refit, ordered));
  }

  /** Its bars beyond its `limit` whose categories other layers have put on the axis. A gap there would read as no rows. */
  #slotsBeyondLimit(axis: Axis): Slot[] {
    const names = this.renderContext.categories[axis] ?? [];
    const own = new Set(this.#pixels);
    const labels = this.binned?.all.labels ?? [];
    if (names.length <= own.size || labels.length <= own.size) return [];
    const free = new Map(names.map((name, place) => [name, place]));
    for (const pixel of own) free.delete(this.nameOf({ pixel }));
    return labels.flatMap((_, pixel) => {
      const place = free.get(this.nameOf({ pixel }));
      return place === undefined ? [] : { from: place - 0.5, to: place + 0.5, pixel };
    });
  }

  #categoryOf({ pixel }: Pick<Slot, 'pixel'>): Category {
    return this.binned?.all.labels?.[pixel] ?? null;
  }

  #among(slots: Slot[]): CheckedSelection {
    return { values: { [this.options?.column ?? '']: slots.map((slot) => this.#categoryOf(slot)) } };
  }
}

export interface BarsElement extends LiveOptions<Given<typeof barSchema & typeof barsSchema>> {}
