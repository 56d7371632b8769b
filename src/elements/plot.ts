import { html, LitElement, nothing, type PropertyValues } from 'lit';
import { completeView } from '../aggregate/glyph.js';
import type { Engine } from '../engine/engine.js';
import { PixelfoldError, quote, wrapError } from '../errors.js';
import { choice, text, type Bound } from '../pipeline/kinds.js';
import { Place } from '../pipeline/options.js';
import { checkView, rangeFault, TRANSFORMS, viewSchema, type FullView, type View } from '../pipeline/view.js';
import { ColorGuides } from './color-guides.js';
import { send, type Hit, type Ranges } from './events.js';
import { FrameSize } from './frame-size.js';
import { listenForGestures } from './gestures.js';
import { labelWidth, xAxis, yAxis } from './guides.js';
import { Hover } from './hover.js';
import { toggle } from './layer-options.js';
import { LayerElement } from './layer.js';
import { plotStyles } from './plot-styles.js';
import { optionsFrom, propertiesOf } from './properties.js';
import { sharedEngine } from './shared.js';
import { status } from './status.js';
import { axisTicks, type Ticks } from './ticks.js';
import { placeTooltip, tooltip } from './tooltip.js';

const { xRange, yRange, xScale, yScale } = viewSchema;
const zoomAxes = choice('xy', 'x', 'y', 'none');
const viewOptions = { xRange, yRange, xScale, yScale };

/** `<pf-plot>`: axes, zoom and hover around the layers that are its children. */
export class PlotElement extends LitElement {
  static override styles = plotStyles;
  static override properties = propertiesOf({
    ...viewOptions,
    xLabel: text,
    yLabel: text,
    colorbar: toggle,
    zoom: zoomAxes,
    legend: toggle,
  });

  /** The range to start from and to reset to. By default, that of the data. */
  declare xRange?: View['xRange'];
  declare yRange?: View['yRange'];
  declare xScale?: View['xScale'];
  declare yScale?: View['yScale'];
  /** By default, the column's name. */
  declare xLabel?: string;
  declare yLabel?: string;
  /** Which axes gestures move. By default, both. */
  declare zoom?: 'xy' | 'x' | 'y' | 'none';
  declare colorbar?: boolean;
  /** Categories get a legend unless this is false. */
  declare legend?: boolean;

  readonly #size = new FrameSize(this);
  readonly #guides = new ColorGuides(this);
  readonly #hover = new Hover(this, (x, y) => this.#hoverAt(x, y));
  #layers: LayerElement[] = [];
  #zoomed: Partial<Ranges> = {};
  #view?: FullView;
  #viewError?: PixelfoldError;
  /** Set while a gesture is under way. */
  #gesture?: { ended: Promise<void>; end: () => void };
  #yAxisWidth = 0;

  /** The current ranges and scales, and the size in device pixels. Undefined until there is something to show. */
  get view(): FullView | undefined {
    return this.#view;
  }

  /** The engine that all plots on the page share. */
  get engine(): Promise<Engine> {
    return sharedEngine();
  }

  /** Resolves when the current state is fully drawn, and rejects with the error that prevents that. */
  get rendered(): Promise<void> {
    return this.#settle();
  }

  /** Moves the view as a gesture would. `reset` undoes it. */
  zoomTo(ranges: Pick<View, 'xRange' | 'yRange'>): void {
    const checked = checkView({
      ...optionsFrom(this, viewOptions),
      ...this.#zoomed,
      ...ranges,
      width: 1,
      height: 1,
    });
    this.#setZoomed({ xRange: checked.xRange, yRange: checked.yRange });
  }

  reset(): void {
    this.#setZoomed({});
  }

