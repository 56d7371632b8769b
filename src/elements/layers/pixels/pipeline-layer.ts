import { css, type PropertyDeclarations } from 'lit';
import type { Glyph } from '../../../steps/glyphs/glyph.js';
import { groupRows } from '../../../steps/reductions/grouping.js';
import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import type { Progress } from '../../../core/task.js';
import { idOf } from '../../../core/util.js';
import { outline } from '../../../engine/legacy.js';
import type { Picture } from '../../../engine/picture.js';
import type { PixelfoldError } from '../../../core/errors.js';
import type { ColorScale } from '../../../steps/image/color-scale.js';
import { currentValue, type Live } from '../../../params/live.js';
import { imageSchemas } from '../../../steps/image/options.js';
import { isSource } from '../../../core/input.js';
import type { Checked, Given, Schema } from '../../../core/options/schema.js';
import type { Reduction } from '../../../steps/reductions/reductions.js';
import { asSteps, type CheckedSelection } from '../../../core/selection.js';
import {
  calculatesCells,
  nameOfStep,
  schemas,
  splitSteps,
  type AnyStep,
  type CheckedStep,
  type SourceOp,
  type Step,
  type StepOptions,
} from '../../../steps/registry.js';
import type { FullView } from '../../../core/view.js';
import { sharedEngine } from '../../data/shared.js';
import { send, type Hit, type RowHit } from '../../events.js';
import { cssColor } from '../../shared/format.js';
import { Latest } from '../../shared/latest.js';
import { commonSchema, layerShadeSchema, pipelineSchema, stepsOptions } from '../layer-options.js';
import { hasColumn } from '../../data/conditions.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { AutoIndex } from './auto-index.js';
import { axisColumnsOf, selectionOfRegion, selectionOfRow } from './glyph-selection.js';
import { hitLines } from '../hit-lines.js';
import { layerSteps, withScale } from './layer-steps.js';
import { LayerElement, type Guide, type Region, type TooltipLine } from '../layer.js';
import { PainterPair } from './painter-pair.js';
import { pipelineOf, type Painter, type Scene } from './painter.js';
import { Staging, type Drawn } from './staging.js';

export interface Plan {
  input: unknown;
  drawn: Drawn;
  /** Those of `drawn`, without its filters. */
  steps: CheckedStep[];
  glyph?: Glyph;
  reduction?: Reduction;
  /** The layer's own filters, and the link's. */
  own: CheckedSelection[];
  linked: CheckedSelection[];
  all: Scene['steps'];
  /** Set if the unselected rows are greyed behind these. */
  selected?: Scene['steps'];
}

/** One pipeline over one input, drawn on its own canvas. While rows are selected, they get a second one. */
export class PipelineLayer extends LayerElement {
  static override properties: PropertyDeclarations = propertiesOf({
    ...imageSchemas.shade,
    ...pipelineSchema,
    ...stepsOptions,
  });

  static override styles = [
    LayerElement.styles,
    css`
      canvas {
        transform-origin: 0 0;
      }
      .pixels {
        image-rendering: pixelated;
      }
    `,
  ];

  /** A whole pipeline that ends in an image, in place of the one that the other options make. */
  declare steps?: Live<readonly AnyStep[]>;
  /** Steps to run on the input before it is drawn, and on the grid before it is shaded. */
  declare inputSteps?: Live<readonly AnyStep[]>;
  declare gridSteps?: Live<readonly AnyStep[]>;

  /** @internal */
  protected readonly op: SourceOp = 'points';
  /** @internal */
  protected settings?: Checked<typeof pipelineSchema>;
  /** @internal */
  protected planned?: Plan;

  readonly #painters = new PainterPair(this, (painter, picture) => this.#painted(painter, picture));
  /** Asked for once a picture has settled, so that frames need no readback. */
  readonly #scale = new Latest<ColorScale | undefined>(() => this.report());
  readonly #extremes = new Latest<void>(() => this.report());
  readonly #staging = new Staging(() => this.requestUpdate());
  readonly #index = new AutoIndex();
  #categories?: Category[];
  /** The glyph whose axes a region selects by. */
  #selects?: Glyph;

  /** @internal */
  get schema(): Schema {
    return { ...schemas[this.op], ...layerShadeSchema, ...pipelineSchema, ...commonSchema };
  }

  /** @internal */
  override get progress(): Progress | undefined {
    return super.progress ?? this.#painters.all.progress;
  }

  /** @internal */
  override get showing(): LayerElement['showing'] {
    return this.#painters.front.picture ? (this.#painters.front.rough ? 'preview' : 'picture') : 'nothing';
  }

  /** @internal */
  override get colorGuide(): Guide {
    const { picture } = this.#painters.front;
    const reduction = picture?.reduction;
    return {
      scale: picture && this.#scale.value,
      reduction,
      label: [
        reduction ? this.labels.reduction(reduction) : [],
        this.planned?.steps.map(nameOfStep).filter(calculatesCells) ?? [],
      ]
        .flat()
        .join(', '),
    };
  }

