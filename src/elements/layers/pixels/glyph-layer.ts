import { parseColor, type Rgba } from '../../../core/color/color.js';
import { loadOnce } from '../../../core/on-demand.js';
import type { Schema } from '../../../core/options/schema.js';
import type { Range } from '../../../core/options/types.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { Table } from '../../../core/table/table.js';
import type { FullView } from '../../../core/view.js';
import type { Declaration } from '../../../steps/definition.js';
import type { Axis, Guide, Layer, Region, Tool, TooltipLine } from '../../contracts.js';
import { hasColumn } from '../../data/conditions.js';
import type { Hit, RowHit } from '../../events.js';
import { checkedOptions } from '../../shared/properties.js';
import { rowLines } from '../hit-lines.js';
import { withPadding, type Axes } from '../layer-axis.js';
import { layerShadeSchema, pipelineSchema } from '../layer-options.js';
import { LayerElement, type Found } from '../layer.js';
import type { ComputeTask, Frame, HitFrame, PrepareTask, Scope } from '../life/tasks.js';
import { GlyphSurface, glyphStyles } from './glyph-surface.js';
import { inOneColor, lookOf, lookOfGroups, needsColor, seriesNames } from './look.js';
import { PipelineController, type Drawn } from './pipeline-controller.js';
import { preparePipeline, type Pipeline, type PipelineOptions } from './pipeline.js';
import { pixelStyles } from './pixel-canvas.js';
import type { Series } from './series.js';
import type { Solid } from './solid.js';
import type { StyledStrokes } from './strokes.js';

const lineLooks = (): Promise<typeof import('./line-looks.js')> => import('./line-looks.js');

export interface GlyphPipeline extends Pipeline {
  /** Set if each of its `y` columns is drawn apart. */
  series?: (Series & Pick<Pipeline, 'stepsAt'>)[];
  /** Set if each group has a colour, without the user having asked for a `by`. */
  groupCount?: number;
  /** Set if its shapes are so few that they are painted in place of the pixels. */
  solid?: Solid;
}

export interface DrawnGlyph extends Drawn {
  strokes: StyledStrokes[];
}

/** One pipeline over one input, which the engine draws. Its controller does the work, as it does for `<pf-points>`. */
export abstract class GlyphLayer extends LayerElement<
  PipelineOptions,
  GlyphPipeline,
  DrawnGlyph,
  GlyphSurface
