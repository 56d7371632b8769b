import type { PropertyDeclarations } from 'lit';
import type { Category } from '../../../core/table/categories.js';
import { compareNaturally } from '../../../core/table/category-order.js';
import type { Meaning } from '../../../core/table/column.js';
import { Numbers } from '../../../core/table/numbers.js';
import type { RampScale } from '../../../steps/image/color-scale.js';
import { pivot } from '../../../steps/table/pivot.js';
import { colormap } from '../../../core/color/color.js';
import { span } from '../../../steps/image/shared-options.js';
import { boolean, choice, integer, number } from '../../../core/options/types.js';
import { defaulted, optional, OptionPath, type Checked, type Given } from '../../../core/options/schema.js';
import { count, givesOneValue, measuredColumn, summary } from '../../../steps/reductions/reductions.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { Grid, Grids } from '../../../core/values.js';
import type { Hit } from '../../events.js';
import { cssColor, formatNumber, rampAt, rampOf } from '../../shared/format.js';
import { boxOf } from '../region-selection.js';
import { AXES, type Axis, type Guide, type Region, type Tool, type TooltipLine } from '../../contracts.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { sharedCategories, type Axes } from '../layer-axis.js';
import { CanvasLayer, type CanvasTask } from '../canvas-layer.js';
import type { Frame, LayerHit, Scope } from '../life/tasks.js';
import { RowSubset } from '../life/row-subset.js';
import { aroundCenter, positionOf } from '../../shared/color-position.js';

/** In CSS pixels: the least height of a cell with its value written in it. */
const TEXT_HEIGHT = 14;
/** In CSS pixels: the least side of a cell with a gap around it. */
const GAP_SIDE = 6;

const schema = {
  ...pivot.definition.options,
  /** As for `shade`. */
  cmap: defaulted(colormap, 'viridis'),
  how: defaulted(choice('linear', 'log', 'cbrt'), 'linear'),
  span: optional(span),
  center: optional(number()),
  /**
   * `category` is the order of an ordered column, or else natural order. `count` is by the numbers of rows, and
   * `dictionary` the order of the layers of `by`.
   */
  sort: defaulted(choice('category', 'count', 'dictionary'), 'category'),
  /** Only this many categories are drawn along each axis: those with the most rows. */
  limit: defaulted(integer(1, 1000), 100),
  /** Writes each value in its cell, if all of them fit. */
  showValues: defaulted(boolean, true),
};

type Options = Checked<typeof schema>;

interface Cells {
  /** What lies at 0, 1, 2, … along each axis, and its place in the pivot. */
  axes: Record<Axis, { label: Category; place: number }[]>;
  /** Row by row, with NaN where there are no rows. */
  values: Numbers;
}

async function gridsOf(
  rows: RowSubset,
  { x, y, agg }: Options,
  signal: AbortSignal,
): Promise<Grids['grids']> {
  const step = pivot({ x, y, agg: summary({ value: agg, rows: count() }) });
  return (await rows.evaluate<Grids>('cells', step, undefined, signal)).grids;
}

/** `<pf-heatmap>` */
export class HeatmapElement extends CanvasLayer<Cells, Options> {
  static override properties: PropertyDeclarations = propertiesOf(schema);

  /** @internal */
  protected readonly ownSchema = schema;

  /** @internal */
  get colorGuide(): Guide {
    const { results } = this.lifeCycle;
    if (!results) return { label: '' };
    return {
      scale: this.#scale(results.front, results.options),
      column: measuredColumn(results.options.agg),
      label: this.labels.reduction(results.options.agg),
    };
  }

  /** @internal */
  describe(): string {
    return this.lifeCycle.results
      ? `a heat map of ${this.labels.reduction(this.lifeCycle.results.options.agg)}`
      : '';
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    const agg = this.lifeCycle.results?.options.agg;
    return agg
      ? [
          ...super.tooltipOf(hit),
          [[this.labels.reduction(agg), this.labels.aggregate(agg, hit.value as number)]],
        ]
      : [];
  }

