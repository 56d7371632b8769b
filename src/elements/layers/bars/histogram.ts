import { css, type PropertyDeclarations } from 'lit';
import { cellTable, namedLayers } from '../../../core/cells.js';
import { checkInput } from '../../../core/input.js';
import { boundsOf } from '../../../core/dimensions.js';
import type { BinRule } from '../../../steps/glyphs/layouts/bins.js';
import { extentOf } from '../../../steps/column-facts.js';
import { columnsDimension } from '../../../steps/glyphs/layouts/columns.js';
import { histogram } from '../../../steps/table/histogram.js';
import { equalEdges } from '../../../steps/table/edges.js';
import { nextTo } from '../../../core/floats.js';
import type { Table } from '../../../core/table/table.js';
import type { PixelValue } from '../../../engine/inspector.js';
import type { Range } from '../../../core/options/types.js';
import { OptionPath, type Given } from '../../../core/options/schema.js';
import { flattenSelection, keepsValue, type CheckedSelection } from '../../../core/selection.js';
import type { FullView, Scale } from '../../../core/view.js';
import { hasColumn } from '../../data/conditions.js';
import type { Hit } from '../../events.js';
import { homeView, longitudesOf } from '../copies.js';
import { contentAlong } from '../layer-axis.js';
import { refits } from '../life/load-refit.js';
import { rangeIn } from '../life/refit.js';
import { RowSubset } from '../life/row-subset.js';
import type { RenderMarkup } from '../life/surfaces.js';
import { tableOf, type ComputeTask, type PrepareTask } from '../life/tasks.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { OVERLAID_OPACITY, totalAt, valueAt, type Binned, type Slot } from './bar-shapes.js';
import { fittedEdges, logEdges, roundEdges, valueStepsOf, type ValueSteps } from './bin-edges.js';
import { boxOf } from '../region-selection.js';
import type { AxisContent, Layer, Region, Tool } from '../../contracts.js';
import { BarLayer, barSchema } from './bar-layer.js';
import {
  histogramSchema,
  MAX_BINS,
  reductionOf,
  type HistogramOptions as Options,
} from './histogram-options.js';
import { withHeights } from './histogram-values.js';

export interface Bin {
  start: number;
  end: number;
  /** Of the selected rows. */
  value: PixelValue;
  /** Of all rows. */
  total: number;
}

interface Prepared {
  table: Table;
  content: AxisContent;
  /** Which edges count as round. */
  kind: 'number' | 'whole' | 'time';
  /** Set if the default bins are to fit the step of evenly spaced values. */
  spacing?: ValueSteps;
  /** The range of the layer's own rows, and of those above 0. Set only if the bins or the axis need them. */
  spans?: { all: Range; positive: Range };
}

function scaleOfBins({ log, axis }: Options, view: FullView): Scale {
  if (log === undefined) return view[`${axis}Scale`];
  return log ? 'log' : 'linear';
}

/** A share of the whole, or a running total, must not change with the zoom. */
const followsView = ({ follow, cumulative, normed }: Options): boolean =>
  follow === undefined ? !cumulative && !normed : follow !== 'none';

const withoutZeros = ({ nonzero, column }: Options): CheckedSelection[] =>
  nonzero ? [{ not: { ranges: { [column]: [0, 0] } } }] : [];

/** `<pf-histogram>` */
export class HistogramElement extends BarLayer<Options, Prepared> {
  static override properties: PropertyDeclarations = propertiesOf({ ...barSchema, ...histogramSchema });
  static override styles = [
    ...BarLayer.styles,
    css`
      /* A histogram that has another before it or after it. */
      :host(:nth-child(n + 2 of pf-histogram:not([hidden]))) [part='bar'],
      :host(:nth-last-child(n + 2 of pf-histogram:not([hidden]))) [part='bar'] {
        fill-opacity: ${OVERLAID_OPACITY};
      }
    `,
  ];

  /** @internal */
  protected readonly ownSchema = { ...barSchema, ...histogramSchema };

  #cells?: Table;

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

