import type { Table as ArrowTable } from 'apache-arrow';
import { LitElement } from 'lit';
import type { Engine } from '../../engine/engine.js';
import { aboutOf } from '../../core/about.js';
import { PixelfoldError, quote, wrapError } from '../../core/errors.js';
import { loadPart } from '../../core/on-demand.js';
import { integer, type Bound } from '../../core/options/types.js';
import { checkOptions, OptionPath, type Checked, type Given } from '../../core/options/schema.js';
import type { Selection, SelectMode } from '../../core/selection.js';
import { mapValues } from '../../core/util.js';
import { checkView, type FullView, type View } from '../../core/view.js';
import { columnChanges, columnsAround } from '../data/column.js';
import { linkAround } from '../data/data-controller.js';
import type { Labels } from '../data/labels.js';
import { LabelsController } from '../data/labels-controller.js';
import { sharedEngine } from '../data/engine.js';
import { send, type Hit, type Neighbor, type Ranges, type RowHit } from '../events.js';
import {
  AXES,
  isLayer,
  type Axis,
  type AxisContent,
  type Layer,
  type Link,
  type PlotAxis,
  type SelectionGroup,
  type Tool,
} from '../contracts.js';
import { selectedRowsOf, SharedSelection } from '../link/shared-selection.js';
import { assignOption, SignalWatcher, type LiveOptions } from '../shared/live-options.js';
import { Latest } from '../shared/latest.js';
import { located } from '../shared/located.js';
import { optionsFrom, propertiesOf } from '../shared/properties.js';
import { definitionsUnder } from '../registry.js';
import { exported, UrlState, type ExportFormat, type ExportOptions } from '../save/index.js';
import { Visibility } from '../shared/visibility.js';
import { FrameSize } from './frame-size.js';
import { hitsAt, Interaction, SNAP } from './interaction.js';
import { LinkedAxes } from './linked-axes.js';
import { plotSchema, viewOptions } from './plot-options.js';
import { plotStyles } from './plot-styles.js';
import { isOnRight, yOfLayer } from './right-axis.js';
import { Scales } from './scales.js';
import { PlotTemplate } from './template.js';
import { placeTooltip } from './tooltip.js';
import type { Framing } from './viewport.js';
import { supportMarkup } from '../shared/markup.js';

type Wrapping = typeof import('./wrapping.js');
type DataPoint = Record<Axis, Exclude<Bound, string>>;

const DEFAULTS = checkOptions(plotSchema, {}, new OptionPath('invalid-option', 'pf-plot'));

/** `<pf-plot>`: axes, zoom, hover and selection around the layers that are its children. */
export class PlotElement extends LitElement {
  static {
    supportMarkup(this);
  }

  static override styles = plotStyles;
  static override properties = {
    ...propertiesOf({ ...viewOptions, ...plotSchema }),
    heading: { attribute: 'title' },
    urlState: { attribute: 'url-state' },
  };

  /** Keeps the zoom in the page's address, under this key or else `view`. */
  declare urlState?: string;

  /** The pixel ratio while it is being saved. @internal */
  exportRatio?: number;
  /** @internal */
  link?: Link;
  /** @internal */
  layers: Layer[] = [];
  /** @internal */
  settings: Checked<typeof plotSchema> = DEFAULTS;

  readonly #size = new FrameSize(this);
  readonly #visibility = new Visibility(this);
  readonly #labels = new LabelsController(this);
  readonly #scales = new Scales(() => this.requestUpdate());
  readonly #viewport = this.#scales.viewport;
  readonly #linked = new LinkedAxes(this);
  readonly #interaction = new Interaction(this, this.#viewport, this.#size);
  readonly #template = new PlotTemplate(this, this.#size, this.#interaction);
  readonly #ownSelection = new SharedSelection(this);
  readonly #address = new UrlState(this);
  readonly #wrapping = new Latest<Wrapping>(() => this.requestUpdate());
  #defining?: Promise<void>;
  #error?: PixelfoldError;
  #givenRanges: Partial<Record<Axis, string>> = {};