  /** @internal */
  override selectRegion(region: Region): CheckedSelection | undefined {
    if (!this.lifeCycle.results) return undefined;
    const { front: result, options } = this.lifeCycle.results;
    const parts = AXES.map((axis) => {
      const [low, high] = boxOf(region)[axis] ?? [-Infinity, Infinity];
      const places = this.renderContext.scales?.placesOf(this, axis) ?? [];
      const labels = result.axes[axis]
        .filter((_, i) => places[i] + 0.5 > low && places[i] - 0.5 < high)
        .map(({ label }) => label);
      return { [options[axis]]: labels };
    });
    return options.x === options.y
      ? { and: parts.map((values) => ({ values })) }
      : { values: Object.assign({}, ...parts) };
  }

  /** @internal */
  selectHit({ x, y }: Hit): CheckedSelection | undefined {
    return this.selectRegion({ box: { x: [x, x], y: [y, y] } });
  }

  /** @internal */
  override sampleSelection(): CheckedSelection | undefined {
    return this.selectRegion({ box: { x: [-2, -1], y: [-2, -1] } });
  }

  /** @internal */
  override get prefers(): { zoom: 'none' } {
    return { zoom: 'none' };
  }

  /** @internal */
  override get tools(): Tool[] {
    return this.lifeCycle.preparation ? ['tap', 'box'] : [];
  }

  /** @internal */
  override checkOptions(): Options {
    const options = super.checkOptions();
    if (!givesOneValue(options.agg))
      new OptionPath('invalid-option', this.localName, 'agg').fail('must give one value for each cell.');
    return options;
  }

  /** What was selected in its own plot counts too, which greys the other cells. @internal */
  override scope(): Scope {
    return {};
  }

  /** @internal */
  protected followedAxes(): Axis[] {
    return [];
  }

  /** @internal */
  async rehearse(selection: CheckedSelection): Promise<void> {
    const { preparation, conditions } = this.lifeCycle;
    if (!preparation || !conditions) return;
    const rows = new RowSubset(preparation.input, [...conditions.own, ...conditions.linked, selection]);
    await gridsOf(rows, preparation.options, preparation.released);
  }

  /** @internal */
  async compute(task: CanvasTask<Cells, Options>): Promise<Cells> {
    const { x, y } = task.options;
    const { value, rows } = await gridsOf(task.rows, task.options, task.signal);
    // All rows decide the order, so that a selection moves no cell.
    const axes = task.prepared?.axes ?? {
      x: arrange(rows, 'x', task.options, this.labels.meaning(x)),
      y: arrange(rows, 'y', task.options, this.labels.meaning(y)).reverse(),
    };
    const cells = axes.y.flatMap((row) => axes.x.map((column) => row.place * rows.width + column.place));
    const values = new Numbers(
      Float64Array.from(cells, (cell) => (rows.data[cell] > 0 ? value.data[cell] : NaN)),
    );
    if (!task.prepared)
      this.colors.contribute({
        range: values.extent.min <= values.extent.max ? [values.extent.min, values.extent.max] : undefined,
      });
    return { axes, values };
  }

  /** @internal */
  get aggregate(): { input: unknown } | undefined {
    const { axes, values } = this.lifeCycle.results?.front ?? {};
    const cells = axes?.y.flatMap((y, row) =>
      axes.x.map((x, column) => ({
        x: x.label,
        y: y.label,
        value: values?.values[row * axes.x.length + column],
      })),
    );
    return cells && { input: cells.filter(({ value }) => !Number.isNaN(value)) };
  }

  /** @internal */
  override axes({ axes }: Cells, options: Options): Axes {
    const [x, y] = AXES.map((axis) => {
      const names = axes[axis].map(({ label }) => this.labels.category(options[axis], label));
      return sharedCategories(options[axis], names);
    });
    return { x, y };
  }

