import type { PropertyDeclarations } from 'lit';
import { boundsOf } from '../../../core/dimensions.js';
import type { BinRule } from '../../../steps/glyphs/layouts/bins.js';
import { equalEdges } from '../../../steps/table/edges.js';
import { nextTo } from '../../../core/floats.js';
import type { Table } from '../../../core/table/table.js';
import type { PixelValue } from '../../../engine/inspector.js';
import { integer, list, number, range, type Bound, type Range } from '../../../core/options/types.js';
import { optional, type Checked, type Given, type OptionType } from '../../../core/options/schema.js';
import { coordinate, flattenSelection, keepsValue, type CheckedSelection } from '../../../core/selection.js';
import type { FullView } from '../../../core/view.js';
import type { Hit } from '../../events.js';
import { commonSchema } from '../layer-options.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { totalAt, type Slot, type Tallies } from './bar-shapes.js';
import { logEdges, roundEdges } from './bin-edges.js';
import { boxOf } from '../pixels/glyph-selection.js';
import type { AxisContent, Region } from '../layer.js';
import { BarLayer, barSchema } from './bar-layer.js';

const MAX_BINS = 10_000;
const count = integer(1, MAX_BINS);
const edges = list({ ...coordinate, fromText: number().fromText }, 2);

const bins: OptionType<number | readonly Bound[], number | number[]> = {
  check(value, path) {
    if (typeof value === 'number') return count.check(value, path);
    const checked = edges.check(value, path);
    const ascends =
      checked.every((edge, i) => i === 0 || edge > checked[i - 1]) && checked.length <= MAX_BINS + 1;
    return ascends ? checked : path.expected(`a count, or up to ${MAX_BINS + 1} ascending edges`, value);
  },
  fromText: (text) => (/[,[]/.test(text) ? edges : count).fromText(text),
};

const histogramSchema = {
  /** A count of equal bins, or their edges. By default, about 40 with round edges. */
  bins: optional(bins),
  /** What the bins cover. By default whatever is in view, so that zooming makes finer bins. */
  range: optional(range),
};

export interface Bin {
  start: number;
  end: number;
  /** Of the selected rows. */
  value: PixelValue;
  /** Of all rows. */
  total: number;
}

/** `<pf-histogram>` */
export class HistogramElement extends BarLayer {
  static override properties: PropertyDeclarations = propertiesOf({ ...barSchema, ...histogramSchema });

  /** @internal */
  readonly schema = { ...barSchema, ...histogramSchema, ...commonSchema };
  #binning: Partial<Checked<typeof histogramSchema>> = {};

  /** What is drawn now. */
  get bars(): Bin[] {
    const { tallies } = this;
    if (!tallies) return [];
    return this.slots.map((slot) => ({
      start: slot.from,
      end: slot.to,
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
    const stretch = this.options && boxOf(region)[this.options.axis];
    return stretch && this.#within(stretch);
  }

  /** @internal */
  override selectHit(hit: Hit): CheckedSelection | undefined {
    const slot = this.slotOf(hit);
    return slot && this.#within([slot.from, slot === this.slots.at(-1) ? slot.to : nextTo(slot.to, -1)]);
  }

  /** @internal */
  protected override plan(input: unknown): void {
    this.#binning = this.checked(histogramSchema);
    super.plan(input);
    this.tools = this.options ? ['box', 'pan', 'tap'] : [];
    this.prefers = { zoom: this.options?.axis };
  }

  /** @internal */
  protected contentOf(table: Table, name: string): AxisContent {
    const { extent } = table.numbers(name, this.localName);
    const { bins, range } = this.#binning;
    const bounds = (scale: string): ReturnType<AxisContent['bounds']> => {
      const hasSpread = extent.min < extent.max;
      const fixed = Array.isArray(bins)
        ? bins
        : (range ??
          (!bins &&
            hasSpread &&
            scale === 'linear' &&
            this.#roundEdges(table, name, [extent.min, extent.max])));
      return [fixed ? boundsOf(Math.min(...fixed), Math.max(...fixed)) : extent];
    };
    return { label: name, time: table.column(name, this.localName).type === 'time', bounds };
  }

  /** @internal */
  protected ruleFor(table: Table, column: string, view: FullView): BinRule {
    const axis = this.options?.axis ?? 'x';
    const { bins, range = view[`${axis}Range`] } = this.#binning;
    const [covered, scale] = [range.toSorted((a, b) => a - b) as Range, view[`${axis}Scale`]];
    if (bins) return { column, edges: Array.isArray(bins) ? bins : equalEdges(covered, bins, scale) };
    return {
      column,
      edges: scale === 'linear' ? this.#roundEdges(table, column, covered) : logEdges(covered, scale),
    };
  }

  /** @internal */
  protected slotsOf({ rule: { edges = [] } }: Tallies): Slot[] {
    return edges.slice(1).map((to, pixel) => ({ from: edges[pixel], to, pixel }));
  }

  /** @internal */
  protected nameOf(slot: Slot): string {
    const { start, end } = this.rowOf(slot);
    return [start, end].map((edge) => this.labels.cell(this.options?.column ?? '', edge)).join(' to ');
  }

  /** @internal */
  protected rowOf({ from, to }: Slot): Hit['row'] {
    const isTime = this.contents[0]?.[this.options?.axis ?? 'x']?.time;
    return isTime ? { start: new Date(from), end: new Date(to) } : { start: from, end: to };
  }

  /** @internal */
  protected keptOf({ from, to }: Slot, selection: CheckedSelection): Range[] {
    const name = this.options?.column ?? '';
    const limits = flattenSelection(selection).flatMap(({ ranges }) => ranges?.[name] ?? []);
    const cuts = [
      from,
      ...limits.filter((limit): limit is number => limit !== null && limit > from && limit < to),
      to,
    ].sort((a, b) => a - b);
    return cuts
      .slice(1)
      .map((cut, i): Range => [cuts[i], cut])
      .filter(([a, b]) => keepsValue(selection, name, (a + b) / 2));
  }

  #within(stretch: Range): CheckedSelection {
    return { ranges: { [this.options?.column ?? '']: stretch } };
  }

  #roundEdges(table: Table, name: string, covered: Range): number[] {
    const { type, numbers } = table.column(name, this.localName);
    return roundEdges(
      covered,
      type === 'time' ? type : numbers.extent.integers ? 'whole' : 'number',
      this.labels.zone,
    );
  }
}

export interface HistogramElement extends LiveOptions<Given<typeof barSchema & typeof histogramSchema>> {}
