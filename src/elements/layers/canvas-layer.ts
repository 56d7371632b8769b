import { css } from 'lit';
import type { Row } from '../../core/table/table.js';
import { clamp, idOf } from '../../core/util.js';
import { wrapError, type PixelfoldError } from '../../core/errors.js';
import { checkInput } from '../../core/input.js';
import type { Schema } from '../../core/options/schema.js';
import { asSteps, type CheckedSelection } from '../../core/selection.js';
import { pixelOf, toFraction, type FullView } from '../../core/view.js';
import { columnsAround } from '../data/column.js';
import { send, type Hit } from '../events.js';
import { Latest } from '../shared/latest.js';
import { commonSchema } from './layer-options.js';
import { selectionOfColumns } from './pixels/glyph-selection.js';
import { rowLines } from './hit-lines.js';
import { AXES, LayerElement, type Axis, type AxisContent, type Region, type TooltipLine } from './layer.js';
import { contentOf, type LayerAxis } from './layer-axis.js';

/** A canvas misplaces what lies further out than this. */
const FAR = 1e6;

export interface Work<Result, Options> {
  options: Options;
  input: unknown;
  /** The steps that keep the rows which this result is for. */
  filters: unknown[];
  /** Both are absent for the first result, which is of all rows and settles the axes. */
  view?: FullView;
  whole?: Result;
}

/** All lengths are in CSS pixels. */
export interface LayerFrame<Options> {
  options: Options;
  width: number;
  height: number;
  /** From data units to the canvas, whose origin is at the top left. */
  x(value: number | Date): number;
  y(value: number | Date): number;
  dark: boolean;
  /** The page's accent. */
  color: string;
}

/** What hover shows: a place in data units, and the fields of the tooltip. */
export interface LayerHit {
  x: number;
  y: number;
  row: Row;
  value?: number;
  /** Of the source row, if it is one. */
  index?: number;
}

interface Shown<Result, Options> {
  options: Options;
  all: Result;
  selected?: Result;
}

/** A layer that has the engine reduce its rows to something small, and paints that on a canvas. */
export abstract class CanvasLayer<Result, Options> extends LayerElement {
  static override styles = [
    LayerElement.styles,
    css`
      :host {
        color: var(--_accent);
      }
    `,
  ];

  /** Its own options. @internal */
  protected abstract readonly ownSchema: Schema;

