import { css, type PropertyDeclarations } from 'lit';
import { loadPart } from '../../../core/on-demand.js';
import type { Given, Schema } from '../../../core/options/schema.js';
import type { Range } from '../../../core/options/types.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { Table } from '../../../core/table/table.js';
import type { FullView } from '../../../core/view.js';
import { points } from '../../../steps/glyphs/points.js';
import { isStep } from '../../../steps/traits.js';
import type { Axis, Guide, Layer, Region, Tool, TooltipLine } from '../../contracts.js';
import { sharedEngine } from '../../data/engine.js';
import type { Hit, Neighbor, RowHit } from '../../events.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { checkedOptions, propertiesOf } from '../../shared/properties.js';
import { withPadding, type Axes } from '../layer-axis.js';
import { layerShadeSchema, pipelineSchema } from '../layer-options.js';
import { LayerElement, type Found } from '../layer.js';
import { loadRefit } from '../life/load-refit.js';
import { createCanvas, removeCanvas } from '../life/surfaces.js';
import type { ComputeTask, Frame, HitFrame, PrepareTask, Scope } from '../life/tasks.js';
import { AUTO_SPREAD, type StepDefaults } from './layer-steps.js';
import { asksForPixels, lookOf, needsColor } from './look.js';
import { DEFAULT_LIMIT, markerSchema } from './marker-options.js';
import type { Marker, Markers } from './markers.js';
import { PipelineController, shadeIn } from './pipeline-controller.js';
import { preparePipeline, type Pipeline } from './pipeline.js';
import { PixelCanvas, pixelStyles } from './pixel-canvas.js';
import type { DrawnPoints, PointsOptions, PointsPipeline } from './point-types.js';
import { pixelProperties, type PixelOptions } from './pixel-options.js';

/** In a larger table, counting the rows that a filter keeps would slow down each change of it. */
const MAX_COUNTED = 1e6;

export type { DrawnPoints, PointsOptions, PointsPipeline };

/** `<pf-points>` */
export class PointsElement extends LayerElement<PointsOptions, PointsPipeline, DrawnPoints, PixelCanvas> {
  static override properties: PropertyDeclarations = {
    ...pixelProperties(points.definition),
    ...propertiesOf(markerSchema),
  };
  static override styles = [
    LayerElement.styles,
    pixelStyles,
    css`
      :host {
        color: var(--_accent);
      }
      .markers ~ .pixels {
        display: none;
      }
    `,
  ];

  /** @internal */
  protected readonly ownSchema: Schema = {
    ...points.definition.options,
    ...layerShadeSchema,
    ...pipelineSchema,
  };
  /** @internal */
  override readonly hasPreviews = true;
  /** @internal */
  protected readonly hasMarkersByDefault: boolean = false;
  /** @internal */
  protected readonly pixels: PipelineController = new PipelineController(this);

  readonly #canvas = createCanvas('markers');
  /** Set while markers show in place of the pixels. */
  #shown?: { markers: Markers; inView: Marker[] };

  /** @internal */
  override get schema(): Schema {
    return { ...super.schema, ...markerSchema };
  }

  /** The options of its steps are checked with those. @internal */
  override checkOptions(): PointsOptions {
    return checkedOptions(this, { ...pipelineSchema, ...markerSchema });
  }