  /** What hover shows at a point in data units, or null where there is nothing. */
  async inspect(point: { x: Exclude<Bound, string>; y: Exclude<Bound, string> }): Promise<Hit | null> {
    const [x, y] = [point?.x, point?.y].map((value) => Number(value ?? NaN));
    if (Number.isNaN(x + y)) {
      throw new PixelfoldError(
        'invalid-option',
        `inspect: expected { x, y } as numbers or Dates, not ${quote(point)}.`,
      );
    }
    await this.#settle();
    return (await find(this.#layers, x, y)) ?? null;
  }

  /** @internal */
  layerChanged(): void {
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#hover.clear();
  }

  protected override firstUpdated(): void {
    const frame = this.renderRoot.querySelector('.frame') as HTMLElement;
    this.#size.watch(frame);
    this.#hover.listen(frame);
    listenForGestures(frame, {
      view: () => this.#view,
      moves: (axis) => (this.zoom ?? 'xy').includes(axis),
      move: (ranges) => {
        let end = (): void => {};
        this.#gesture ??= { ended: new Promise((resolve) => (end = resolve)), end };
        this.#setZoomed({ ...this.#zoomed, ...ranges });
      },
      end: () => {
        this.#gesture?.end();
        this.#gesture = undefined;
        this.requestUpdate();
      },
      reset: () => this.reset(),
    });
  }

  protected override willUpdate(changed: PropertyValues): void {
    for (const axis of ['x', 'y'] as const) {
      const zoomed = this.#zoomed[`${axis}Range`];
      const scale = this[`${axis}Scale`] ?? 'linear';
      const isUnshowable = zoomed && Object.hasOwn(TRANSFORMS, scale) && rangeFault(zoomed, scale);
      if (isUnshowable || (changed.has(`${axis}Range`) && this.hasUpdated))
        delete this.#zoomed[`${axis}Range`];
    }
    this.#findLayers();
    this.#chooseView();
    const { pixelRatio, dark, width, height } = this.#size;
    const view = width > 0 && height > 0 ? this.#view : undefined;
    for (const layer of this.#layers) layer.place({ view, pixelRatio, dark, moving: this.#moving });
    this.#hover.setPaused(this.#moving || this.#layers.some((layer) => layer.pending));
    if (!this.#moving) this.#guides.refresh(this.#guided, this.colorbar === true);
  }

  protected override render(): unknown {
    const x = this.#axis('x', this.#size.width);
    const y = this.#axis('y', this.#size.height);
    // The frame must not move under a gesture.
    if (!this.#moving) this.#yAxisWidth = labelWidth(y.ticks.map(({ label }) => label));
    const { hit } = this.#hover;
    return html`<div class="plot">
      <div class="label y-label" part="label">${y.label}</div>
      ${yAxis(y.ticks, this.#yAxisWidth)}
      <div class="frame" part="frame"><slot @slotchange=${this.layerChanged}></slot></div>
      <div class="overlay">
        ${status(
          this.#errors(),
          this.#layers.find((layer) => layer.progress)?.progress,
          this.#layers.some((layer) => layer.picture),
        )}
        ${this.#layers.some((layer) => layer.rough) ? html`<span class="preview" part="preview">Preview</span>` : nothing}
        ${hit && this.#view ? tooltip(hit, this.#view) : nothing}
        ${this.#zoomed.xRange || this.#zoomed.yRange ? html`<button class="reset" part="reset" @click=${this.reset}>Reset view</button>` : nothing}
      </div>
      <div class="colorbars">
        ${this.colorbar === true ? this.#guides.colorbars(this.#guided, this.#size.height) : nothing}
      </div>
      ${xAxis(x.ticks)}
      <div class="label x-label" part="label">${x.label}</div>
      <div class="legends">${this.legend === false ? nothing : this.#guides.legends(this.#guided)}</div>
    </div>`;
  }

  protected override updated(): void {
    placeTooltip(this.renderRoot);
  }

  get #moving(): boolean {
    return this.#gesture !== undefined;
  }

  get #guided(): LayerElement[] {
    return this.#layers.filter((layer) => layer.settings?.guide !== false);
  }

  #findLayers(): void {
    const layers = [...this.children].filter((child) => child instanceof LayerElement);
    for (const old of this.#layers) if (old.host === this && !layers.includes(old)) old.host = undefined;
    for (const layer of layers) layer.host = this;
    this.#layers = layers;
  }

  #chooseView(): void {
    const dimensions = this.#layers.flatMap((layer) => layer.dimensions);
    const [width, height] = [this.#size.width, this.#size.height].map((side) =>
      Math.max(1, Math.round(side * this.#size.pixelRatio)),
    );
    const before = this.#viewError;
    this.#view = this.#viewError = undefined;
    try {
      zoomAxes.check(this.zoom ?? 'xy', new Place('invalid-option', this.localName, 'zoom'));
      const view = checkView({
        ...optionsFrom(this, viewOptions),
        ...optionsFrom(this.#zoomed, viewOptions),
        width,
        height,
      });
      if (dimensions.length > 0 || (view.xRange && view.yRange)) this.#view = completeView(view, dimensions);
    } catch (fault) {
      const error = (this.#viewError = wrapError(fault, 'invalid-view', this.localName));
      if (error.message !== before?.message) send(this, 'pf-error', { error });
    }
  }

  #setZoomed(zoom: Partial<Ranges>): void {
    this.#zoomed = zoom;
    this.#chooseView();
    this.requestUpdate();
    if (this.#view)
      send(this, 'pf-range', { xRange: [...this.#view.xRange], yRange: [...this.#view.yRange] });
  }

  #axis(axis: 'x' | 'y', length: number): Ticks & { label: string } {
    const dimensions = this.#layers.flatMap((layer) => layer.dimensions).map((each) => each[axis]);
    const time = dimensions.some((dimension) => dimension.time);
    const view = this.#view;
    const { ticks, context }: Ticks = view
      ? axisTicks(view[`${axis}Range`], view[`${axis}Scale`], time, length, axis === 'x')
      : { ticks: [] };
    const name = this[`${axis}Label`] ?? dimensions.find(({ label }) => label)?.label;
    return { ticks, label: [name, context].filter(Boolean).join(' · ') };
  }

  #errors(): PixelfoldError[] {
    const errors = [this.#viewError, ...this.#layers.map((layer) => layer.error)].filter(
      (error) => error !== undefined,
    );
    return errors.filter((error, i) => errors.findIndex(({ message }) => message === error.message) === i);
  }

  async #hoverAt(x: number, y: number): Promise<Hit | undefined> {
    try {
      return await find(
        this.#layers.filter((layer) => layer.settings?.hover),
        x,
        y,
      );
    } catch (error) {
      send(this, 'pf-error', { error: wrapError(error, 'gpu-failed', 'Hover failed') });
      return undefined;
    }
  }

  async #settle(): Promise<void> {
    // Children that were just added have not been announced yet.
    this.requestUpdate();
    for (let waits: unknown[] = [true]; waits.length > 0;) {
      await Promise.all([this.updateComplete, ...waits]);
      this.#size.measure();
      waits = [
        this.isUpdatePending,
        this.#gesture?.ended,
        this.#guides.pending,
        ...this.#layers.map((layer) => layer.pending),
      ].filter(Boolean);
    }
    const [error] = this.#errors();
    if (error) throw error;
  }
}

/** The topmost layer with something at a point answers. */
async function find(layers: LayerElement[], x: number, y: number): Promise<Hit | undefined> {
  for (const layer of layers.toReversed()) {
    const hit = await layer.inspect(x, y);
    if (hit) return hit;
  }
  return undefined;
}
