// Calls a layer's `prepare`, `axes`, `compute` and `paint`, each when it is due.
import type { ReactiveController } from 'lit';
import { aboutOf } from '../../../core/about.js';
import { wrapError, type PixelfoldError } from '../../../core/errors.js';
import { isSource } from '../../../core/input.js';
import type { Table } from '../../../core/table/table.js';
import type { Progress } from '../../../core/task.js';
import type { FullView } from '../../../core/view.js';
import type { Layer, RenderContext } from '../../contracts.js';
import { recoveries, whileHolding } from '../../data/engine.js';
import { Latest } from '../../shared/latest.js';
import { ACCENT } from '../../shared/theme.js';
import { StatusEvents } from '../../shared/status-events.js';
import { contentsOf, type Axes } from '../layer-axis.js';
import { conditionsOf } from './conditions.js';
import { LayerInputs, type Inputs, type InputsHost } from './layer-inputs.js';
import { FrameScheduler } from './frame-scheduler.js';
import { Painter, type PainterHost } from './painter.js';
import type { ComputeTask, Preparation, PrepareTask, Results, Scope } from './tasks.js';
import { subsetsOf, type RowConditions, type Subsets } from './unselected.js';

/** `LayerElement` says what most of these are for. */
export interface LifeCycleHost<Options, Prepared, Result, Target>
  extends InputsHost<Options>, PainterHost<Options, Result, Target> {
  readonly hasPreviews: boolean;
  readonly hasPyramid?: boolean;
  prepare(task: PrepareTask<Options>): Prepared | Promise<Prepared>;
  scope(prepared: Prepared, options: Options): Scope;
  followed(prepared: Prepared, view: FullView, options: Options): unknown;
  /** `axes` and `compute` are called through these two, so that a family of layers can add to what its members say. */
  axesOf(prepared: Prepared, options: Options, results?: Results<Options, Prepared, Result>): Axes;
  computeSubset(task: ComputeTask<Options, Prepared, Target>): Result | Promise<Result>;
  /** For what a layer draws apart from its results. It is called whenever a frame is due, without a view if it is hidden. */
  drawExtras?(view: FullView | undefined): void;
  /** Lets go of whatever else it holds, when it has no data, has failed or has left the page. */
  clear?(): void;
}

const IDLE: RenderContext = {
  isViewStale: false,
  categories: {},
  color: ACCENT,
  pixelRatio: 1,
  dark: false,
  moving: false,
  active: false,
  colorbar: false,
  refit: false,
};

/** A change in these parts of the context may need another `prepare`. */
const FOR_PREPARE = [
  'active',
  'pixelRatio',
  'dark',
  'zone',
  'refit',
  'turn',
  'categories',
  'colorbar',
] as const;
/** A change in these needs only another frame. */
const FOR_FRAME = ['view', 'isViewStale', 'color', 'moving'] as const;

/** After a `prepare` has failed with one of these codes, the next update tries it again. */
const TRANSIENT = ['load-failed', 'query-failed'];

export class LifeCycle<Options, Prepared, Result, Target> implements ReactiveController {
  readonly inputs: LayerInputs<Options>;
  context = IDLE;
  contents: Layer['contents'] = {};
  /** What is painted. It may be of an earlier preparation, or of an earlier view. */
  results?: Results<Options, Prepared, Result>;
  /** Which rows the latest preparation has, and which of them are selected. */
  conditions?: RowConditions & { table?: Table };