  /** @internal */
  async prepare(task: PrepareTask<PointsOptions>): Promise<PointsPipeline> {
    const prepared = await preparePipeline(this, points.definition, await this.stepDefaults(task), task);
    // Steps of the user's own may count on the cells being pixels, and a data source has no values here to look at.
    const hasOwnSteps = task.given.steps !== undefined || task.given.gridSteps !== undefined;
    const { parts } = prepared.outline;
    const isInMemory = parts.length === 1 && parts[0].glyph?.table.source === undefined;
    const pipeline = { ...prepared, fitsBins: task.options.binning === 'auto' && isInMemory && !hasOwnSteps };
    const { glyph, outline, reduction, textAxes } = pipeline;
    // The rows of a category crowd into a line of single pixels, which dynspread would leave as thin as it is.
    if (textAxes && task.options.spread === undefined) pipeline.stepsAt = pipeline.stepsWith({ spread: 3 });
    const { size, color, markers, spread = 'auto' } = task.options;
    // A few rows are spread into dots, which the frame must not cut.
    if (
      isInMemory &&
      !hasOwnSteps &&
      glyph &&
      glyph.table.length <= DEFAULT_LIMIT &&
      spread !== 'none' &&
      spread !== 0
    )
      pipeline.axes = withPadding(pipeline.axes, (spread === 'auto' ? AUTO_SPREAD : spread) + 2);
    const hasColor = color !== undefined || this.renderContext.turn !== undefined;
    const isStyled = this.hasMarkersByDefault || size !== undefined || hasColor || textAxes !== undefined;
    const isScatter = !isStyled && markers === undefined && (await this.#isScatter(glyph?.table, task));
    const limit = markers ?? (isStyled || isScatter ? DEFAULT_LIMIT : 0);
    if (task.table?.source?.coordinates)
      return (await loadPart(() => import('./file-pyramid.js'))).withPyramid(
        this,
        this.pixels,
        pipeline,
        task,
        limit,
      );
    const shade = shadeIn(outline.steps);
    if (limit === 0 || !glyph || !shade || !isStep(outline.steps[0], points)) return pipeline;
    const [{ Markers }, engine] = await Promise.all([loadPart(() => import('./markers.js')), sharedEngine()]);
    const spanned = await (await loadRefit(task))?.keptRows(glyph.table, task);
    const made = new Markers(engine, glyph, {
      ...task.options,
      limit,
      reduction,
      shade,
      labels: this.labels,
      spanned,
      isPlain: isScatter,
    });
    const shown = await engine.select(glyph.table, task.filters);
    // More rows than the limit are pixels until a zoom, and those need no room.
    const axes = shown.size <= limit ? made.padded(pipeline.axes) : pipeline.axes;
    return { ...pipeline, axes, markers: made };
  }

  /** Whether its rows are so few that a density would say less than markers, and nothing asks for one. */
  async #isScatter(
    table: Table | undefined,
    { given, filters }: PrepareTask<PointsOptions>,
  ): Promise<boolean> {
    const showsCounts = this.renderContext.colorbar || this.colors.name !== undefined;
    if (!table || showsCounts || asksForPixels(given) || given.binning === 'pixels') return false;
    if (table.length <= DEFAULT_LIMIT) return true;
    if (filters.length === 0 || table.length > MAX_COUNTED) return false;
    return (await (await sharedEngine()).select(table, filters)).size <= DEFAULT_LIMIT;
  }

  /** `color` also colours the pixels, so that nothing changes its meaning when markers take over. @internal */
  protected async stepDefaults(task: PrepareTask<PointsOptions>): Promise<StepDefaults> {
    return { spread: 'auto', ...(await lookOf(this, task)) };
  }

  /** @internal */
  get turns(): number {
    return Number(needsColor(this, this.lifeCycle.inputs.given));
  }

  /** @internal */
  override axes({ axes }: Pipeline): Axes {
    return axes;
  }

  /** The places of its categories are the plot's, and a colour bar asks for counts. @internal */
  prepareKey(_table?: Table): unknown {
    return [this.renderContext.categories, this.renderContext.colorbar];
  }

  /** @internal */
  rangeOf(axis: Axis, categories: unknown[]): Range | undefined {
    return this.pixels.pipeline?.textAxes?.rangeOf(axis, categories);
  }

  /** @internal */
  override sampleSelection(): CheckedSelection | undefined {
    const { textAxes } = this.pixels.pipeline ?? {};
    return (
      textAxes?.selectionOf({ box: { x: [0, 0], y: [0, 0] } }, this.axisColumns) ?? super.sampleSelection()
    );
  }

  /** @internal */
  get hasPyramid(): boolean {
    return this.pixels.hasPyramid;
  }

  /** @internal */
  override scope(pipeline: Pipeline): Scope {
    return this.pixels.scope(pipeline);
  }

  /** @internal */
  override followed(pipeline: Pipeline, view: FullView): unknown {
    return this.pixels.followed(pipeline, view);
  }

  /** @internal */
  async compute(task: ComputeTask<PointsOptions, PointsPipeline, PixelCanvas>): Promise<DrawnPoints> {
    const { markers, stepFilters, compute } = task.prepared;
    if (compute) return compute(task);
    // The rows come first, so that the pixels never show in the moment before markers cover them.
    const rowSet = markers && (await task.rows.select(markers.table, stepFilters));
    return { ...(await this.pixels.compute(task)), rowSet };
  }

  /** @internal */
  createSurface(): PixelCanvas {
    return new PixelCanvas(this);
  }

