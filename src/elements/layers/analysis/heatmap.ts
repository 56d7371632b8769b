import type { PropertyDeclarations } from 'lit';
import type { Category } from '../../../core/table/categories.js';
import { Numbers } from '../../../core/table/numbers.js';
import { clamp } from '../../../core/util.js';
import type { RampScale } from '../../../steps/image/color-scale.js';
import { analysisSchemas } from '../../../steps/table/options.js';
import { colormap } from '../../../core/color/color.js';
import { span } from '../../../steps/image/options.js';
import { boolean, choice, integer } from '../../../core/options/types.js';
import { defaulted, optional, OptionPath, type Checked, type Given } from '../../../core/options/schema.js';
import { givesOneValue, measuredColumn } from '../../../steps/reductions/reductions.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { Grid, Grids } from '../../../core/values.js';
import type { Hit } from '../../events.js';
import { cssColor, formatNumber, rampAt, rampOf } from '../../shared/format.js';
import { boxOf } from '../pixels/glyph-selection.js';
import { AXES, type Axis, type Guide, type Region, type Tool, type TooltipLine } from '../layer.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import type { LayerAxis } from '../layer-axis.js';
import { CanvasLayer, type LayerFrame, type LayerHit, type Work } from '../canvas-layer.js';
import { madeBy } from './shared.js';

const CURVES = { linear: (value: number) => value, log: Math.log1p, cbrt: Math.cbrt };
/** In CSS pixels: the least height of a cell with its value written in it, and the least side of one with a gap. */
const [TEXT_HEIGHT, GAP_SIDE] = [14, 6];