  /** @internal */
  override get aggregate(): LayerElement['aggregate'] {
    const { input, all, selected = all } = this.planned ?? {};
    return selected && { input, steps: selected.exact as unknown[] };
  }

  /** @internal */
  override get swatch(): string | undefined {
    const cmap = this.planned?.steps.find((step) => step.op === 'shade')?.cmap;
    return cmap && cssColor('single' in cmap ? cmap.single : cmap.ramp[Math.floor(cmap.ramp.length / 2)]);
  }

  /** @internal */
  describe(): string {
    const { steps, reduction } = this.planned ?? {};
    const rows = this.table && !this.table.source ? ` of ${this.table.length.toLocaleString('en')} rows` : '';
    const colored = reduction
      ? `, coloured by ${reduction.type === 'by' ? this.labels.title(reduction.column) : this.labels.reduction(reduction)}`
      : '';
    return steps ? `${this.table ? steps[0].op : 'image'}${rows}${colored}` : '';
  }

  /** @internal */
  override async inspect(x: number, y: number, snap: number): Promise<Hit | undefined> {
    const { view, pixelRatio } = this.renderContext;
    const found = await this.#painters.inspect(x, y, ({ frame }) => {
      // A sampling interval makes the picture's pixels larger than the screen's.
      const density = view ? Math.min(frame.width / view.width, frame.height / view.height, 1) : 1;
      return { snap: snap * pixelRatio * density, selector: this.settings?.selector };
    });
    return found && { ...found, layer: this };
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    return hitLines(hit, this.#painters.front.picture?.reduction, this.settings?.fields, this.labels);
  }

  /** @internal */
  override async polygonAt(x: number, y: number): Promise<RowHit | undefined> {
    const { planned, renderContext } = this;
    const [step] = planned?.steps ?? [];
    if (!planned?.glyph || step?.op !== 'polygons' || !renderContext.view) return undefined;
    const { table } = planned.glyph;
    const shown = await (await sharedEngine()).select(table, planned.own);
    const index = (await import('./polygon-at.js')).polygonRowAt(
      table,
      step,
      [x, y],
      renderContext.view,
      shown,
    );
    return index === undefined ? index : { layer: this, index, row: table.row(index) };
  }

  /** @internal */
  override selectRegion(region: Region): CheckedSelection | undefined {
    const [glyph, steps, { view }] = [this.#selects, this.planned?.steps, this.renderContext];
    return glyph && steps && view && selectionOfRegion(region, steps[0], glyph, view);
  }

  /** @internal */
  override selectHit({ index }: Hit): CheckedSelection | undefined {
    const { glyph, steps } = this.planned ?? {};
    return glyph && steps && index >= 0
      ? selectionOfRow(index, steps[0], glyph.table, this.settings?.key)
      : undefined;
  }

  /** @internal */
  override async prepareFor(selections: CheckedSelection[]): Promise<void> {
    const { planned, table, renderContext } = this;
    if (!planned?.glyph || !table || !renderContext.view) return;
    await this.#index.done;
    if (planned.input !== this.planned?.input) return;
    const [first] = planned.drawn.steps.filter(({ op }) => op !== 'filter');
    const steps = [...asSteps([...planned.own, ...selections]), first] as Step[];
    await (
      await sharedEngine()
    ).run(planned.input as never, steps, { ...renderContext.view, width: 8, height: 8 });
  }

  /** @internal */
  protected override get failure(): PixelfoldError | undefined {
    return this.#staging.answer.error ?? this.#painters.error;
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return (
      this.#staging.answer.pending ?? this.#painters.painting ?? this.#extremes.pending ?? this.#scale.pending
    );
  }

  /**
   * What the attributes leave open.
   * @internal
   */
  protected defaults(): { spread: 'auto' | 'none'; first?: object; shade?: object; fixed?: object } {
    return { spread: 'none' };
  }

  /**
   * What decides which of its rows are selected.
   * @internal
   */
  protected linkedTo(table: Table): CheckedSelection[] {
    return this.link?.selectionsFor(this, table) ?? [];
  }

  /** @internal */
  protected override plan(input: unknown): void {
    super.plan(input);
    const settings = (this.settings = this.checked(pipelineSchema));
    if (input === undefined) return (this.#staging.answer.clear(), this.clear());
    const { pixelRatio, dark } = this.renderContext;
    const defaults = this.defaults();
    const stepsAt = (scale: number): unknown[] =>
      (currentValue(this.steps) as unknown[]) ??
      layerSteps(this, {
        ...defaults,
        op: this.op,
        spread: settings.spread ?? defaults.spread,
        input,
        pixelRatio: scale * pixelRatio,
        dark,
      });

    const drawn = this.#staging.drawn(input, [...asSteps(this.filters), ...stepsAt(1)]);
    if (!drawn) return this.draw((this.planned = undefined));
    const parts = outline(drawn.input, drawn.steps);
    const { filters, rest: steps } = splitSteps(drawn.steps);
    const [first] = steps;
    const shape = parts[0]?.table ? (parts[0] as Glyph) : undefined;
    // Markers, taps and searches go by the input's own rows, which other steps' tables and data sources lack.
    const glyph = drawn.input === input && !isSource(input) ? shape : undefined;
    const table = (this.table = glyph?.table ?? (shape && this.table));
    const named = [
      settings.selector?.column,
      settings.key,
      ...(settings.fields ?? []).map(({ column }) => column),
    ];
    for (const { table } of this.loader.loading ? [] : parts)
      for (const name of named) if (name !== undefined) table?.column(name, this.localName);

    const reduction = shape && 'agg' in first ? (first.agg as Reduction | undefined) : undefined;
    const categories =
      shape && reduction?.type === 'by' && this.colors.name !== undefined
        ? groupRows(shape.table, reduction, first.op).labels
        : undefined;
    const isOfInput = (name: string): boolean => table !== undefined && hasColumn(table, name);
    const own = [
      ...this.filters,
      ...(reduction?.type === 'by' && isOfInput(reduction.column) ? this.legendFilter(reduction) : []),
    ];
    const linked = table ? this.linkedTo(table) : [];
    const scale = { shared: this.colors, categories, reduction, labels: this.labels };
    const pipeline = (selections: CheckedSelection[], old?: Scene['steps']): Scene['steps'] =>
      pipelineOf(selections, (each) => withScale(stepsAt(each), scale), old);
    const greys = linked.length > 0 && this.link?.settings.unselected !== 'hide';
    const all = pipeline(greys ? own : [...own, ...linked], this.planned?.all);
    const selected = greys ? pipeline([...own, ...linked], this.planned?.selected) : undefined;
    // The filters among a user's own steps count as the layer's.
    const given = glyph ? filters.slice(this.filters.length) : [];
    this.planned = { input, drawn, steps, glyph, reduction, own: [...own, ...given], linked, all, selected };
    this.contents = parts.map(({ dimensions }) => dimensions);
    const columns = shape && drawn.selects ? axisColumnsOf(first, shape.table) : {};
    const selects =
      glyph ??
      (Object.keys(columns).length > 0 && Object.values(columns).every(isOfInput) ? shape : undefined);
    this.axisColumns = selects ? columns : {};
    this.tools = glyph ? ['pan', 'box', 'lasso', 'tap'] : selects ? ['pan', 'box', 'lasso'] : [];
    this.#selects = selects;
    this.#categories = categories;
  }

  /** @internal */
  protected override clear(): void {
    this.planned = this.#selects = undefined;
    this.#index.clear();
    super.clear();
  }

  /** @internal */
  protected draw(view: FullView | undefined): void {
    this.#painters.paint(this.planned ?? {}, view, this.renderContext.moving);
    this.#refresh();
  }

  #painted(painter: Painter, picture?: Picture): void {
    this.#refresh();
    this.report();
    if (!picture) return;
    const exact = !painter.rough && !this.loader.loading;
    if (painter === this.#painters.front)
      send(this, 'pf-render', { xRange: picture.frame.xRange, yRange: picture.frame.yRange, exact });
    const { planned, renderContext } = this;
    if (exact && planned && renderContext.view)
      this.#index.build(planned.drawn, renderContext.view, this.loader.signal);
  }

  /** Asks about the colours of a picture that has settled. */
  #refresh(): void {
    const front = this.#painters.front;
    const { picture } = front;
    if (!picture) return (this.#scale.clear(), this.#extremes.clear());
    const { moving, colorbar } = this.renderContext;
    if (moving || front.rough || (front.isBehind && !this.loader.isLive)) return;
    const withRamp = colorbar && this.common?.guide === true;
    this.#scale.ask(`${idOf(picture)} ${withRamp}`, () => picture.colorScale(withRamp));
    const { colors } = this;
    if (colors.name === undefined) return;
    this.#extremes.ask(`${idOf(picture)} ${colors.name}`, async () =>
      colors.contribute(this, { range: await picture.valueRange(), categories: this.#categories }),
    );
  }
}

export type LayerOptions<O extends SourceOp> = LiveOptions<
  Partial<StepOptions<O>> & StepOptions<'shade'> & Given<typeof pipelineSchema>
>;

/** The base class of a step's layer, with a property for each of the step's options. */
export function layerFor<O extends SourceOp>(
  op: O,
): (new () => PipelineLayer & LayerOptions<O>) & Pick<typeof PipelineLayer, 'styles' | 'properties'> {
  return class extends PipelineLayer {
    static override properties = propertiesOf(schemas[op]);
    protected override readonly op = op;
  } as never;
}