  /** @internal */
  paint(context: CanvasRenderingContext2D, cells: Cells, frame: Frame<Options>): void {
    const scale = this.#scale(cells, frame.options);
    if (!scale) return;
    const [columns, rows] = AXES.map(frame.placesOf);
    const colorAt = rampAt(scale.colors);
    const width = Math.abs(frame.x(1) - frame.x(0));
    const height = Math.abs(frame.y(1) - frame.y(0));
    const gap = Number(Math.min(width, height) >= GAP_SIDE);
    const measured = measuredColumn(frame.options.agg);
    const format = this.labels.isTimed(measured)
      ? (value: number) => this.labels.aggregate(frame.options.agg, value)
      : (this.labels.formatter(measured, false) ?? ((value: number) => formatNumber(value, 3)));
    const { fontFamily } = getComputedStyle(this);
    Object.assign(context, { font: `10px ${fontFamily}`, textAlign: 'center', textBaseline: 'middle' });
    const fits = (value: number): boolean =>
      Number.isNaN(value) || context.measureText(format(value)).width <= width - 4;
    const writes = frame.options.showValues && height >= TEXT_HEIGHT && cells.values.values.every(fits);
    cells.values.values.forEach((value, cell) => {
      if (Number.isNaN(value)) return;
      const x = frame.x(columns[cell % cells.axes.x.length]);
      const y = frame.y(rows[Math.floor(cell / cells.axes.x.length)]);
      const [r, g, b, a] = colorAt(positionOf(scale, value));
      context.fillStyle = cssColor([r, g, b, a]);
      const [left, right, top, bottom] = [x - width / 2, x + width / 2, y - height / 2, y + height / 2].map(
        Math.round,
      );
      context.fillRect(left, top, Math.max(right - left - gap, 1), Math.max(bottom - top - gap, 1));
      const isLight = a < 128 ? !frame.dark : 0.3 * r + 0.6 * g + 0.1 * b > 125;
      context.fillStyle = isLight ? '#000' : '#fff';
      if (writes) context.fillText(format(value), x, y);
    });
  }

  /** @internal */
  override hit(
    { axes, values }: Cells,
    x: number,
    y: number,
    { options, placesOf }: Frame<Options>,
  ): LayerHit | undefined {
    // Adding 0 turns -0 into 0.
    const place = { x: Math.round(x) + 0, y: Math.round(y) + 0 };
    const [column, row] = AXES.map((axis) => placesOf(axis).indexOf(place[axis]));
    if (!axes.x[column] || !axes.y[row]) return undefined;
    const fields = AXES.map((axis) => [
      options[axis],
      this.labels.inRow(options[axis], axes[axis][axis === 'x' ? column : row].label),
    ]);
    return {
      ...place,
      value: values.values[row * axes.x.length + column],
      row: Object.fromEntries(fields),
    };
  }

  #scale(
    { values: { extent } }: Cells,
    { span: given, agg, how, cmap, center }: Options,
  ): RampScale | undefined {
    const shared = this.colors.name === undefined ? undefined : this.colors.span;
    const range = given ?? this.labels.span(measuredColumn(agg)) ?? shared;
    const [low, high] = aroundCenter(range ?? [extent.min, extent.max], center);
    return low <= high
      ? { kind: 'ramp', how, low, high, center, colors: rampOf(cmap), examples: [] }
      : undefined;
  }
}

function arrange(
  counts: Grid,
  axis: Axis,
  { sort, limit }: Options,
  { ordered }: Meaning,
): Cells['axes'][Axis] {
  const totals = (counts[`${axis}Categories`] ?? []).map((label, place) => ({ label, place, rows: 0 }));
  counts.data.forEach((rows, cell) => {
    if (rows > 0) totals[axis === 'x' ? cell % counts.width : Math.floor(cell / counts.width)].rows += rows;
  });
  const most = totals
    .filter(({ rows }) => rows > 0)
    .sort((a, b) => b.rows - a.rows)
    .slice(0, limit);
  if (sort === 'category' && !ordered) return most.sort((a, b) => compareNaturally(a.label, b.label));
  return sort === 'count' ? most : most.sort((a, b) => a.place - b.place);
}

export interface HeatmapElement extends LiveOptions<Partial<Given<typeof schema>>> {}