> {
  static override styles = [LayerElement.styles, pixelStyles, glyphStyles];

  /** The step that fills the view. @internal */
  protected abstract readonly step: Declaration;
  /** Whether a few of its shapes are drawn solid. @internal */
  protected readonly canBeSolid: boolean = false;
  /** @internal */
  override readonly hasPreviews = true;
  /** @internal */
  protected readonly pixels: PipelineController = new PipelineController(this);

  /** @internal */
  protected get ownSchema(): Schema {
    const { options } = this.step;
    const isolated = options.isolated && { isolated: { ...options.isolated, fallback: true } };
    return { ...options, ...isolated, ...layerShadeSchema, ...pipelineSchema };
  }

  /** The options of its steps are checked with those. @internal */
  override checkOptions(): PipelineOptions {
    return checkedOptions(this, pipelineSchema);
  }

  /** @internal */
  async prepare(task: PrepareTask<PipelineOptions>): Promise<GlyphPipeline> {
    const { given, table } = task;
    const joinsRows = 'group' in this.step.options;
    const series = joinsRows ? await (await loadOnce(lineLooks)).seriesOf(this, given) : undefined;
    const groups = joinsRows && !series ? await lookOfGroups(this, task) : undefined;
    const look = groups ?? (await lookOf(this, task));
    const first = { ...(joinsRows && { isolated: true, group: this.#impliedGroup(task) }), ...look.first };
    // The key of a list of columns has given each series its one colour.
    const rest = series ? { ...task, given: { ...given, colorKey: undefined } } : task;
    const pipeline = await preparePipeline(
      this,
      this.step,
      { spread: 'none', first, shade: look.shade },
      rest,
    );

    const isOverlaid = (series !== undefined || this.renderContext.turn !== undefined) && !given.yStack;
    const isOfCodes = given.colorKey !== undefined && !series && pipeline.reduction?.type !== 'by';
    const canBeSolid = this.canBeSolid && table !== undefined && !isOfCodes;
    return {
      ...pipeline,
      groupCount: groups?.count,
      solid: canBeSolid ? await (await loadOnce(lineLooks)).Solid.of(pipeline, given, isOverlaid) : undefined,
      series: series?.map((each) => ({
        ...each,
        stepsAt: pipeline.stepsWith({ ...inOneColor(each.color, given), fixed: each.coordinates }),
      })),
    };
  }

  /** A line that is coloured by a text column must not run on from one colour to the next. */
  #impliedGroup({ options: { color }, given, table }: PrepareTask<PipelineOptions>): string | undefined {
    if (!table || color === undefined || !hasColumn(table, color) || given.axis === 1) return undefined;
    const isPlain = (name: unknown): boolean =>
      typeof name === 'string' &&
      hasColumn(table, name) &&
      table.column(name, this.localName).type !== 'other';
    const runsDown = given.geometry === undefined && [given.x ?? 'x', given.y ?? 'y'].flat().every(isPlain);
    return runsDown && table.column(color, this.localName).type === 'text' ? color : undefined;
  }

  /** @internal */
  get turns(): number {
    const { given } = this.lifeCycle.inputs;
    // The colours of a mesh or a grid stand for its values.
    if (this.step.takes !== 'table' || !needsColor(this, given) || this.groupCount) return 0;
    return seriesNames(given)?.length ?? 1;
  }

  /** @internal */
  get groupCount(): number | undefined {
    return this.lifeCycle.preparation?.prepared.groupCount;
  }

  /** @internal */
  override axes({ axes, solid }: GlyphPipeline): Axes {
    return solid?.padding ? withPadding(axes, solid.padding) : axes;
  }

  /** The places of its categories are the plot's. @internal */
  prepareKey(_table?: Table): unknown {
    return this.renderContext.categories;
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
  async compute(task: ComputeTask<PipelineOptions, GlyphPipeline, GlyphSurface>): Promise<DrawnGlyph> {
    const { prepared, target: surface } = task;
    const { series, solid } = prepared;
    const all: Drawn[] = [];
    const shown: Drawn[] = [];
    for (const [i, { stepsAt }] of (series ?? [prepared]).entries()) {
      const isShown = !series || !this.colors.hidden.has(series[i].name);
      const target = surface.canvasFor(i, isShown && !solid);
      all.push(await this.pixels.compute({ ...task, prepared: { ...prepared, stepsAt }, target }, i));
      if (isShown) shown.push(all[i]);
    }
    surface.keep(all.length);
    const strokes = await Promise.all(shown.map(({ plan }) => solid?.strokesOf(plan, this.labels)));
    return {
      ...all[0],
      plans: all.map(({ plan }) => plan),
      pictures: series && shown.map(({ picture }) => picture).reverse(),
      strokes: strokes.filter((each) => each !== undefined),
    };
  }

  /** @internal */
  createSurface(): GlyphSurface {
    return new GlyphSurface(this);
  }

  /** @internal */
  paint({ strokes: canvas }: GlyphSurface, { strokes }: DrawnGlyph, frame: Frame<PipelineOptions>): void {
    this.pixels.painted(frame.view);
    const { solid } = this.#painted;
    if (!solid) return canvas.clear();
    canvas.show(frame);
    for (const each of strokes) solid.code.paintStrokes(canvas.target, each, frame);
  }

  /** @internal */
  override async hit(
    { strokes }: DrawnGlyph,
    x: number,
    y: number,
    frame: HitFrame<PipelineOptions>,
  ): Promise<Found | undefined> {
    const { solid } = this.#painted;
    if (!solid) return this.#withTotal(await this.pixels.hit(x, y, frame));
    const ofAll = this.lifeCycle.results?.all.strokes ?? [];
    const found = solid.code.vertexAt(strokes, x, y, frame) ?? solid.code.vertexAt(ofAll, x, y, frame);
    const underneath = found && this.#withTotal(await this.pixels.hit(found.x, found.y, frame));
    return found && { ...found, value: Number(underneath?.value ?? NaN) };
  }

  /** Colouring the groups does not change the aggregate that the user has asked for: one count. */
  #withTotal(found: Found | undefined): Found | undefined {
    if (!found || !this.#painted.groupCount || typeof found.value !== 'object') return found;
    return { ...found, value: Object.values(found.value).reduce((sum: number, n) => sum + Number(n), 0) };
  }

  get #painted(): Partial<GlyphPipeline> {
    return this.lifeCycle.results?.prepared ?? {};
  }

  /** @internal */
  clearPicture(): void {
    this.pixels.clearPicture();
  }

  /** @internal */
  override get tools(): Tool[] {
    return this.pixels.tools;
  }

  /** @internal */
  get colorGuide(): Guide | undefined {
    const { series, solid, reduction } = this.#painted;
    if (series) {
      const entries = series.map(({ name, color }) => ({ category: name, color: parseColor(color) as Rgba }));
      return { scale: { kind: 'categories', entries }, label: '', ofColumns: true };
    }
    if (!solid || reduction?.type === 'by') return this.pixels.colorGuide;
    const { scale, column } = solid.coloring ?? {};
    return column === undefined ? undefined : { scale, reduction, label: this.labels.title(column) };
  }

  /** @internal */
  get swatch(): string | undefined {
    const { solid, reduction } = this.#painted;
    const hasAccent = solid && !reduction && this.lifeCycle.results?.options.color === undefined;
    return hasAccent ? this.renderContext.color : this.pixels.swatch;
  }

  /** @internal */
  get aggregate(): Layer['aggregate'] {
    const { prepared } = this.lifeCycle.preparation ?? {};
    const uncolored = prepared?.groupCount ? prepared.stepsWith({ fixed: { agg: undefined } }) : undefined;
    return this.pixels.aggregateWith(uncolored);
  }

  /** @internal */
  describe(): string {
    return this.pixels.describe();
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    if (!this.#painted.solid) return this.pixels.tooltipOf(hit);
    return [rowLines(hit.row, this.lifeCycle.results?.options.fields, this.labels)];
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
