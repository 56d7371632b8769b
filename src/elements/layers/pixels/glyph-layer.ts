import type { Schema } from '../../../core/options/schema.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { FullView } from '../../../core/view.js';
import type { Declaration } from '../../../steps/definition.js';
import type { Guide, Layer, Region, Tool, TooltipLine } from '../../contracts.js';
import type { Hit, RowHit } from '../../events.js';
import { checkedOptions } from '../../shared/properties.js';
import type { Axes } from '../layer-axis.js';
import { layerShadeSchema, pipelineSchema } from '../layer-options.js';
import { LayerElement, type Found } from '../layer.js';
import type { ComputeTask, Frame, HitFrame, PrepareTask, Scope } from '../life/tasks.js';
import { PipelineController, type Drawn } from './pipeline-controller.js';
import { preparePipeline, type Pipeline, type PipelineOptions } from './pipeline.js';
import { PixelCanvas, pixelStyles } from './pixel-canvas.js';

/** One pipeline over one input, which the engine draws. Its controller does the work, as it does for `<pf-points>`. */
export abstract class GlyphLayer extends LayerElement<PipelineOptions, Pipeline, Drawn, PixelCanvas> {
  static override styles = [LayerElement.styles, pixelStyles];

  /** The step that fills the view. @internal */
  protected abstract readonly step: Declaration;
  /** @internal */
  override readonly hasPreviews = true;
  /** @internal */
  protected readonly pixels: PipelineController = new PipelineController(this);

  /** @internal */
  protected get ownSchema(): Schema {
    return { ...this.step.options, ...layerShadeSchema, ...pipelineSchema };
  }

  /** The options of its steps are checked with those. @internal */
  override checkOptions(): PipelineOptions {
    return checkedOptions(this, pipelineSchema);
  }

  /** @internal */
  prepare(task: PrepareTask<PipelineOptions>): Promise<Pipeline> {
    return preparePipeline(this, this.step, { spread: 'none' }, task);
  }

  /** @internal */
  override axes({ axes }: Pipeline): Axes {
    return axes;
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
  compute(task: ComputeTask<PipelineOptions, Pipeline, PixelCanvas>): Promise<Drawn> {
    return this.pixels.compute(task);
  }

  /** @internal */
  createSurface(): PixelCanvas {
    return new PixelCanvas(this);
  }

  /** @internal */
  paint(_canvas: PixelCanvas, _drawn: Drawn, { view }: Frame<PipelineOptions>): void {
    this.pixels.painted(view);
  }

  /** @internal */
  override hit(
    _drawn: Drawn,
    x: number,
    y: number,
    frame: HitFrame<PipelineOptions>,
  ): Promise<Found | undefined> {
    return this.pixels.hit(x, y, frame);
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
  get colorGuide(): Guide {
    return this.pixels.colorGuide;
  }

  /** @internal */
  get swatch(): string | undefined {
    return this.pixels.swatch;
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
