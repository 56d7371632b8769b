import { signal, untracked } from '@preact/signals-core';
import { TaskQueue } from '../../core/pace.js';
import type { TaskOptions } from '../../core/task.js';
import { idOf, isRecord } from '../../core/util.js';
import type { Engine } from '../../engine/engine.js';
import { PixelfoldError, throwIfAborted } from '../../core/errors.js';
import type { Planes } from '../draw-fields.gpu.js';
import type { Job } from '../../gpu/job.js';
import { currentValue, type Live } from '../../params/live.js';
import { integer, number, type Range } from '../../core/options/types.js';
import { OptionPath, type Given } from '../../core/options/schema.js';
import { ifGpu } from '../../steps/graph/device.js';
import { ResidentFields } from '../resident-fields.js';
import { Snapshot, type Held } from '../snapshot.js';
import { checkSettings, OWNER, warningOf, type modelSchema, type Settings } from './options.js';
import { Solver } from './solver.gpu.js';
import { HostSolver } from './solver.host.js';

type Name = 'u' | 'v' | 'p';
type DeepLive<T> = Live<T> | (T extends Record<string, unknown> ? { [Key in keyof T]: Live<T[Key]> } : never);

export type GillMatsunoOptions = {
  [Key in keyof Given<typeof modelSchema>]: DeepLive<NonNullable<Given<typeof modelSchema>[Key]>>;
} & {
  /** Called before any step with settings that may diverge. By default, `console.warn`. */
  onWarning?: (message: string) => void;
};

export interface SteadyState {
  steady: boolean;
  /** The greatest rate of change of u, v or p. */
  residual: number;
  /** How many steps this call took. */
  steps: number;
}

/** Forcing is at most a million, so only an unstable run reaches this value. */
const DIVERGED = 1e15;
/** Unless `keep` says otherwise, snapshots take at most this much. */
const SNAPSHOT_BYTES = 256 * 2 ** 20;
const MAX_SNAPSHOTS = 1000;

const rangesOf = ({ lx, ly, dx, dy }: Settings): { xRange: Range; yRange: Range } => ({
  xRange: [-dx / 2, lx + dx / 2],
  yRange: [-ly - dy / 2, ly + dy / 2],
});
const gridKey = ({ lx, ly, dx, dy }: Settings): string => String([lx, ly, dx, dy]);
const heatingKey = ({ heating }: Settings): string =>
  'key' in heating ? heating.key : JSON.stringify(heating);

/** A plain object of options, as against a grid or a signal. */
const isOptionGroup = (value: unknown): value is object =>
  isRecord(value) && value.constructor === Object && !('kind' in value);

/** So that setting one member of an option keeps the others that a shorthand had set. */
function expandShorthand(name: string, value: unknown): unknown {
  if (name === 'damping' && typeof value === 'number') return { u: value, v: value, p: value };
  return name === 'heating' && typeof value === 'string' ? { shape: value } : value;
}

const lostState = (): PixelfoldError =>
  new PixelfoldError(
    'gpu-failed',
    `${OWNER}: its state was lost with the GPU device. Call reset() to start again.`,
  );

/** One run from rest. */
interface Run {
  solver: Solver | HostSolver;
  /** Those of the last step. */
  settings: Settings;
  heating?: string;
  steps: number;
  time: number;
  snapshots: Snapshot<Name>[];
}

/** The tropical atmosphere's response to heating. Its calls take effect in order. */
export class GillMatsuno extends ResidentFields<Name> {
  /** @internal */
  readonly names = ['u', 'v', 'p'] as const;
  readonly #engine: Engine;
  readonly #version = signal(0);
  #options: Record<string, unknown> = {};
  #onWarning = (message: string): void => console.warn(message);
  #warned?: string;
  #run!: Run;
  readonly #queue = new TaskQueue();
  #destroyed = false;

  /** @internal */
  constructor(engine: Engine, options: GillMatsunoOptions) {
    super(engine, OWNER);
    this.#engine = engine;
    this.set(options);
  }

  /** Steps and model time since rest. */
  get steps(): number {
    return this.#current.steps;
  }

  get time(): number {
    return this.#current.time;
  }

  /** Oldest first. */
  get snapshots(): readonly Snapshot<Name>[] {
    return this.#current.snapshots;
  }

  get width(): number {
    return this.#current.settings.width;
  }

  get height(): number {
    return this.#current.settings.height;
  }

