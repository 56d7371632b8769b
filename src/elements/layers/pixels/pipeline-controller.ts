import { aboutOf } from '../../../core/about.js';
import { loadOnce, loadPart } from '../../../core/on-demand.js';
import type { CheckedSelection } from '../../../core/selection.js';
import { asSteps } from '../../../steps/table/filter-steps.js';
import { placeOfRow } from '../../../core/table/table.js';
import { idOf } from '../../../core/util.js';
import type { FullView } from '../../../core/view.js';
import type { Inspection } from '../../../engine/inspector.js';
import type { Picture } from '../../../engine/picture.js';
import type { Plan } from '../../../engine/plan.js';
import { polygons } from '../../../steps/glyphs/polygons.js';
import type { ColorScale } from '../../../steps/image/color-scale.js';
import { shade } from '../../../steps/image/shade.js';
import { measuredColumn } from '../../../steps/reductions/reductions.js';
import type { CheckedStep } from '../../../steps/registry.js';
import { changesUnit, isStep } from '../../../steps/traits.js';
import type { Guide, Layer, Region, RenderContext, Tool, TooltipLine } from '../../contracts.js';
import { hasColumn } from '../../data/conditions.js';
import { sharedEngine, whileHolding } from '../../data/engine.js';
import type { Hit, RowHit } from '../../events.js';
import { cssColor } from '../../shared/format.js';
import { Latest } from '../../shared/latest.js';
import { hitLines } from '../hit-lines.js';
import type { ComputeTask, HitFrame, Preparation, Results, Scope } from '../life/tasks.js';
import type { RowSubset } from '../life/row-subset.js';
import type { RowConditions } from '../life/unselected.js';
import { AutoIndex } from './auto-index.js';
import type { AutoPyramids } from './auto-pyramids.js';
import { selectionOfRegion, selectionOfRow } from './glyph-selection.js';
import { withScale } from './layer-steps.js';
import type { Pipeline, PipelineOptions } from './pipeline.js';
import { cellSize, fittedView } from './fitted-view.js';
import { scaledView, type Fit, type PixelCanvas } from './pixel-canvas.js';

/** Fewer rows than this are too sparse to repay a pyramid. */
const MIN_PYRAMID_ROWS = 2_000_000;

const autoPyramids = (): Promise<typeof import('./auto-pyramids.js')> => import('./auto-pyramids.js');

export interface Drawn {
  picture: Picture;
  plan: Plan;
  rows: RowSubset;
  /** Those of all its series. */
  plans?: Plan[];
  /** Set if each series has a picture of its own: those that show, the topmost first. */
  pictures?: Picture[];
}

interface Host extends Layer {
  readonly lifeCycle: {
    readonly context: RenderContext;
    readonly preparation: Preparation<PipelineOptions, Pipeline> | undefined;
    readonly conditions?: RowConditions;
    readonly results?: Results<PipelineOptions, Pipeline, Drawn>;
    readonly isBehind: boolean;
    report(): void;
  };
}

export const shadeIn = (steps: readonly CheckedStep[]): CheckedStep<'shade'> | undefined =>
  steps.find((step) => isStep(step, shade));

/** What the layers that aggregate into pixels have in common: drawing a pipeline, and answering for its picture. */
export class PipelineController {
  readonly #host: Host;
  /** These two take a readback, so they are asked for only once a picture has settled. */
  readonly #colorScale: Latest<ColorScale | undefined>;
  readonly #valueRange: Latest<void>;
  readonly #index = new AutoIndex();
  #pyramids?: AutoPyramids;

  constructor(host: Host) {
    this.#host = host;
    this.#colorScale = new Latest(() => host.lifeCycle.report());
    this.#valueRange = new Latest(() => host.lifeCycle.report());
  }

  get pipeline(): Pipeline | undefined {
    return this.#host.lifeCycle.preparation?.prepared;
  }

  /** The conditions that decide which rows the layer has at all, and which of them are selected. */
  get conditions(): { own: CheckedSelection[]; linked: CheckedSelection[] } {
    const { own = [], linked = [] } = this.#host.lifeCycle.conditions ?? {};
    return { own: [...own, ...(this.pipeline?.stepFilters ?? [])], linked };
  }

  get pending(): Promise<void> | undefined {
    return this.#valueRange.pending ?? this.#colorScale.pending;
  }

  get hasPyramid(): boolean {
    return this.#pyramids?.isReady === true;
  }