  /** The rows of a grid are its cells. @internal */
  inputFor(input: unknown): unknown {
    const item = input === undefined ? undefined : checkInput(input);
    if (Array.isArray(item) || (item?.kind !== 'grid' && item?.kind !== 'grids')) {
      this.#cells = undefined;
      return input;
    }
    if (this.#cells?.key !== item.key) this.#cells = cellTable(namedLayers(item), item.key);
    return this.#cells;
  }

  /** @internal */
  override checkOptions(): Options {
    const options = super.checkOptions();
    const { axis, follow, log, range } = options;
    const path = new OptionPath('invalid-option', this.localName);
    if (follow !== undefined && follow !== 'none' && follow !== axis)
      path.at('follow').expected(`"none", or "${axis}", along which the bars stand`, follow);
    if (log && range && Math.min(...range) <= 0) path.at('range').expected('above 0 for log bins', range);
    if (options.agg.type !== 'by') {
      if (options.by !== undefined && options.groupedBy !== undefined && options.by !== options.groupedBy)
        path.at('color').fail(`cannot be a column while the rows are grouped by "${options.by}".`);
      options.by ??= options.groupedBy;
    }
    return { ...options, agg: reductionOf(options, path) };
  }

  /** @internal */
  async prepare(task: PrepareTask<Options>): Promise<Prepared> {
    const table = tableOf(task, this);
    const { options, filters, signal } = task;
    const { column, bins, range } = options;
    const data = contentAlong([columnsDimension(table, [column], this.localName)], column);
    const rows = new RowSubset(task.input, [...filters, ...withoutZeros(options)]);
    const spanOf = (log: boolean): Promise<Range> => rangeIn(rows, column, log, signal);
    const needsSpans = refits(task) || options.log || !followsView(options);
    const spans = needsSpans ? { all: await spanOf(false), positive: await spanOf(true) } : undefined;
    // Only round edges depend on the values.
    const extent = bins ? undefined : await extentOf(table, column, this.localName, signal);
    const ofNumbers = extent?.integers ? 'whole' : 'number';
    const kind = data.time ? 'time' : ofNumbers;
    const fixed = Array.isArray(bins) ? bins : range;
    const fitted = refits(task) ? spans : undefined;
    // The calendar decides the edges of times, and a data source has no values here to look at.
    const fitsBins = extent && options.binning === 'auto' && !range && !data.time && !table.source;
    const spacing = fitsBins ? valueStepsOf(table.numbers(column, this.localName)) : undefined;
    const rounded =
      extent && extent.min < extent.max && !options.log
        ? this.#defaultEdges(fitted?.all ?? [extent.min, extent.max], { kind, spacing }, column)
        : undefined;
    const bounds: AxisContent['bounds'] = (scale, signal) => {
      const edges = fixed ?? (scale === 'linear' ? (rounded ?? fitted?.all) : fitted?.positive);
      return edges ? [boundsOf(Math.min(...edges), Math.max(...edges))] : data.bounds(scale, signal);
    };
    return { table, kind, spacing, spans, content: { ...data, bounds } };
  }

  /** @internal */
  override async compute(task: ComputeTask<Options, Prepared, RenderMarkup>): Promise<Binned> {
    const { options } = task;
    const rule = { column: options.column, edges: await this.#edgesOf(task) };
    const bars = await this.computeBars(task, rule);
    const binned = { ...bars, isOverlaid: options.by !== undefined };
    return options.cumulative || options.normed ? withHeights(binned, options) : binned;
  }

  /** @internal */
  protected coordinatesOf({ x, y, column }: Partial<Options>, table: Table | undefined): Partial<Options> {
    if (x !== undefined || y !== undefined) return {};
    if (column !== undefined) return { x: column };
    // Data that has yet to come may be a grid.
    if (this.#cells || !table) return { x: histogram.definition.options.column.fallback };
    return hasColumn(table, 'x') ? { x: 'x' } : {};
  }

  /** @internal */
  protected override measureOf({ agg, cumulative, normed }: Options): string | undefined {
    if (cumulative) return `cumulative ${normed ? 'share' : this.labels.reduction(agg)}`;
    if (!normed) return undefined;
    return normed === 'height' ? 'relative density' : 'density';
  }

  /** @internal */
  protected override narrowingOf(options: Options): CheckedSelection[] {
    return withoutZeros(options);
  }

  /** @internal */
  protected contentOf({ content }: Prepared): AxisContent {
    return content;
  }

  /** For a named rule this is one bin, which `compute` divides. @internal */
  protected ruleFor(prepared: Prepared, view: FullView, options: Options): BinRule {
    const { spans } = prepared;
    const { axis, column, bins, range } = options;
    if (Array.isArray(bins)) return { column, edges: bins };
    const scale = scaleOfBins(options, view);
    const inView = (view.wrap ? homeView(view, longitudesOf(this)) : view)[`${axis}Range`];
    const canFollow = followsView(options) && (scale !== 'log' || Math.min(...inView) > 0);
    const ofRows = scale === 'log' ? spans?.positive : spans?.all;
    const covered = (range ?? (canFollow ? inView : (ofRows ?? inView))).toSorted((a, b) => a - b) as Range;
    if (bins) return { column, edges: equalEdges(covered, typeof bins === 'number' ? bins : 1, scale) };
    return {
      column,
      edges: scale === 'linear' ? this.#defaultEdges(covered, prepared, column) : logEdges(covered, scale),
    };
  }

  /** @internal */
  override followed(prepared: Prepared, view: FullView, options: Options): BinRule & { scale: Scale } {
    return { ...this.ruleFor(prepared, view, options), scale: scaleOfBins(options, view) };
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

  /** A named rule looks at all the layer's rows, so that the selected ones get the same bins. */
  async #edgesOf(task: ComputeTask<Options, Prepared, RenderMarkup>): Promise<number[]> {
    const { prepared, view, options, rows, signal } = task;
    const { column, bins, nonzero } = options;
    const { edges = [] } = this.ruleFor(prepared, view, options);
    if (typeof bins !== 'string') return edges;
    const range: Range = [edges[0], edges[1]];
    const scale = scaleOfBins(options, view);
    const step = histogram({ column, bins, range, nonzero, log: scale === 'log' });
    const own = new RowSubset(rows.input, this.lifeCycle.conditions?.own ?? []);
    const { length } = await own.evaluate<Table>('bins', step, undefined, signal);
    return equalEdges(range, Math.min(length, MAX_BINS), scale);
  }

  #defaultEdges(
    covered: Range,
    { kind, spacing }: Pick<Prepared, 'kind' | 'spacing'>,
    column: string,
  ): number[] {
    const edges = roundEdges(covered, kind, this.labels.zoneOf(column));
    return spacing ? fittedEdges(edges, covered, spacing) : edges;
  }

  #within(stretch: Range): CheckedSelection {
    return { ranges: { [this.options?.column ?? '']: stretch } };
  }
}

export interface HistogramElement extends LiveOptions<Given<typeof barSchema & typeof histogramSchema>> {}