  readonly #whole = new Latest<{ options: Options; result: Result }>(() => this.#answered());
  readonly #shown = new Latest<Shown<Result, Options>>(() => this.#answered());
  readonly #canvases = ['unselected', ''].map((className) =>
    Object.assign(document.createElement('canvas'), { className }),
  );
  #task?: { key: string; input: unknown; own: CheckedSelection[]; linked: CheckedSelection[] };
  #faults: Partial<Record<'axes' | 'paint', PixelfoldError>> = {};
  #view?: FullView;

  /** @internal */
  get schema(): Schema {
    return { ...this.ownSchema, ...commonSchema };
  }

  /** @internal */
  override get showing(): LayerElement['showing'] {
    return this.#shown.value ? 'picture' : 'nothing';
  }

  /** @internal */
  override get swatch(): string {
    return 'var(--_accent)';
  }

  /** @internal */
  override async inspect(x: number, y: number): Promise<Hit | undefined> {
    const [front, view] = [this.front, this.#view];
    const found = front && view && this.find(front.result, x, y, this.#frame(view, front.options));
    if (!found || !view) return undefined;
    const [column, row] = pixelOf(view, [found.x, found.y]).map(Math.floor);
    return { value: NaN, index: -1, ...found, pixel: { column, row }, layer: this };
  }

  /** @internal */
  override tooltipOf({ row }: Hit): TooltipLine[][] {
    return [rowLines(row, undefined, this.labels)];
  }

  /** @internal */
  override selectRegion(region: Region): CheckedSelection | undefined {
    return selectionOfColumns(region, this.axisColumns);
  }

  /** What is on top: the result of the selected rows, or else of all. @internal */
  protected get front(): { result: Result; options: Options } | undefined {
    const shown = this.#shown.value;
    return shown && { result: shown.selected ?? shown.all, options: shown.options };
  }

  /** @internal */
  protected override get failure(): PixelfoldError | undefined {
    return this.#whole.error ?? this.#shown.error ?? this.#faults.axes ?? this.#faults.paint;
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#whole.pending ?? this.#shown.pending;
  }

  /** The axes whose ranges its result depends on. @internal */
  protected abstract followed(options: Options): string;
  /** @internal */
  protected abstract work(work: Work<Result, Options>): Promise<Result>;
  /** @internal */
  protected abstract axesOf(result: Result, options: Options): Partial<Record<Axis, LayerAxis>>;
  /** @internal */
  protected abstract paintResult(
    context: CanvasRenderingContext2D,
    result: Result,
    frame: LayerFrame<Options>,
  ): void;
  /** @internal */
  protected abstract find(
    result: Result,
    x: number,
    y: number,
    frame: LayerFrame<Options>,
  ): LayerHit | undefined;

  /** Checks what the options' kinds cannot, and says how the plot is to zoom. @internal */
  protected prepare(_options: Options): void {}

  /** The conditions that decide which rows it has at all, and the plot whose own selection it ignores. @internal */
  protected scope(_options: Options): { own: CheckedSelection[]; except?: object } {
    return { own: this.filters, except: this.host };
  }

  /** @internal */
  protected override plan(input: unknown): void {
    super.plan(input);
    const options = this.checked(this.ownSchema) as Options;
    this.prepare(options);
    const { own, except } = this.scope(options);
    if (input === undefined) return this.clear();
    const linked = (this.table && this.link?.selectionsFor(this, this.table, except)) ?? [];
    const inputs = [checkInput(input)].flat().map((item) => item.key);
    const declared = columnsAround(this).map(({ info }) => info?.range);
    const key = JSON.stringify([inputs, options, own, this.colors.name, declared]);
    if (key !== this.#task?.key) this.#faults = {};
    this.#task = { key, input, own, linked };
    this.#whole.ask(key, async () => ({ options, result: await this.#run({ options, input }, own) }));
    this.#describeAxes();
  }

  /** @internal */
  protected override clear(): void {
    [this.#task, this.#faults] = [undefined, {}];
    this.#whole.clear();
    this.#shown.clear();
    super.clear();
  }

  /** @internal */
  protected draw(view: FullView | undefined): void {
    const [task, settled] = [this.#task, this.#whole.value];
    this.#view = view;
    if (this.#whole.error) this.#shown.clear();
    // With live rows the first result is always a little behind, and must not be waited for.
    if (view && task && settled && (!this.#whole.pending || this.loader.isLive)) {
      const [{ options, result: whole }, { input, own, linked }] = [settled, task];
      const axes = AXES.filter((axis) => this.followed(options).includes(axis));
      const seen = axes.map((axis) => [
        view[`${axis}Range`],
        view[`${axis}Scale`],
        axis === 'x' ? view.width : view.height,
      ]);
      const hides = this.link?.settings.unselected === 'hide' && linked.length > 0;
      this.#shown.ask(JSON.stringify([task.key, idOf(settled), linked, hides, seen]), async () => {
        const of = (selections: CheckedSelection[]): Promise<Result> =>
          this.#run({ options, input, view, whole }, selections);
        const selected = linked.length > 0 ? await of([...own, ...linked]) : undefined;
        if (hides) return { options, all: selected as Result };
        return { options, all: axes.length > 0 ? await of(own) : whole, selected };
      });
    }
    this.#paint();
    if (view && this.#shown.value && (!this.working || this.loader.isLive))
      send(this, 'pf-render', { xRange: view.xRange, yRange: view.yRange, exact: !this.loader.loading });
  }

  #run(work: Omit<Work<Result, Options>, 'filters'>, selections: CheckedSelection[]): Promise<Result> {
    return this.work({ ...work, filters: asSteps(selections) }).catch((error) => {
      throw wrapError(error, 'invalid-option', this.localName);
    });
  }

  #answered(): void {
    this.#guarded('axes', () => this.#describeAxes());
    // The plot places the layer again, since the result may need another view.
    this.invalidate();
    this.report();
  }

  /** An axis that it follows keeps the range of the first result, or each zoom would move it. */
  #describeAxes(): void {
    const [whole, shown] = [this.#whole.value, this.#shown.value];
    if (!whole) return;
    const own = this.axesOf(whole.result, whole.options);
    const later = [shown?.all, shown?.selected].flatMap((result) =>
      shown && result !== undefined ? this.axesOf(result, shown.options) : [],
    );
    const contents: Partial<Record<Axis, AxisContent>> = {};
    this.axisColumns = {};
    for (const axis of AXES) {
      const [first, others] = [own[axis], this.followed(whole.options).includes(axis) ? [] : later];
      if (first)
        contents[axis] = contentOf(
          first,
          others.flatMap((axes) => axes[axis] ?? []),
        );
      if (first?.column !== undefined) this.axisColumns[axis] = first.column;
    }
    this.contents = [contents];
    this.tools = this.toolsFor(Object.keys(this.axisColumns).length);
  }

  /** @internal */
  protected toolsFor(columns: number): LayerElement['tools'] {
    return columns === 0 ? [] : columns === 1 ? ['box', 'pan'] : ['pan', 'box', 'lasso'];
  }

  #paint(): void {
    const [view, shown] = [this.#view, this.#shown.value];
    const results = shown?.selected === undefined ? [undefined, shown?.all] : [shown.all, shown.selected];
    this.#guarded('paint', () => {
      for (const [i, canvas] of this.#canvases.entries()) {
        canvas.remove();
        if (!view || !shown || results[i] === undefined) continue;
        this.renderRoot.append(Object.assign(canvas, { width: view.width, height: view.height }));
        const context = canvas.getContext('2d') as CanvasRenderingContext2D;
        context.scale(this.renderContext.pixelRatio, this.renderContext.pixelRatio);
        this.paintResult(context, results[i], this.#frame(view, shown.options));
      }
    });
  }

  /** A subclass's fault is shown as the layer's error, and leaves the plot's other layers alone. */
  #guarded(task: 'axes' | 'paint', action: () => void): void {
    const before = this.#faults[task];
    try {
      this.#faults[task] = void action();
    } catch (error) {
      this.#faults[task] = wrapError(error, 'invalid-option', this.localName);
    }
    if (this.#faults[task]?.message !== before?.message) queueMicrotask(() => this.report());
  }

  #frame(view: FullView, options: Options): LayerFrame<Options> {
    const { pixelRatio, dark } = this.renderContext;
    const [width, height] = [view.width / pixelRatio, view.height / pixelRatio];
    const along = (axis: Axis, value: number | Date): number =>
      toFraction(Number(value), view[`${axis}Range`], view[`${axis}Scale`]);
    return {
      ...{ options, width, height, dark, color: getComputedStyle(this).color },
      x: (value) => clamp(width * along('x', value), -FAR, FAR),
      y: (value) => clamp(height * (1 - along('y', value)), -FAR, FAR),
    };
  }
}
