import type { PropertyDeclarations } from 'lit';
import { boundsOf } from '../../../core/dimensions.js';
import type { BinRule } from '../../../steps/glyphs/layouts/bins.js';
import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import type { PixelValue } from '../../../engine/inspector.js';
import { choice, integer, type Range } from '../../../core/options/types.js';
import { defaulted, type Checked, type Given } from '../../../core/options/schema.js';
import { keepsValue, type CheckedSelection } from '../../../core/selection.js';
import type { Hit } from '../../events.js';
import { commonSchema } from '../layer-options.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { totalAt, type Slot, type Tallies } from './bar-shapes.js';
import { boxOf } from '../pixels/glyph-selection.js';
import type { AxisContent, Region } from '../layer.js';
import { BarLayer, barSchema } from './bar-layer.js';

const barsSchema = {
  /** By the value of all rows, so that a selection does not move the bars, or in the categories' own order. */
  sort: defaulted(choice('value', 'category'), 'value'),
  /** Only this many are drawn: those with the greatest values. */
  limit: defaulted(integer(1, 10_000), 100),
};

export interface Bar {
  category: Category;
  /** Of the selected rows. */
  value: PixelValue;
  /** Of all rows. */
  total: number;
}

/** `<pf-bars>` */
export class BarsElement extends BarLayer {
  static override properties: PropertyDeclarations = propertiesOf({ ...barSchema, ...barsSchema });

  /** @internal */
  readonly schema = { ...barSchema, ...barsSchema, ...commonSchema };
  #order?: Checked<typeof barsSchema>;

  /** What is drawn now, from left to right or from top to bottom. */
  get bars(): Bar[] {
    const { tallies } = this;
    if (!tallies) return [];
    return this.slots.map((slot) => ({
      category: this.#categoryOf(slot),
      value: this.valueAt(tallies.selected ?? tallies.all, slot),
      total: totalAt(tallies.all, slot.pixel),
    }));
  }

  /** @internal */
  override get aggregate(): { input: unknown } {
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
  override selectHit(hit: Hit): CheckedSelection | undefined {
    const slot = this.slotOf(hit);
    return slot && this.#among([slot]);
  }

  /** @internal */
  override sampleSelection(): CheckedSelection | undefined {
    return this.options && this.#among([]);
  }

  /** @internal */
  protected override plan(input: unknown): void {
    this.#order = this.checked(barsSchema);
    super.plan(input);
    this.tools = this.options ? ['tap', 'box'] : [];
    this.prefers = { zoom: 'none' };
  }

  /** @internal */
  protected contentOf(table: Table, name: string): AxisContent {
    table.column(name, this.localName);
    const categories = this.slots.toSorted((a, b) => a.from - b.from).map((slot) => this.nameOf(slot));
    const bounds = [boundsOf(-0.5, Math.max(categories.length, 1) - 0.5)];
    return { label: name, key: JSON.stringify(categories), time: false, categories, bounds: () => bounds };
  }

  /** @internal */
  protected ruleFor(_: Table, column: string): BinRule {
    return { column };
  }

  /** @internal */
  protected slotsOf({ all }: Tallies): Slot[] {
    const values = (all.labels ?? []).map((_, pixel) => totalAt(all, pixel));
    const pixels = [...values.keys()]
      .sort(
        (a, b) =>
          Number(Number.isNaN(values[a])) - Number(Number.isNaN(values[b])) || values[b] - values[a] || a - b,
      )
      .slice(0, this.#order?.limit);
    if (this.#order?.sort === 'category') pixels.sort((a, b) => a - b);
    return pixels.map((pixel, i) => {
      const place = this.options?.axis === 'x' ? i : pixels.length - 1 - i;
      return { from: place - 0.5, to: place + 0.5, pixel };
    });
  }

  /** @internal */
  protected nameOf(slot: Slot): string {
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

  #categoryOf({ pixel }: Slot): Category {
    return this.tallies?.all.labels?.[pixel] ?? null;
  }

  #among(slots: Slot[]): CheckedSelection {
    return { values: { [this.options?.column ?? '']: slots.map((slot) => this.#categoryOf(slot)) } };
  }
}

export interface BarsElement extends LiveOptions<Given<typeof barSchema & typeof barsSchema>> {}
