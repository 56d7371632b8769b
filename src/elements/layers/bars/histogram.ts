import type { PropertyDeclarations } from 'lit';
import { boundsOf } from '../../../core/dimensions.js';
import type { BinRule } from '../../../steps/glyphs/layouts/bins.js';
import { extentOf } from '../../../steps/column-facts.js';
import { columnsDimension } from '../../../steps/glyphs/layouts/columns.js';
import { equalEdges } from '../../../steps/table/edges.js';
import { nextTo } from '../../../core/floats.js';
import type { Table } from '../../../core/table/table.js';
import type { PixelValue } from '../../../engine/inspector.js';
import { integer, list, number, range, type Bound, type Range } from '../../../core/options/types.js';
import { optional, type Checked, type Given, type OptionType } from '../../../core/options/schema.js';
import { coordinate, flattenSelection, keepsValue, type CheckedSelection } from '../../../core/selection.js';
import type { FullView } from '../../../core/view.js';
import type { Hit } from '../../events.js';
import { contentAlong } from '../layer-axis.js';
import { tableOf, type PrepareTask } from '../life/tasks.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { totalAt, valueAt, type Slot } from './bar-shapes.js';
import { logEdges, roundEdges } from './bin-edges.js';
import { boxOf } from '../region-selection.js';
import type { AxisContent, Layer, Region, Tool } from '../../contracts.js';
import { BarLayer, barSchema, type BarOptions } from './bar-layer.js';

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

type Options = BarOptions & Checked<typeof histogramSchema>;

interface Prepared {
  table: Table;
  content: AxisContent;
  /** Which edges count as round. */
  kind: 'number' | 'whole' | 'time';
}

/** `<pf-histogram>` */
export class HistogramElement extends BarLayer<Options, Prepared> {
  static override properties: PropertyDeclarations = propertiesOf({ ...barSchema, ...histogramSchema });

  /** @internal */
  protected readonly ownSchema = { ...barSchema, ...histogramSchema };

  /** What is drawn now. */
  get bars(): Bin[] {
    const { binned } = this;
    if (!binned) return [];
    return this.slots.map((slot) => ({
      start: slot.from,
      end: slot.to,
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
    const stretch = this.options && boxOf(region)[this.options.axis];
    return stretch && this.#within(stretch);
  }

  /** @internal */
  selectHit(hit: Hit): CheckedSelection | undefined {
    const slot = this.slotOf(hit);
    // Only the last bin holds its upper edge.
    return (
      slot && this.#within([slot.from, slot.pixel === this.slots.length - 1 ? slot.to : nextTo(slot.to, -1)])
    );
  }

  /** @internal */
  override get tools(): Tool[] {
    return this.options ? ['box', 'pan', 'tap'] : [];
  }

  /** @internal */
  override get prefers(): Layer['prefers'] {
    return { zoom: this.options?.axis };
  }

  /** @internal */
  async prepare(task: PrepareTask<Options>): Promise<Prepared> {
    const table = tableOf(task, this);
    const { column, bins, range } = task.options;
    const data = contentAlong([columnsDimension(table, [column], this.localName)], column);
    // Only round edges depend on the values.
    const extent = bins ? undefined : await extentOf(table, column, this.localName, task.signal);
    const ofNumbers = extent?.integers ? 'whole' : 'number';
    const kind = data.time ? 'time' : ofNumbers;
    const fixed = Array.isArray(bins) ? bins : range;
    const rounded =
      extent && extent.min < extent.max
        ? roundEdges([extent.min, extent.max], kind, this.labels.zoneOf(this.options?.column))
        : undefined;
    const bounds: AxisContent['bounds'] = (scale, signal) => {
      const edges = fixed ?? (scale === 'linear' ? rounded : undefined);
      return edges ? [boundsOf(Math.min(...edges), Math.max(...edges))] : data.bounds(scale, signal);
    };
    return { table, kind, content: { ...data, bounds } };
  }

  /** @internal */
  protected contentOf({ content }: Prepared): AxisContent {
    return content;
  }

  /** @internal */
  protected ruleFor({ kind }: Prepared, view: FullView, { axis, column, bins, range }: Options): BinRule {
    const covered = (range ?? view[`${axis}Range`]).toSorted((a, b) => a - b) as Range;
    const scale = view[`${axis}Scale`];
    if (bins) return { column, edges: Array.isArray(bins) ? bins : equalEdges(covered, bins, scale) };
    return {
      column,
      edges:
        scale === 'linear'
          ? roundEdges(covered, kind, this.labels.zoneOf(this.options?.column))
          : logEdges(covered, scale),
    };
  }

  /** @internal */
  protected get slots(): Slot[] {
    const edges = this.binned?.all.rule.edges ?? [];
    return edges.slice(1).map((to, pixel) => ({ from: edges[pixel], to, pixel }));
  }

  /** @internal */
  protected nameOf(slot: Slot): string {
    const { start, end } = this.rowOf(slot);
    return [start, end].map((edge) => this.labels.cell(this.options?.column ?? '', edge)).join(' to ');
  }

  /** @internal */
  protected rowOf({ from, to }: Slot): Hit['row'] {
    const isTime = this.binned?.prepared.kind === 'time';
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
}

export interface HistogramElement extends LiveOptions<Given<typeof barSchema & typeof histogramSchema>> {}
