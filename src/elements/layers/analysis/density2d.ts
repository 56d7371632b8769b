import type { PropertyDeclarations } from 'lit';
import { Numbers } from '../../../core/table/numbers.js';
import { clamp } from '../../../core/util.js';
import { levelsOf } from '../../../steps/grid/levels.js';
import { traceContours, type Contour } from '../../../steps/grid/trace.js';
import { pixelCentres } from '../../../core/cells.js';
import { colormap } from '../../../core/color/color.js';
import { contours } from '../../../steps/grid/contours.js';
import { kde2d } from '../../../steps/table/kde2d.js';
import { boolean, numericColumn } from '../../../core/options/types.js';
import { defaulted, optional, type Checked, type Given } from '../../../core/options/schema.js';
import type { Reduction } from '../../../steps/reductions/reductions.js';
import type { Grid } from '../../../core/values.js';
import { pixelOf, type FullView } from '../../../core/view.js';
import { cssColor, rampOf } from '../../shared/format.js';
import { strokeWidth } from '../layer-options.js';
import { categoryColors } from '../category-colors.js';
import { resolveColor, type WithColor } from '../color-column.js';
import { beyondFrame } from '../fields/beyond-frame.js';
import { bandScale, paintContours } from '../fields/field-painting.js';
import { AXES, type Axis, type Guide } from '../../contracts.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { checkedOptions, propertiesOf } from '../../shared/properties.js';
import type { LayerAxis } from '../layer-axis.js';
import { CanvasLayer, type CanvasTask } from '../canvas-layer.js';
import type { LayerFrame, LayerHit } from '../life/tasks.js';
import { columnAxis, estimateOptions, groupingBy } from './shared.js';

/** The CSS pixels from one node of the estimate to the next. */
const SPACING = 4;
/** The first estimate only has to find the ranges. */
const TINY = { width: 2, height: 2 };

const schema = {
  /** The coordinates. */
  x: defaulted(numericColumn, 'x'),
  y: defaulted(numericColumn, 'y'),
  ...estimateOptions,
  /** About this many round values, or these very ones. */
  levels: defaulted(contours.definition.options.levels, 8),
  /** The colours of the bands. */
  cmap: defaulted(colormap, 'viridis'),
  /** By default on, unless there is a `by` or a `color`. */
  filled: optional(boolean),
  /** By default 1, or 0 over filled bands. */
  lineWidth: optional(strokeWidth),
};

type Options = WithColor<Checked<typeof schema>>;

interface Density {
  grid: Grid;
  view?: FullView;
  /** By layer of the grid. */
  layers: { highest: number; levels: number[]; contours: Contour[] }[];
}

/** `<pf-density2d>` */
export class Density2dElement extends CanvasLayer<Density, Options> {
  static override properties: PropertyDeclarations = propertiesOf(schema);

  /** @internal */
  protected readonly ownSchema = schema;
  /** @internal */
  readonly aggColumn = 'density';

  /** @internal */
  override get swatch(): string {
    const own = this.lifeCycle.results?.options.color;
    return own ? cssColor(own) : super.swatch;
  }

  /** @internal */
  get colorGuide(): Guide | undefined {
    if (!this.lifeCycle.results) return undefined;
    const { front: result, options } = this.lifeCycle.results;
    const { categories } = result.grid;
    const [first] = result.layers;
    if (categories)
      return {
        scale: categoryColors(this, categories),
        reduction: groupingBy(options.by),
        label: '',
      };
    if (options.color) return undefined;
    return {
      label: this.labels.title(this.aggColumn),
      isOwn: true,
      scale:
        first.highest > 0
          ? bandScale(first.levels, [0, first.highest], rampOf(options.cmap), true)
          : undefined,
    };
  }

  /** @internal */
  describe(): string {
    return this.lifeCycle.results ? 'contours of the density of rows' : '';
  }