  get tools(): Tool[] {
    const { glyph, selectsBy, snap } = this.pipeline ?? {};
    if (glyph || snap) return ['pan', 'box', 'lasso', 'tap'];
    return selectsBy ? ['pan', 'box', 'lasso'] : [];
  }

  get colorGuide(): Guide {
    const picture = this.#picture;
    const reduction = picture?.reduction;
    const calculations = this.pipeline?.outline.steps.filter(changesUnit).map(({ op }) => op) ?? [];
    const { labels } = this.#host;
    const quantity = reduction
      ? labels.reduction(reduction)
      : aboutOf(this.#host.dataLoader.value) && labels.title('value');
    const label = labels.aggLabel ?? [quantity || [], calculations].flat().join(', ');
    const column = calculations.length === 0 ? measuredColumn(reduction) : undefined;
    return { scale: picture && this.#colorScale.value, reduction, column, label };
  }

  get swatch(): string | undefined {
    const cmap = shadeIn(this.pipeline?.outline.steps ?? [])?.cmap;
    return cmap && cssColor('single' in cmap ? cmap.single : cmap.ramp[Math.floor(cmap.ramp.length / 2)]);
  }

  /** Of the selected rows. */
  get aggregate(): Layer['aggregate'] {
    return this.aggregateWith(undefined);
  }

  aggregateWith(stepsAt: Pipeline['stepsAt'] | undefined): Layer['aggregate'] {
    const { preparation, conditions } = this.#host.lifeCycle;
    if (!preparation || !conditions) return undefined;
    const filters = asSteps([...conditions.own, ...conditions.linked]);
    return { input: preparation.input, steps: [...filters, ...(stepsAt ?? preparation.prepared.stepsAt)(1)] };
  }

  /** With the options that its colour scale gives to shading. */
  stepsOf({ stepsAt, reduction, categories }: Pipeline, scale = 1): { op: string }[] {
    const { colors, labels } = this.#host;
    return withScale(stepsAt(scale), { colors, labels, reduction, categories });
  }

  scope({ table, reduction }: Pipeline): Scope {
    const groupsInput = reduction?.type === 'by' && table && hasColumn(table, reduction.column);
    return { table, groupedBy: groupsInput ? reduction : undefined };
  }

  followed({ reduction, categories = [] }: Pipeline, view: FullView): unknown {
    const { colors } = this.#host;
    if (colors.name === undefined) return view;
    return [view, reduction?.type === 'by' ? colors.colorKey(categories) : colors.span];
  }

  async compute(task: ComputeTask<PipelineOptions, Pipeline, PixelCanvas>, series = 0): Promise<Drawn> {
    const { prepared, rows, view, target, preview, signal } = task;
    const { pixelRatio } = this.#host.lifeCycle.context;
    const glyph = prepared.fitsBins ? prepared.outline.parts[0].glyph : undefined;
    const fitAt =
      (scale: number): Fit =>
      (size) =>
        glyph ? fittedView(glyph, size, pixelRatio * scale) : size;
    const onLattice = prepared.snap ?? (preview && this.#pyramids?.latticeFit(rows, series, view, fitAt(1)));
    const scale = preview && !onLattice ? preview.scale : 1;
    const fit = onLattice ?? fitAt(scale);
    // Spreading goes by cells, so larger cells spread less far.
    const pixels = scaledView(view, scale);
    const size = cellSize(pixels, fit(pixels));
    const steps = this.stepsOf(prepared, scale / Math.max(onLattice ? size : Math.round(size), 1));
    const plan = await rows.compile(`${preview ? 'preview' : 'exact'} ${series}`, steps, signal);
    return { plan, rows, picture: await target.draw(plan, view, { ...task, preview: { scale } }, fit) };
  }

  /** The picture is on its canvas already. Once it has settled, this asks about its colours and has the rows indexed. */
  painted(view: FullView): void {
    const { lifeCycle, dataLoader, colors, common } = this.#host;
    const { results, context, isBehind } = lifeCycle;
    if (this.#pyramids || Number(results?.table?.length) >= MIN_PYRAMID_ROWS) void this.#follow();
    if (!results || results.isPreview) return;
    const { front, prepared, input, released } = results;
    if (!dataLoader.loading && !front.pictures && input === lifeCycle.preparation?.input)
      this.#index.build(prepared.outline, view, released);
    if (context.moving || (isBehind && !dataLoader.isLive)) return;

    const { picture } = front;
    const withRamp = context.colorbar && common?.guide === true;
    this.#colorScale.request(`${idOf(picture)} ${withRamp}`, () =>
      whileHolding(input, () => picture.colorScale(withRamp)),
    );
    if (colors.name === undefined) return;
    this.#valueRange.request(`${idOf(picture)} ${idOf(colors)}`, async () =>
      colors.contribute({
        range: await whileHolding(input, () => picture.valueRange()),
        categories: prepared.categories,
      }),
    );
  }

  clearPicture(): void {
    this.#colorScale.clear();
    this.#valueRange.clear();
  }

  clear(): void {
    this.#index.clear();
    this.#pyramids?.clear();
  }

  /** A selected row comes before any other. */
  async hit(
    x: number,
    y: number,
    { view, pixelRatio, snap, options }: HitFrame<PipelineOptions>,
  ): Promise<Inspection | undefined> {
    const { selected, all } = this.#host.lifeCycle.results ?? {};
    for (const picture of [selected, all].flatMap((drawn) => drawn?.pictures ?? drawn?.picture ?? [])) {
      // A sampling interval makes the picture's pixels larger than the screen's.
      const density = Math.min(picture.frame.width / view.width, picture.frame.height / view.height, 1);
      const found = await picture.inspect(x, y, {
        snap: snap * pixelRatio * density,
        selector: options.selector,
      });
      if (found) return found;
    }
    return undefined;
  }

  async polygonAt(x: number, y: number): Promise<RowHit | undefined> {
    const { pipeline, conditions } = this;
    const { view } = this.#host.lifeCycle.context;
    const step = pipeline?.outline.steps[0];
    if (!pipeline?.glyph || !isStep(step, polygons) || !view) return undefined;
    const { table } = pipeline.glyph;
    const shown = await (await sharedEngine()).select(table, conditions.own);
    const { polygonRowAt } = await loadPart(() => import('./polygon-at.js'));
    const index = polygonRowAt(table, step, [x, y], view, shown);
    return index === undefined ? undefined : { layer: this.#host, index, row: await table.decodedRow(index) };
  }

  tooltipOf(hit: Hit): TooltipLine[][] {
    const { labels, lifeCycle } = this.#host;
    return hitLines(hit, this.#picture?.reduction, lifeCycle.preparation?.options.fields, labels);
  }

  describe(): string {
    if (!this.pipeline) return '';
    const { table, outline, reduction } = this.pipeline;
    const { labels } = this.#host;
    const what = table ? outline.steps[0].op : 'image';
    const rows = table && !table.source ? ` of ${table.length.toLocaleString('en')} rows` : '';
    if (!reduction) return `${what}${rows}`;
    return `${what}${rows}, coloured by ${reduction.type === 'by' ? labels.title(reduction.column) : labels.reduction(reduction)}`;
  }

  selectRegion(region: Region): CheckedSelection | undefined {
    const { pipeline } = this;
    const { view } = this.#host.lifeCycle.context;
    return (
      pipeline?.selectsBy &&
      view &&
      selectionOfRegion(region, pipeline.outline.steps[0], pipeline.selectsBy, view, pipeline.textAxes)
    );
  }

  selectHit({ index, row }: Hit): CheckedSelection | undefined {
    const { prepared, options } = this.#host.lifeCycle.preparation ?? {};
    const place = prepared?.glyph ? { table: prepared.glyph.table, index } : placeOfRow(row);
    if (!prepared || !place || index < 0) return undefined;
    return selectionOfRow(place.index, prepared.outline.steps[0], place.table, options?.key);
  }

  async warmUpFor(selections: CheckedSelection[]): Promise<void> {
    const { preparation, context } = this.#host.lifeCycle;
    if (!preparation?.prepared.glyph || !context.view) return;
    // Indexed rows are drawn by other kernels.
    await this.#index.done;
    if (preparation.input !== this.#host.lifeCycle.preparation?.input) return;
    const steps = [
      ...asSteps([...this.conditions.own, ...selections]),
      preparation.prepared.outline.steps[0],
    ];
    const view = { ...context.view, width: 8, height: 8 };
    await whileHolding(preparation.input, async () => {
      const plan = await (await sharedEngine()).compile(preparation.input, steps);
      await plan.run(view);
    });
  }

  async #follow(): Promise<void> {
    const code = await loadOnce(autoPyramids).catch(() => {});
    if (code) (this.#pyramids ??= new code.AutoPyramids()).follow(this.#host, MIN_PYRAMID_ROWS);
  }

  get #picture(): Picture | undefined {
    return this.#host.lifeCycle.results?.front.picture;
  }
}