  /** The markers of all rows go on one canvas, together with the selected ones. @internal */
  paint(_canvas: PixelCanvas, { rowSet }: DrawnPoints, frame: Frame<PointsOptions>): void {
    if (frame.isUnselected) return;
    this.pixels.painted(frame.view);
    const { prepared, all } = this.lifeCycle.results ?? {};
    const markers = all?.markers ?? prepared?.markers;
    if (!this.renderContext.moving) prepared?.rested?.(frame.view);
    const inView = rowSet && all?.rowSet && markers?.inView(frame.view, all.rowSet, rowSet);
    this.#shown = markers && inView && { markers, inView };
    if (!this.#shown) return removeCanvas(this.#canvas);
    this.#shown.markers.paint(this.#canvas, this.#shown.inView, frame);
    if (!this.#canvas.parentNode) this.renderRoot.prepend(this.#canvas);
  }

  /** @internal */
  override async hit(
    _drawn: DrawnPoints,
    x: number,
    y: number,
    frame: HitFrame<PointsOptions>,
  ): Promise<Found | undefined> {
    if (!this.#shown) return this.pixels.hit(x, y, frame);
    const { markers, inView } = this.#shown;
    const marker = markers.at(inView, x, y, frame);
    if (!marker) return undefined;
    const found = {
      x: marker.x,
      y: marker.y,
      index: markers.table.sourceRows?.[marker.row] ?? marker.row,
      row: await markers.table.decodedRow(marker.row),
    };
    const underneath = await this.pixels.hit(marker.x, marker.y, { ...frame, snap: 0 });
    return underneath ? { ...found, value: underneath.value, pixel: underneath.pixel } : found;
  }

  /** @internal */
  async nearest(x: number, y: number, count: number): Promise<Neighbor[]> {
    const { pipeline, conditions } = this.pixels;
    const { view, pixelRatio } = this.renderContext;
    const [primitives] = (view && pipeline?.glyph?.primitives(view)) ?? [];
    if (!view || !pipeline?.glyph || primitives?.kind !== 'points') return [];
    const { table } = pipeline.glyph;
    const engine = await sharedEngine();
    const shown = await engine.select(table, [...conditions.own, ...conditions.linked]);
    const { nearestPoints } = await loadPart(() => import('../../../steps/glyphs/spatial/near.js'));
    const found = nearestPoints(engine.indexed(primitives) as typeof primitives, view, shown, [x, y], count);
    return found.map(({ row, distance }) => ({
      layer: this,
      index: row,
      row: table.row(row),
      distance: distance / pixelRatio,
    }));
  }

  /** @internal */
  clearPicture(): void {
    this.pixels.clearPicture();
    this.#shown = undefined;
    removeCanvas(this.#canvas);
  }

  /** @internal */
  get colorGuide(): Guide {
    const guide = this.pixels.colorGuide;
    if (!this.#shown) return guide;
    const { scale, column } = this.#shown.markers.coloring;
    const label = column === undefined ? guide.label : (this.labels.aggLabel ?? this.labels.title(column));
    return { ...guide, scale, label };
  }

  /** @internal */
  override get tools(): Tool[] {
    return this.pixels.tools;
  }

  /** @internal */
  get swatch(): string | undefined {
    return this.#shown?.markers.isPlain ? this.renderContext.color : this.pixels.swatch;
  }

  /** @internal */
  get aggregate(): Layer['aggregate'] {
    return this.pixels.aggregate;
  }

  /** @internal */
  describe(): string {
    return this.pixels.describe();
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    return this.pixels.tooltipOf(hit);
  }

  /** @internal */
  polygonAt(x: number, y: number): Promise<RowHit | undefined> {
    return this.pixels.polygonAt(x, y);
  }

  /** @internal */
  override selectRegion(region: Region): CheckedSelection | undefined {
    return this.pixels.selectRegion(region);
  }

  /** @internal */
  selectHit(hit: Hit): CheckedSelection | undefined {
    return this.pixels.selectHit(hit);
  }

  /** @internal */
  override warmUpFor(selections: CheckedSelection[]): Promise<void> {
    return this.pixels.warmUpFor(selections);
  }

  /** @internal */
  clear(): void {
    this.pixels.clear();
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.pixels.pending;
  }
}

export interface PointsElement extends PixelOptions<'points'>, LiveOptions<Given<typeof markerSchema>> {}