const schema = {
  ...analysisSchemas.pivot,
  /** As for `shade`. */
  cmap: defaulted(colormap, 'viridis'),
  how: defaulted(choice('linear', 'log', 'cbrt'), 'linear'),
  span: optional(span),
  /** In the categories' own order, or by their numbers of rows. */
  sort: defaulted(choice('category', 'count'), 'category'),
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

/** `<pf-heatmap>` */
export class HeatmapElement extends CanvasLayer<Cells, Options> {
  static override properties: PropertyDeclarations = propertiesOf(schema);

  /** @internal */
  protected readonly ownSchema = schema;

  /** @internal */
  override get colorGuide(): Guide {
    const { front } = this;
    return {
      scale: front && this.#scale(front.result, front.options),
      label: front ? this.labels.reduction(front.options.agg) : '',
    };
  }

  /** @internal */
  describe(): string {
    return this.front ? `a heat map of ${this.labels.reduction(this.front.options.agg)}` : '';
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    const agg = this.front?.options.agg;
    return agg
      ? [
          ...super.tooltipOf(hit),
          [[this.labels.reduction(agg), this.labels.aggregate(agg, hit.value as number)]],
        ]
      : [];
  }

  /** @internal */
  override selectRegion(region: Region): CheckedSelection | undefined {
    if (!this.front) return undefined;
    const { result, options } = this.front;
    const parts = AXES.map((axis) => {
      const [low, high] = boxOf(region)[axis] ?? [-Infinity, Infinity];
      const labels = result.axes[axis]
        .filter((_, i) => i + 0.5 > low && i - 0.5 < high)
        .map(({ label }) => label);
      return { [options[axis]]: labels };
    });
    return options.x === options.y
      ? { and: parts.map((values) => ({ values })) }
      : { values: Object.assign({}, ...parts) };
  }

  /** @internal */
  override selectHit({ x, y }: Hit): CheckedSelection | undefined {
    return this.selectRegion({ box: { x: [x, x], y: [y, y] } });
  }

  /** @internal */
  override sampleSelection(): CheckedSelection | undefined {
    return this.selectRegion({ box: { x: [-2, -1], y: [-2, -1] } });
  }

  /** @internal */
  protected override prepare({ agg }: Options): void {
    if (!givesOneValue(agg))
      new OptionPath('invalid-option', this.localName, 'agg').fail('must give one value for each cell.');
    this.prefers = { zoom: 'none' };
  }

  /** Its own selection counts too, which greys the other cells. @internal */
  protected override scope(): { own: CheckedSelection[] } {
    return { own: this.filters };
  }

  /** @internal */
  protected override toolsFor(): Tool[] {
    return ['tap', 'box'];
  }

  /** @internal */
  protected followed(): string {
    return '';
  }

  /** @internal */
  protected async work(work: Work<Cells, Options>): Promise<Cells> {
    const { x, y, agg } = work.options;
    const step = {
      op: 'pivot',
      x,
      y,
      agg: { type: 'summary', reductions: { value: agg, rows: { type: 'count' } } },
    };
    const { value, rows } = (await madeBy<Grids>(work, step)).grids;
    // All rows decide the order, so that a selection moves no cell.
    const axes = work.whole?.axes ?? {
      x: arrange(rows, 'x', work.options),
      y: arrange(rows, 'y', work.options).reverse(),
    };
    const cells = axes.y.flatMap((row) => axes.x.map((column) => row.place * rows.width + column.place));
    const values = new Numbers(
      Float64Array.from(cells, (cell) => (rows.data[cell] > 0 ? value.data[cell] : NaN)),
    );
    if (!work.whole)
      this.colors.contribute(this, {
        range: values.extent.min <= values.extent.max ? [values.extent.min, values.extent.max] : undefined,
      });
    return { axes, values };
  }

  /** @internal */
  override get aggregate(): { input: unknown } | undefined {
    const { axes, values } = this.front?.result ?? {};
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
  protected axesOf({ axes }: Cells, options: Options): Record<Axis, LayerAxis> {
    const [x, y] = AXES.map((axis) => ({
      column: options[axis],
      categories: axes[axis].map(({ label }) => this.labels.category(options[axis], label)),
    }));
    return { x, y };
  }

  /** @internal */
  protected paintResult(context: CanvasRenderingContext2D, cells: Cells, frame: LayerFrame<Options>): void {
    const scale = this.#scale(cells, frame.options);
    if (!scale) return;
    const [{ low, high, colors }, curve] = [scale, CURVES[frame.options.how]];
    const colorAt = rampAt(colors);
    const [width, height] = [Math.abs(frame.x(1) - frame.x(0)), Math.abs(frame.y(1) - frame.y(0))];
    const gap = Number(Math.min(width, height) >= GAP_SIDE);
    const format =
      this.labels.formatter(measuredColumn(frame.options.agg), false) ?? ((value) => formatNumber(value, 3));
    const { fontFamily } = getComputedStyle(this);
    Object.assign(context, { font: `10px ${fontFamily}`, textAlign: 'center', textBaseline: 'middle' });
    const fits = (value: number): boolean =>
      Number.isNaN(value) || context.measureText(format(value)).width <= width - 4;
    const writes = frame.options.showValues && height >= TEXT_HEIGHT && cells.values.values.every(fits);
    cells.values.values.forEach((value, cell) => {
      if (Number.isNaN(value)) return;
      const [x, y] = [frame.x(cell % cells.axes.x.length), frame.y(Math.floor(cell / cells.axes.x.length))];
      const [r, g, b, a] = colorAt(high > low ? curve(clamp(value, low, high) - low) / curve(high - low) : 1);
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
  protected find(
    { axes, values }: Cells,
    ...[x, y, { options }]: [number, number, LayerFrame<Options>]
  ): LayerHit | undefined {
    const [column, row] = [x, y].map((place) => Math.round(place) + 0);
    if (!axes.x[column] || !axes.y[row]) return undefined;
    const fields = AXES.map((axis) => [
      options[axis],
      this.labels.inRow(options[axis], axes[axis][axis === 'x' ? column : row].label),
    ]);
    return {
      x: column,
      y: row,
      value: values.values[row * axes.x.length + column],
      row: Object.fromEntries(fields),
    };
  }

  #scale({ values: { extent } }: Cells, { span: given, agg, how, cmap }: Options): RampScale | undefined {
    const shared = this.colors.name === undefined ? undefined : this.colors.span;
    const [low, high] = given ?? this.labels.span(measuredColumn(agg)) ?? shared ?? [extent.min, extent.max];
    return low <= high ? { kind: 'ramp', how, low, high, colors: rampOf(cmap), examples: [] } : undefined;
  }
}

function arrange(counts: Grid, axis: Axis, { sort, limit }: Options): Cells['axes'][Axis] {
  const totals = (counts[`${axis}Categories`] ?? []).map((label, place) => ({ label, place, rows: 0 }));
  counts.data.forEach((rows, cell) => {
    if (rows > 0) totals[axis === 'x' ? cell % counts.width : Math.floor(cell / counts.width)].rows += rows;
  });
  const most = totals
    .filter(({ rows }) => rows > 0)
    .sort((a, b) => b.rows - a.rows)
    .slice(0, limit);
  return sort === 'count' ? most : most.sort((a, b) => a.place - b.place);
}

export interface HeatmapElement extends LiveOptions<Partial<Given<typeof schema>>> {}