  get xRange(): Range {
    return rangesOf(this.#current.settings).xRange;
  }

  get yRange(): Range {
    return rangesOf(this.#current.settings).yRange;
  }

  /** The time step that the next step will take. */
  get dt(): number {
    return this.#settings.dt;
  }

  /** Why the next steps may diverge, if they may. */
  get warning(): string | undefined {
    return warningOf(this.#settings);
  }

  /** @internal */
  get key(): string {
    return `model ${idOf(this)} ${this.#version.value}`;
  }

  /** Changes some options, from the next step on. A wrong one changes none. */
  set(options: GillMatsunoOptions): void {
    const path = new OptionPath('invalid-option', OWNER);
    if (!isRecord(options)) path.at('options').expected('an object', options);
    const { onWarning = this.#onWarning, ...given } = options;
    if (typeof onWarning !== 'function') path.at('onWarning').expected('a function', onWarning);
    const merged = { ...this.#options };
    for (const [name, value] of Object.entries(given)) {
      const old = expandShorthand(name, merged[name]);
      merged[name] = isOptionGroup(value) && isOptionGroup(old) ? { ...old, ...value } : value;
    }
    const settings = untracked(() => checkSettings(currentValue(merged)));
    this.#options = merged;
    this.#onWarning = onWarning;
    this.#warn(settings);
  }

  /** Rejects with the code `diverged` if the fields blow up. If the grid has changed, it starts from rest. */
  step(count = 1, { signal, onProgress }: TaskOptions = {}): Promise<void> {
    return this.#enqueue(async () => {
      integer(0).check(count, new OptionPath('invalid-option', OWNER, 'the count of steps'));
      await this.#advance(0);
      for (let done = 0; done < count;) {
        throwIfAborted(signal);
        done += await this.#advance(count - done);
        // Stable settings cannot diverge, so they are spared the readback.
        if (warningOf(this.#run.settings)) await this.#readResidual();
        onProgress?.({ phase: 'compute', loaded: done, total: count });
      }
    });
  }

  /** The greatest rate of change of u, v or p. */
  residual(): Promise<number> {
    return this.#enqueue(async () => {
      await this.#advance(0);
      return this.#readResidual();
    });
  }

  /** Steps until the residual is at most `tolerance`, or for `maxSteps`: by default, 500 units of time. */
  runToSteadyState(
    options: TaskOptions & { tolerance?: number; maxSteps?: number } = {},
  ): Promise<SteadyState> {
    return this.#enqueue(async () => {
      const path = new OptionPath('invalid-option', OWNER);
      const { tolerance = 1e-4, maxSteps = Math.ceil(500 / this.dt), signal, onProgress } = options;
      number({ min: 0 }).check(tolerance, path.at('tolerance'));
      integer(0).check(maxSteps, path.at('maxSteps'));
      await this.#advance(0);
      for (let steps = 0; ;) {
        const residual = await this.#readResidual();
        if (residual <= tolerance || steps >= maxSteps)
          return { steady: residual <= tolerance, residual, steps };
        for (const next = Math.min(steps + Math.ceil(4 / this.dt), maxSteps); steps < next;) {
          throwIfAborted(signal);
          steps += await this.#advance(next - steps);
        }
        onProgress?.({ phase: 'compute', loaded: steps, total: undefined });
      }
    });
  }

  /** Back to rest, without the snapshots. */
  reset(): Promise<void> {
    return this.#enqueue(() => this.#restart(this.#settings));
  }

  override read(): ReturnType<ResidentFields<Name>['read']> {
    return this.#enqueue(async () => {
      if (gridKey(this.#settings) !== gridKey(this.#run.settings)) await this.#restart(this.#settings);
      return super.read();
    });
  }

  /** Frees its memory, and that of its snapshots. */
  destroy(): void {
    // A second call must do nothing, since the pool may have given the buffers to another user by then.
    if (this.#destroyed) return;
    this.#destroyed = true;
    // Queued as an engine task, since a pass that uses the buffers may be under way.
    const free = (): void | Promise<void> =>
      this.#run.solver instanceof HostSolver ? this.#free() : this.onGpu(() => () => this.#free());
    this.#queue.run(free).catch(() => {});
  }

  /** @internal */
  protected recordPlanes(job: Job): Planes {
    return { ...this.#frame, buffer: this.#solverFor(job).recordPlanes(job, this.#run.settings) };
  }

  /** @internal */
  protected get hostValues(): Float32Array | undefined {
    const { solver } = this.#run;
    if (!(solver instanceof HostSolver)) return undefined;
    this.#throwIfDestroyed();
    return solver.state;
  }

  get #current(): Run {
    // Reading the version subscribes an effect to later steps.
    void this.#version.value;
    return this.#run;
  }

  get #settings(): Settings {
    return checkSettings(currentValue(this.#options));
  }

  get #frame(): Omit<Planes, 'buffer'> {
    const { settings } = this.#run;
    return { names: this.names, width: settings.width, height: settings.height, ...rangesOf(settings) };
  }

  #enqueue<T>(task: () => Promise<T>): Promise<T> {
    return this.#queue.run(() => {
      this.#throwIfDestroyed();
      return task();
    });
  }

  #throwIfDestroyed(): void {
    if (this.#destroyed) throw new PixelfoldError('destroyed', `${OWNER}: it was destroyed.`);
  }

  #solverFor(job: Job): Solver {
    this.#throwIfDestroyed();
    const { solver } = this.#run;
    if (solver instanceof Solver && solver.gpu === job.gpu) return solver;
    throw lostState();
  }

  #warn(settings: Settings): void {
    const warning = warningOf(settings);
    if (warning && warning !== this.#warned) this.#onWarning(warning);
    this.#warned = warning;
  }

  async #restart(settings: Settings): Promise<void> {
    const begin = (solver: Run['solver'], snapshot: Held | undefined): Run => {
      this.#free();
      this.#run = { solver, settings, steps: 0, time: 0, snapshots: [] };
      this.#afterStep(snapshot);
      return this.#run;
    };
    const run = await ifGpu(
      this.onGpu((job) => {
        const solver = new Solver(job, settings);
        const first = settings.snapshots && solver.recordPlanes(job, settings);
        return () => {
          job.keep(solver.buffers);
          return begin(solver, first && { gpu: job.gpu, buffer: job.keep([first])[0] });
        };
      }),
    );
    if (run) return;
    const solver = new HostSolver(settings);
    begin(solver, settings.snapshots && solver.state);
  }

  /** Takes up to `most` steps with the settings as they are now, and returns how many. With 0, it only applies them. */
  async #advance(most: number): Promise<number> {
    const settings = this.#settings;
    this.#warn(settings);
    if (gridKey(settings) !== gridKey(this.#run.settings)) await this.#restart(settings);
    const run = this.#run;
    if (most === 0 && run.heating === heatingKey(settings)) return 0;
    const every = settings.snapshots?.every ?? Infinity;
    const count = Math.min(most, run.solver.stepsAtOnce(settings), every - (run.steps % every));
    const takesSnapshot = count > 0 && (run.steps + count) % every === 0;
    const isNewHeating = run.heating !== heatingKey(settings);
    const finish = (snapshot: Held | undefined): number => {
      run.heating = heatingKey(settings);
      if (count === 0) return 0;
      run.settings = settings;
      run.steps += count;
      run.time = Number((run.time + count * settings.dt).toPrecision(13));
      this.#afterStep(snapshot);
      return count;
    };
    if (run.solver instanceof HostSolver) {
      const { solver } = run;
      this.#engine.throwIfDestroyed();
      this.#throwIfDestroyed();
      if (isNewHeating) await solver.setHeating(settings);
      if (count > 0) solver.state = await solver.stepped(settings, count);
      return finish(takesSnapshot ? solver.state : undefined);
    }
    const stepping = this.onGpu((job) => {
      const solver = this.#solverFor(job);
      if (isNewHeating) solver.recordHeating(job, settings);
      const slot = solver.recordSteps(job, settings, count);
      const planes = takesSnapshot ? solver.recordPlanes(job, settings, slot) : undefined;
      return () => {
        solver.slot = slot;
        return finish(planes && { gpu: job.gpu, buffer: job.keep([planes])[0] });
      };
    });
    const taken = await ifGpu(stepping);
    if (taken !== undefined) return taken;
    // The engine has gone to the CPU. A model at rest had nothing to lose.
    if (run.steps > 0) throw lostState();
    await this.#restart(settings);
    return this.#advance(most);
  }

  #afterStep(snapshot: Held | undefined): void {
    const run = this.#run;
    if (snapshot) {
      const bytes = 4 * this.names.length * run.settings.width * run.settings.height;
      const most =
        run.settings.snapshots?.keep ??
        Math.max(2, Math.min(Math.floor(SNAPSHOT_BYTES / bytes), MAX_SNAPSHOTS));
      run.snapshots = [...run.snapshots, new Snapshot(this.#engine, OWNER, snapshot, this.#frame, run)];
      for (const old of run.snapshots.splice(0, run.snapshots.length - most)) old.free();
    }
    this.#version.value = this.#version.peek() + 1;
  }

  async #readResidual(): Promise<number> {
    const settings = { ...this.#run.settings, damping: this.#settings.damping };
    const { solver } = this.#run;
    const [residual, greatest] =
      solver instanceof HostSolver
        ? await solver.residual(settings)
        : new Float32Array(
            await this.onGpu((job, read) => read(this.#solverFor(job).recordResidual(job, settings), 0, 8)),
          );
    if (greatest < DIVERGED) return residual;
    const cause = warningOf(settings)?.slice(OWNER.length + 2) ?? 'Earlier settings were unstable.';
    throw new PixelfoldError(
      'diverged',
      `${OWNER}: it diverged within ${this.#run.steps} steps, and needs a reset(). The cause: ${cause}`,
    );
  }

  #free(): void {
    const { solver, snapshots } = (this.#run as Run | undefined) ?? {};
    if (solver instanceof Solver) for (const buffer of solver.buffers) solver.gpu.pool.release(buffer);
    for (const snapshot of snapshots ?? []) snapshot.free();
  }
}