  constructor() {
    super();
    this.#ownSelection.plots.add(this);
    new SignalWatcher(this, () => columnChanges.value);
    this.addEventListener('pf-render', () => this.isLive && this.#interaction.hover.refresh());
  }

  /** The current ranges and scales, and the size in device pixels. Undefined until there is something to show. */
  get view(): FullView | undefined {
    return this.#viewport.view;
  }

  /** The engine that all plots on the page share. */
  get engine(): Promise<Engine> {
    return sharedEngine();
  }

  /** Resolves when the current state is fully drawn, even off screen, and rejects with the error that prevents that. */
  get rendered(): Promise<void> {
    return this.#settle();
  }

  /** As JSON, or null if all rows count. In a link, it is the link's. */
  get selection(): Selection | null {
    return this.selectionGroup.selection;
  }

  set selection(given: Selection | null) {
    // A framework may set it before the plot is in the page, and so before it has found its link.
    (linkAround(this) ?? this.#ownSelection).selection = given;
  }

  /** The selected rows of a layer, by default of the one that gestures select in. */
  async selectedRows(of?: HTMLElement): Promise<ArrowTable> {
    await this.#settle();
    const layer = of && isLayer(of) ? of : this.selectable;
    if (!layer) throw new PixelfoldError('invalid-input', 'selectedRows: no layer has rows to select.');
    return selectedRowsOf(this.selectionGroup, layer, layer.filters);
  }

  /** Moves the view as a gesture would. `reset` undoes it. */
  zoomTo(ranges: Pick<View, 'xRange' | 'yRange'>): void {
    const { xScale, yScale } = optionsFrom(this, viewOptions);
    const { xRange, yRange } = checkView({ xScale, yScale, ...this.zoomed, ...ranges, width: 1, height: 1 });
    this.setZoom({ xRange, yRange });
  }

  reset(): void {
    this.#viewport.forgetRanges();
    this.#scales.right.viewport.forgetRanges();
    this.setZoom({});
  }

  /** What hover shows at a point in data units, or null where there is nothing. */
  async inspect(point: DataPoint): Promise<Hit | null> {
    const [x, y] = await this.#whenDrawn('inspect', point);
    const [hit] = await hitsAt(this.layers, x, y, SNAP, 1);
    if (!hit) return null;
    const { labels } = hit.layer as Layer;
    return { ...hit, text: mapValues(hit.row, (_, name) => labels.field(hit.row, name)) };
  }

  /** The rows of the points layers that are nearest to a point on screen, the nearest first. */
  async nearest(point: DataPoint, count = 1): Promise<Neighbor[]> {
    integer(1, 100_000).check(count, new OptionPath('invalid-option', 'nearest', 'the count'));
    const [x, y] = await this.#whenDrawn('nearest', point);
    const found = await Promise.all(
      this.#shown.map((layer) => layer.nearest?.(x, yOfLayer(this, layer, y), count) ?? []),
    );
    return found
      .flat()
      .sort((a, b) => a.distance - b.distance)
      .slice(0, count);
  }

  /** The topmost polygon that holds a point, however small it is on screen, or null. */
  async polygonAt(point: DataPoint): Promise<RowHit | null> {
    const [x, y] = await this.#whenDrawn('polygonAt', point);
    const found = this.#shown.map((layer) => layer.polygonAt?.(x, yOfLayer(this, layer, y)));
    return (await Promise.all(found)).findLast(Boolean) ?? null;
  }

  /** The plot as `png` or `svg`, its aggregate as `arrow`, or the plot with its data as `html` or `pixelfold`. */
  export(format: ExportFormat, options?: ExportOptions): Promise<File> {
    return exported(this, format, options);
  }

  /** @internal */
  get labels(): Labels {
    return this.#labels.labels;
  }

  /** @internal */
  get zoomed(): Partial<Ranges> {
    return this.#viewport.zoomed;
  }

  /** Set while x is a longitude, once the code for that has come. @internal */
  get wrapping(): Wrapping | undefined {
    return this.#wrapping.value;
  }

  /** @internal */
  get selectionGroup(): SelectionGroup {
    return this.link ?? this.#ownSelection;
  }

  /** @internal */
  get selectable(): Layer | undefined {
    return this.#shown.findLast(({ tools, common }) => tools.length > 0 && common?.selectable);
  }

  /** @internal */
  get currentTool(): Tool {
    const { selectable } = this;
    if (!selectable) return 'pan';
    return this.settings.tool ?? (this.link ? selectable.tools[0] : 'pan');
  }

  /** @internal */
  get currentMode(): SelectMode {
    return this.settings.selectMode;
  }

  /** @internal */
  get movingAxes(): string {
    return this.settings.zoom ?? this.layers.find(({ prefers }) => prefers.zoom)?.prefers.zoom ?? 'xy';
  }

  /** @internal */
  get isLive(): boolean {
    return this.layers.some(({ dataLoader }) => dataLoader.isLive);
  }

  /** @internal */
  get isMoving(): boolean {
    return this.#interaction.gesture !== undefined;
  }

  /** @internal */
  contentsOf(axis: PlotAxis): AxisContent[] {
    return this.#scales.contentsOf(axis);
  }

  /** @internal */
  viewOf(layer: Layer | undefined): FullView | undefined {
    return layer && isOnRight(layer) ? this.#scales.right.view : this.view;
  }

  /** @internal */
  lengthOf(axis: Axis): number {
    return axis === 'x' ? this.#size.width : this.#size.height;
  }

  /** @internal */
  choose(choice: object): void {
    for (const [name, value] of Object.entries(choice)) assignOption(this, name, value);
  }

  /** @internal */
  setZoom(zoomed: Partial<Ranges>): void {
    this.#linked.share(zoomed, this.zoomed);
    this.followZoom(zoomed);
  }

  /** @internal */
  followZoom(zoomed: Partial<Ranges>): void {
    this.#viewport.zoomed = { ...zoomed };
    this.#chooseView();
    this.requestUpdate();
    const { view } = this;
    if (view) send(this, 'pf-range', { xRange: [...view.xRange], yRange: [...view.yRange] });
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.link = linkAround(this);
    this.link?.plots.add(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.link?.plots.delete(this);
    this.#interaction.hover.moveTo(undefined);
    this.#interaction.endGesture();
  }

  protected override firstUpdated(): void {
    const frame = this.renderRoot.querySelector('.frame') as HTMLElement;
    this.#size.watch(frame);
    this.#interaction.listen(frame);
  }

  protected override willUpdate(): void {
    this.#findLayers();
    this.#chooseView();
    const { pixelRatio, dark, width, height } = this.#size;
    const context = {
      pixelRatio,
      dark,
      moving: [...(this.link?.plots ?? [this])].some((plot) => plot.isMoving),
      active: this.#visibility.active,
      colorbar: this.settings.colorbar,
      refit: this.settings.refit,
      zone: this.labels.zone,
    };
    this.#scales.hasPalette = this.settings.palette;
    for (const layer of this.layers) {
      const view = width > 0 && height > 0 ? this.viewOf(layer) : undefined;
      layer.draw({ ...context, ...this.#scales.contextFor(layer, view) });
    }
    const isBehind = this.layers.some((layer) => layer.pending && !layer.dataLoader.isLive);
    this.#interaction.hover.setPaused(this.isMoving || isBehind || this.#interaction.selector.isDragging);
    const { hits } = this.#interaction.hover;
    for (const layer of this.layers) layer.highlight?.(hits.find((hit) => hit.layer === layer));
  }

  protected override render(): unknown {
    return this.#template.render(this.#errors());
  }

  protected override updated(): void {
    placeTooltip(this.renderRoot);
    this.dispatchEvent(new Event('pf-internal-change'));
  }

  get #shown(): Layer[] {
    return this.layers.filter((layer) => !layer.hidden);
  }

  #findLayers(): void {
    this.#defining ??= definitionsUnder(this)
      ?.catch((error: PixelfoldError) => send(this, 'pf-error', { error }))
      .then(() => {
        this.#defining = undefined;
        this.requestUpdate();
      });
    const layers = [...this.children].filter(isLayer);
    for (const old of this.layers)
      if (old.parentPlot === this && !layers.includes(old)) old.parentPlot = undefined;
    for (const layer of layers) layer.parentPlot = this;
    this.layers = layers;
    this.#scales.setLayers(layers);
  }

  #chooseView(): void {
    const before = this.#error;
    this.#error = undefined;
    try {
      const path = new OptionPath('invalid-option', this.localName);
      this.settings = checkOptions(plotSchema, optionsFrom(this, plotSchema), path);
      this.#size.fixRatio(this.exportRatio ?? this.settings.pixelRatio);
      const input = this.layers.find(({ table, dataLoader }) => table ?? aboutOf(dataLoader.value))
        ?.dataLoader.value;
      this.#labels.update(input, this.settings.timeZone ?? this.link?.settings.timeZone);
      if (this.#labels.error) throw this.#labels.error;
      const given = optionsFrom(this, viewOptions);
      if (given.wrap) this.#wrapping.request('loaded', () => loadPart(() => import('./wrapping.js')));
      else this.#wrapping.clear();
      for (const axis of AXES)
        given[`${axis}Scale`] ??= this.contentsOf(axis).find(({ scale }) => scale)?.scale;
      this.#updateZoom(given);
      this.#viewport.choose(this.#framing(given, 'y'));
      const { right } = this.#scales;
      if (this.layers.some(isOnRight))
        right.choose(this.#viewport, this.#framing(given, 'y2'), this.settings);
      else right.clear();
    } catch (fault) {
      this.#viewport.clear();
      this.#scales.right.clear();
      const error = located(this, wrapError(fault, 'invalid-view', this.localName));
      this.#error = error;
      if (error.message !== before?.message) send(this, 'pf-error', { error });
    }
  }

  /** A new range ends the zoom on its axis, and an axis that has just been linked takes up the others' zoom. */
  #updateZoom(given: Record<string, unknown>): void {
    const viewport = this.#viewport;
    for (const axis of AXES) {
      const range = JSON.stringify(given[`${axis}Range`] ?? null);
      if (this.hasUpdated && range !== this.#givenRanges[axis]) delete viewport.zoomed[`${axis}Range`];
      this.#givenRanges[axis] = range;
    }
    viewport.zoomed = { ...this.#linked.catchUp(), ...viewport.zoomed };
  }

  #framing(given: Record<string, unknown>, side: 'y' | 'y2'): Framing {
    const [width, height] = [this.#size.width, this.#size.height].map((side) =>
      Math.max(1, Math.round(side * this.#size.pixelRatio)),
    );
    const x = this.contentsOf('x');
    // With all layers on the right, the left axis is not drawn, but the view still needs a range for it.
    const y = this.contentsOf(this.contentsOf(side).length > 0 ? side : 'y2');
    const across = [...x, ...this.#linked.linkedContents('x')];
    const isLeft = side === 'y';
    const isLinear = AXES.every((axis) => (given[`${axis}Scale`] ?? 'linear') === 'linear');
    const preferred = this.layers.find(({ prefers }) => prefers.aspect)?.prefers.aspect;
    const declared = ([first]: AxisContent[]): Ranges['xRange'] | undefined =>
      first?.key ? undefined : this.labels.info(first?.label).range;
    const isArriving = ({ dataLoader, showing, table }: Layer): boolean =>
      Boolean(dataLoader.loading || (table && showing === 'nothing'));
    return {
      given: { ...given, width, height },
      contents: {
        x: this.wrapping?.aligned(across, this) ?? across,
        y: isLeft ? [...y, ...this.#linked.linkedContents('y')] : y,
      },
      declared: { x: declared(x), y: declared(y) },
      aspect: this.settings.aspect ?? (isLinear ? preferred : undefined),
      padding: this.settings.padding,
      lengths: {
        x: this.#linked.shortestLength('x'),
        y: this.#linked.shortestLength('y'),
      },
      follow: this.settings.follow,
      isSettled: !this.layers.some(isArriving),
    };
  }

  #errors(): PixelfoldError[] {
    const sources = [
      this.link,
      ...columnsAround(this),
      ...this.layers,
      this.#wrapping,
      ...this.#template.loads,
    ];
    const errors = [this.#error, ...sources.map((source) => source?.error)].filter(
      (error) => error !== undefined,
    );
    return errors.filter((error, i) => errors.findIndex(({ message }) => message === error.message) === i);
  }

  async #whenDrawn(method: string, point: DataPoint): Promise<number[]> {
    const [x, y] = [point?.x, point?.y].map((value) => Number(value ?? NaN));
    if (Number.isNaN(x + y))
      throw new PixelfoldError(
        'invalid-option',
        `${method}: expected { x, y } as numbers or Dates, not ${quote(point)}.`,
      );
    await this.#settle();
    return [x, y];
  }

  async #settle(): Promise<void> {
    await this.#visibility.settle(
      () => {
        // Measuring lays the page out, which is wasted on pictures that are about to change.
        if (!this.layers.some(({ pending, showing }) => pending && showing !== 'nothing'))
          this.#size.measure();
        const { gesture, tapping } = this.#interaction;
        return [
          gesture?.ended,
          tapping,
          this.#defining,
          this.#address.pending,
          this.#labels.pending,
          this.#wrapping.pending,
          this.#template.pending,
          this.#viewport.pending,
          this.#scales.right.viewport.pending,
          ...this.layers.map((layer) => layer.pending),
        ];
      },
      () => this.isLive && !this.layers.some(({ dataLoader }) => dataLoader.loading),
    );
    const [error] = this.#errors();
    if (error) throw error;
  }
}

export interface PlotElement extends LiveOptions<Given<typeof viewOptions & typeof plotSchema>> {}
