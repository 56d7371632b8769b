import { css, ReactiveElement, type CSSResultGroup, type PropertyDeclarations } from 'lit';
import { aboutOf } from '../../core/about.js';
import type { PixelfoldError } from '../../core/errors.js';
import type { Checked, Given, Schema } from '../../core/options/schema.js';
import type { CheckedSelection } from '../../core/selection.js';
import type { Rows } from '../../core/table/live/live-table.js';
import type { Table } from '../../core/table/table.js';
import type { Progress } from '../../core/task.js';
import { pixelOf, type FullView } from '../../core/view.js';
import {
  LAYER,
  type DataOwner,
  type Layer,
  type LayerColors,
  type Plot,
  type Region,
  type RenderContext,
  type SelectionGroup,
  type Tool,
  type TooltipLine,
} from '../contracts.js';
import type { Author } from '../data/conditions.js';
import { DataController, dataProperties, wantedBy, type DataOptions } from '../data/data-controller.js';
import type { DataLoader } from '../data/data-loader.js';
import { whileHolding } from '../data/engine.js';
import { loadCellFormats, type Labels } from '../data/labels.js';
import { filterProperties, SelectionController, type FilterOptions } from '../data/selection-controller.js';
import type { Hit } from '../events.js';
import type { LiveOptions } from '../shared/live-options.js';
import { checkedOptions, propertiesOf } from '../shared/properties.js';
import { rowLines } from './hit-lines.js';
import { columnsOf, type Axes } from './layer-axis.js';
import { commonSchema, stepsOptions } from './layer-options.js';
import { frameOf } from './life/frame.js';
import { LifeCycle } from './life/life-cycle.js';
import type { Surface } from './life/surfaces.js';
import type { ComputeTask, Frame, HitFrame, LayerHit, PrepareTask, Results, Scope } from './life/tasks.js';
import { unselectedStyles } from './life/unselected.js';
import { selectionOfColumns } from './region-selection.js';
import { supportMarkup } from '../shared/markup.js';

/** What `hit` finds. The base class fills in what a `Hit` has besides. */
export type Found = LayerHit | Omit<Hit, 'layer'>;

/**
 * Something that a plot draws. A subclass says how to `prepare` its options and data, what that puts along the `axes`,
 * how to `compute` a result for a view, how to `paint` that, and what a point of it would `hit`.
 */
export abstract class LayerElement<Options, Prepared, Result, Target> extends ReactiveElement {
  static {
    supportMarkup(this);
  }

  static override properties: PropertyDeclarations = {
    ...dataProperties,
    ...filterProperties,
    ...propertiesOf(commonSchema),
    isHidden: { attribute: 'hidden', type: Boolean },
  };

  static override styles: CSSResultGroup = [
    css`
      :host,
      canvas,
      svg {
        position: absolute;
        inset: 0;
        width: 100%;
        height: 100%;
        pointer-events: none;
      }
      :host {
        isolation: isolate;
      }
    `,
    unselectedStyles,
  ];

  /** @internal */
  readonly [LAYER] = true as const;
  /** @internal */
  parentPlot?: Plot;
  /** @internal */
  original?: DataOwner['original'];
  /** @internal */
  facet?: CheckedSelection;
  /** Whether `compute` heeds a task's `preview`. @internal */
  readonly hasPreviews: boolean = false;
  /** An annotation sends no `pf-render`. @internal */
  readonly isAnnotation: boolean = false;

  /** @internal */
  readonly dataController: DataController = new DataController(this, {
    consumer: () => (this.usesRows ? this : undefined),
    isActive: () => this.renderContext.active,
  });
  /** @internal */
  readonly selectionController: SelectionController = new SelectionController(this);
  /** @internal */
  readonly lifeCycle: LifeCycle<Options, Prepared, Result, Target> = new LifeCycle(this);

  // What a subclass says.

  /** Its options, besides those of every layer. @internal */
  protected abstract readonly ownSchema: Schema;

  /** It is called at each update, even without data. @internal */
  checkOptions(): Options {
    return checkedOptions(this, this.ownSchema) as Options;
  }

  /** The work that needs no view. It runs once for each change of options or data. @internal */
  abstract prepare(task: PrepareTask<Options>): Prepared | Promise<Prepared>;

  /** @internal */
  axes(_prepared: Prepared, _options: Options): Axes {
    return {};
  }

  /** @internal */
  scope(_prepared: Prepared, _options: Options): Scope {
    return {};
  }

  /** The parts of the view that a result depends on, as JSON. `compute` runs again when they change. @internal */
  followed(_prepared: Prepared, view: FullView, _options: Options): unknown {
    return view;
  }

  /** It runs for all rows, and while there is a selection also for the selected ones. @internal */
  abstract compute(task: ComputeTask<Options, Prepared, Target>): Result | Promise<Result>;

  /** @internal */
  abstract createSurface(): Surface<Target>;

  /** It is called for each result whenever the view changes, without waiting for `compute`. @internal */
  abstract paint(target: Target, result: Result, frame: Frame<Options>): void;

  /** What hover shows at a point in data units. @internal */
  hit(
    _result: Result,
    _x: number,
    _y: number,
    _frame: HitFrame<Options>,
  ): Found | undefined | Promise<Found | undefined> {
    return undefined;
  }

  /** @internal */
  abstract describe(): string;

  // What only some subclasses say. `LifeCycleHost` and `Layer` describe each.

  /** @internal */
  computeSubset(task: ComputeTask<Options, Prepared, Target>): Result | Promise<Result> {
    return this.compute(task);
  }