  /** @internal */
  override checkOptions(): Options {
    const given = checkedOptions(this, schema);
    return { ...given, ...resolveColor(this, this.lifeCycle.inputs.table, given.color, given.by) };
  }

  /** @internal */
  protected override groupingOf({ by }: Options): Reduction | undefined {
    return groupingBy(by);
  }

  /** @internal */
  protected followedAxes(): readonly Axis[] {
    return AXES;
  }

  /** @internal */
  async compute(task: CanvasTask<Density, Options>): Promise<Density> {
    const { x, y, bandwidth, cut, weight, by, levels: wanted } = task.options;
    const view = task.view && beyondFrame(task.view, SPACING * this.renderContext.pixelRatio);
    const step = kde2d({ x, y, bandwidth, cut, weight, by });
    const grid = await task.rows.evaluate<Grid>('density', step, view ?? TINY, task.signal);
    this.colors.contribute({ categories: grid.categories });
    if (!view) return { grid, layers: [] };
    const { width, height, depth, data } = grid;
    const xs = pixelCentres(width, view.xRange, view.xScale);
    const ys = pixelCentres(height, view.yRange, view.yScale);
    const layers = Array.from({ length: depth }, (_, layer) => {
      const values = new Float64Array(width * height).map((_, node) => data[node * depth + layer]);
      const highest = new Numbers(values, 'as given').extent.max;
      const levels = levelsOf(wanted, [0, highest]);
      return {
        highest,
        levels,
        contours: traceContours({ layout: 'straight', width, height, xs, ys }, values, levels),
      };
    });
    return { grid, view, layers };
  }

  /** @internal */
  get aggregate(): { input: unknown } | undefined {
    return this.lifeCycle.results && { input: this.lifeCycle.results.front.grid };
  }

  /** @internal */
  override axes({ grid }: Density, { x, y }: Options): Record<Axis, LayerAxis> {
    return { x: columnAxis(this.labels, x, grid.xRange), y: columnAxis(this.labels, y, grid.yRange) };
  }

  /** @internal */
  paint(context: CanvasRenderingContext2D, { grid, layers }: Density, frame: LayerFrame<Options>): void {
    const { options } = frame;
    const entries = grid.categories && categoryColors(this, grid.categories).entries;
    for (const [layer, { contours }] of layers.entries()) {
      const own = entries?.[layer].color ?? options.color;
      const filled = options.filled ?? !own;
      const style = {
        filled,
        ramp: rampOf(own ? { single: [own[0], own[1], own[2], 0.7 * own[3]] } : options.cmap),
        lineWidth: options.lineWidth ?? Number(!filled),
        lineColor: own,
      };
      // Below the first level there is nothing to paint.
      paintContours(context, [{ level: 0, polygons: [], lines: [] }, ...contours], style, ([x, y]) => [
        frame.x(x),
        frame.y(y),
      ]);
    }
  }

  /** The densest category there, if that reaches its first level. @internal */
  override hit(
    { grid, view, layers }: Density,
    x: number,
    y: number,
    { options }: LayerFrame<Options>,
  ): LayerHit | undefined {
    if (!view) return undefined;
    const [column, row] = pixelOf(view, [x, y]);
    const start =
      (clamp(Math.floor(row), 0, view.height - 1) * view.width +
        clamp(Math.floor(column), 0, view.width - 1)) *
      grid.depth;
    const [layer] = [...layers.keys()]
      .filter((each) => grid.data[start + each] >= layers[each].levels[0])
      .sort((a, b) => grid.data[start + b] - grid.data[start + a]);
    if (layer === undefined) return undefined;
    const value = grid.data[start + layer];
    const fields = {
      ...(options.by && { [options.by]: this.labels.inRow(options.by, grid.categories?.[layer]) }),
      [options.x]: this.labels.inRow(options.x, x),
      [options.y]: this.labels.inRow(options.y, y),
    };
    return { x, y, value, row: { ...fields, density: value } };
  }
}

export interface Density2dElement extends LiveOptions<Partial<Given<typeof schema>>> {}