  readonly #host: LifeCycleHost<Options, Prepared, Result, Target>;
  readonly #status: StatusEvents;
  readonly #preparing = new Latest<Preparation<Options, Prepared>>(() => this.#onPrepared());
  readonly #frames = new FrameScheduler<{ preparation: Preparation<Options, Prepared>; result: Result }>(
    () => this.#onFrame(),
    () => this.report(),
  );
  readonly #painter: Painter<Options, Result, Target>;
  /** `isRequested` is set once a frame has been asked for with the preparation that they are `of`. */
  #subsets?: Subsets & { of: Preparation<Options, Prepared>; isRequested: boolean };
  #faults: Partial<Record<'options' | 'axes' | 'paint' | 'extras', PixelfoldError>> = {};
  /** What the next `draw` has to do. */
  readonly #due = { frame: true, paint: true };
  /** What `results` were taken from. */
  #adopted?: object;

  constructor(host: LifeCycleHost<Options, Prepared, Result, Target>) {
    this.#host = host;
    this.inputs = new LayerInputs(host);
    this.#painter = new Painter(host);
    this.#status = new StatusEvents(host);
    host.addController(this);
  }

  /** The latest that has ended. */
  get preparation(): Preparation<Options, Prepared> | undefined {
    return this.#preparing.value;
  }

  get pending(): Promise<void> | undefined {
    return this.#frames.pending ?? this.#preparing.pending ?? this.inputs.pending;
  }

  /** The rows that the layer shows: as its scope says, once the present input has been prepared. */
  get table(): Table | undefined {
    const isPrepared = this.conditions && this.preparation?.input === this.inputs.input;
    return isPrepared ? this.conditions?.table : this.inputs.table;
  }

  /** Whether newer results are on their way. */
  get isBehind(): boolean {
    return this.#frames.isBehind || this.#preparing.pending !== undefined;
  }

  get progress(): Progress | undefined {
    return this.#frames.progress;
  }

  get error(): PixelfoldError | undefined {
    const { options, axes, paint, extras } = this.#faults;
    return (
      options ?? this.inputs.error ?? this.#preparing.error ?? extras ?? this.#frames.error ?? axes ?? paint
    );
  }

  /** Undefined while the layer shows nothing. */
  get view(): FullView | undefined {
    return this.#host.hidden ? undefined : this.context.view;
  }

  hostUpdate(): void {
    const host = this.#host;
    if (!host.isConnected || this.context.active) {
      this.#faults.options = undefined;
      try {
        this.#update();
      } catch (error) {
        this.#faults.options = this.#named(error);
        this.#preparing.clear();
        this.#clear();
      }
    }
    this.report();
  }

  draw(context: RenderContext): void {
    const old = this.context;
    this.context = context;
    if (!context.active) return;
    const changed = (name: keyof RenderContext): boolean =>
      JSON.stringify(old[name]) !== JSON.stringify(context[name]);
    // An update ends by updating the plot, which then calls this again.
    if (old.scales !== context.scales || FOR_PREPARE.some(changed)) return this.#host.requestUpdate();
    if (FOR_FRAME.some(changed)) this.#invalidate();
    if (this.#host.isUpdatePending) return;
    if (this.#due.frame) {
      this.#due.frame = false;
      const { view } = this;
      if (view) this.#requestFrame(view);
      else this.#stopFrames();
      // An old preparation may not fit the new options and data.
      if (!view || !this.#preparing.pending) this.#guarded('extras', () => this.#host.drawExtras?.(view));
    }
    if (this.#due.paint) this.#paint();
  }

  /** Tells the plot, the link and the page that the layer's state has changed. */
  report(): void {
    this.#host.parentPlot?.requestUpdate();
    this.#status.send();
  }

  #invalidate(): void {
    this.#due.frame = this.#due.paint = true;
  }

  #update(): void {
    const inputs = this.inputs.read(this.context);
    if (this.inputs.pending) return;
    if (inputs) {
      if (TRANSIENT.includes(this.#preparing.error?.code ?? '')) this.#preparing.expire();
      const released = this.#host.dataLoader.signal;
      this.#preparing.request(
        inputs.key,
        (signal) => this.#prepare(inputs, signal, released),
        isSource(inputs.input),
      );
    } else {
      this.#preparing.clear();
    }
    this.#adoptPreparation();
  }

  /** It stays synchronous where the layer's `prepare` is. */
  #prepare(
    inputs: Inputs<Options>,
    signal: AbortSignal,
    released: AbortSignal,
  ): Preparation<Options, Prepared> | Promise<Preparation<Options, Prepared>> {
    const { options, input, table, filters } = inputs;
    const succeed = (prepared: Prepared): Preparation<Options, Prepared> => ({
      options,
      input,
      table,
      filters,
      prepared,
      released,
    });
    const fail = (error: unknown): never => {
      throw this.#named(error);
    };
    try {
      const prepared = this.#host.prepare({ ...inputs, signal });
      return prepared instanceof Promise ? prepared.then(succeed, fail) : succeed(prepared);
    } catch (error) {
      return fail(error);
    }
  }

  #onPrepared(): void {
    this.#adoptPreparation();
    this.report();
  }

  #adoptPreparation(): void {
    const { preparation } = this;
    const wasPaintDue = this.#due.paint;
    this.#invalidate();
    if (!preparation) {
      if (!this.#preparing.pending) this.#clear();
      return;
    }
    const old = this.#subsets?.of === preparation ? this.#subsets : undefined;
    this.#guarded('axes', () => {
      const { prepared, options, table, filters } = preparation;
      const scope = { table, ...this.#host.scope(prepared, options) };
      this.conditions = conditionsOf(this.#host, filters, scope);
      const subsets = subsetsOf(preparation.input, this.conditions, old);
      this.#subsets = { ...subsets, of: preparation, isRequested: old?.isRequested ?? false };
      this.#updateAxes(preparation);
      // Under a moving brush, the old results are not painted again just before the new ones.
      if (old && (old.selected ?? old.all) !== (subsets.selected ?? subsets.all))
        this.#due.paint = wasPaintDue;
    });
  }

  #updateAxes({ prepared, options, input }: Preparation<Options, Prepared>): void {
    this.contents = contentsOf(this.#host.axesOf(prepared, options, this.results), aboutOf(input));
  }

  #requestFrame(view: FullView): void {
    const subsets = this.#subsets;
    if (!subsets || this.context.isViewStale) return;
    // A preparation that is about to be replaced still gets one frame, or live rows would never be drawn.
    if (this.#preparing.pending && subsets.isRequested) return;
    subsets.isRequested = true;
    const host = this.#host;
    const preparation = subsets.of;
    const { options, prepared } = preparation;
    const recovered = recoveries.peek();
    this.#frames.request({
      all: subsets.all,
      selected: subsets.selected,
      key: JSON.stringify([host.followed(prepared, view, options)]),
      moving: this.context.moving,
      hasPreviews: host.hasPreviews,
      hasPyramid: host.hasPyramid,
      isOutdated: () =>
        this.#preparing.pending !== undefined ||
        preparation !== this.preparation ||
        recovered !== recoveries.peek(),
      compute: async (role, rows, run) => {
        const { target } = this.#painter.surface(role);
        const task = { ...run, options, prepared, view, rows, target, run: rows.runner(view) };
        return { preparation, result: await whileHolding(rows.input, () => host.computeSubset(task)) };
      },
    });
  }

  /** A hidden layer keeps its results, unless they were in the canvases that it now gives up. */
  #stopFrames(): void {
    if (this.#painter.isDrawnByEngine) this.#frames.clear();
    else this.#frames.stop();
    this.#adoptResults();
  }

  #onFrame(): void {
    const { preparation } = this;
    const before = this.results;
    this.#adoptResults();
    if (this.results !== before) {
      if (preparation) this.#guarded('axes', () => this.#updateAxes(preparation));
      // What the engine has drawn is on screen already. Other results may change the axes, so they are painted
      // when the plot has chosen its view and calls `draw`.
      this.#due.paint = true;
      if (this.#painter.isDrawnByEngine) this.#paint();
    }
    this.report();
  }

  #adoptResults(): void {
    const computed = this.#frames.value;
    if (computed === this.#adopted) return;
    this.#adopted = computed;
    this.results = computed && {
      ...computed.all.preparation,
      all: computed.all.result,
      selected: computed.selected?.result,
      front: (computed.selected ?? computed.all).result,
      hasSelected: computed.selected !== undefined,
      isPreview: computed.isPreview,
    };
  }

  #paint(): void {
    const { view, results, context } = this;
    this.#due.paint = false;
    if (!view || (!results && !this.#frames.pending)) return this.#erase();
    if (!results) return;
    // The surface of the selected rows is kept while their first frame is being drawn into it.
    if (!results.hasSelected && !this.#subsets?.selected) this.#painter.eraseSelected();
    this.#guarded('paint', () => this.#painter.paint(results, view, context));
    this.#painter.announce(results, view, !this.pending);
  }

  #erase(): void {
    this.#faults.paint = undefined;
    this.#painter.erase();
  }

  #clear(): void {
    this.#subsets = this.conditions = undefined;
    this.#faults = { options: this.#faults.options };
    this.#frames.clear();
    this.#adoptResults();
    this.#erase();
    this.contents = {};
    this.inputs.leaveScale(this.context);
    this.#host.clear?.();
  }

  /** A fault in a layer's own code is shown as its error, and leaves the plot's other layers alone. */
  #guarded(phase: 'axes' | 'paint' | 'extras', work: () => void): void {
    const before = this.#faults[phase];
    try {
      work();
      this.#faults[phase] = undefined;
    } catch (error) {
      this.#faults[phase] = this.#named(error);
    }
    if (this.#faults[phase]?.message !== before?.message) queueMicrotask(() => this.report());
  }

  #named(error: unknown): PixelfoldError {
    return wrapError(error, 'invalid-option', this.#host.localName);
  }
}