  /** @internal */
  axesOf(prepared: Prepared, options: Options, _results?: Results<Options, Prepared, Result>): Axes {
    return this.axes(prepared, options);
  }

  /** @internal */
  get usesRows(): boolean {
    return true;
  }

  /** @internal */
  get prefers(): Layer['prefers'] {
    return {};
  }

  /** @internal */
  get tools(): Tool[] {
    const count = Object.keys(this.axisColumns).length;
    if (count === 0) return [];
    return count === 1 ? ['box', 'pan'] : ['pan', 'box', 'lasso'];
  }

  /** @internal */
  selectRegion(region: Region): CheckedSelection | undefined {
    return selectionOfColumns(region, this.axisColumns);
  }

  /** @internal */
  sampleSelection(): CheckedSelection | undefined {
    const names = Object.values(this.axisColumns);
    if (names.length === 0) return undefined;
    return { ranges: Object.fromEntries(names.map((name) => [name, [null, null]])) };
  }

  /** @internal */
  async warmUpFor(_selections: CheckedSelection[]): Promise<void> {}

  /** @internal */
  tooltipOf({ row }: Hit): TooltipLine[][] {
    return [rowLines(row, undefined, this.labels)];
  }

  /** Work of its own that the plot must wait for. @internal */
  protected get working(): Promise<unknown> | undefined {
    return undefined;
  }

  /** What went wrong in that work. @internal */
  protected get failure(): PixelfoldError | undefined {
    return undefined;
  }

  // What the page, the plot and the link ask. The controllers answer.

  /** Adds rows, and uploads only those. Rows that come while `src` is loading follow the file's. */
  appendRows(rows: Rows): void {
    this.dataController.append(rows);
  }

  /** Why it is not drawn, if it is not. */
  get error(): PixelfoldError | undefined {
    return this.dataController.errorOr(this.lifeCycle.error ?? this.failure);
  }

  /** @internal */
  get pending(): Promise<unknown> | undefined {
    if (this.isUpdatePending) return this.updateComplete;
    return this.dataController.loading ?? this.lifeCycle.pending ?? this.working;
  }

  /** @internal */
  get progress(): Progress | undefined {
    return this.dataController.progress ?? this.lifeCycle.progress;
  }

  /** @internal */
  get showing(): Layer['showing'] {
    const { results } = this.lifeCycle;
    if (!results || this.isAnnotation) return 'nothing';
    return results.isPreview ? 'preview' : 'picture';
  }

  /** @internal */
  get note(): string | undefined {
    const { results, view } = this.lifeCycle;
    const about = aboutOf(results?.input);
    if (this.table?.source?.inView?.(this)) return 'Rows in view';
    return view && (about?.noteIn?.(view) ?? about?.note);
  }

  /** @internal */
  draw(context: RenderContext): void {
    this.lifeCycle.draw(context);
  }

  /** @internal */
  async inspect(x: number, y: number, snap: number): Promise<Hit | undefined> {
    const { results, view, context } = this.lifeCycle;
    if (!results || !view) return undefined;
    const frame = Object.assign(frameOf(this, context, view, results.options, false), { snap });
    const found = await whileHolding(results.input, () => this.hit(results.front, x, y, frame));
    if (!found) return undefined;
    await loadCellFormats(found.row);
    const [column, row] = pixelOf(view, [found.x, found.y]).map(Math.floor);
    return { value: NaN, index: -1, pixel: { column, row }, ...found, layer: this };
  }

  /** For controls. @internal */
  get schema(): Schema {
    return { ...this.ownSchema, ...commonSchema };
  }

  /** @internal */
  get wanted(): string[] {
    return wantedBy(this, { ...this.schema, ...stepsOptions });
  }

  /** @internal */
  get link(): SelectionGroup | undefined {
    return this.dataController.link ?? this.parentPlot?.selectionGroup;
  }

  /** @internal */
  get dataLoader(): DataLoader {
    return this.dataController.loader;
  }

  /** @internal */
  get hasRows(): boolean {
    return this.dataController.hasRows;
  }

  /** @internal */
  get filters(): CheckedSelection[] {
    return this.selectionController.filters(this.table);
  }

  /** @internal */
  get author(): Author {
    return {
      source: this.parentPlot ?? this,
      columns: Object.values(this.axisColumns),
      rowsOf: this.dataLoader,
    };
  }

  /** @internal */
  get ownSelection(): CheckedSelection | undefined {
    return this.link?.ownedBy(this.author);
  }

  /** @internal */
  get renderContext(): RenderContext {
    return this.lifeCycle.context;
  }

  /** @internal */
  get table(): Table | undefined {
    return this.lifeCycle.table;
  }

  /** @internal */
  get contents(): Layer['contents'] {
    return this.lifeCycle.contents;
  }

  /** @internal */
  get axisColumns(): Layer['axisColumns'] {
    return columnsOf(this.contents);
  }

  /** @internal */
  get common(): Checked<typeof commonSchema> | undefined {
    return this.lifeCycle.inputs.common;
  }

  /** @internal */
  get labels(): Labels {
    return this.lifeCycle.inputs.labels;
  }

  /** @internal */
  get colors(): LayerColors {
    return this.lifeCycle.inputs.colors;
  }

  override requestUpdate(...args: Parameters<ReactiveElement['requestUpdate']>): void {
    if (args[0] === 'src' || args[0] === 'data') this.dataController.noteSet(args[0]);
    super.requestUpdate(...args);
  }
}

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- It merges with the class only if it has the same parameters.
export interface LayerElement<Options, Prepared, Result, Target>
  extends DataOptions, FilterOptions, LiveOptions<Given<typeof commonSchema>> {}
