import { primitiveCount, type Primitives, type Scales } from '../steps/glyphs/glyph.js';
import { whenKnown } from '../core/not-yet.js';
import type { RowSet } from '../core/table/row-set.js';
import type { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import { namingLackOfMemory, PixelfoldError } from '../core/errors.js';
import type { Job } from '../gpu/job.js';
import type { Target } from '../core/target.js';
import { checkInput, isSource } from '../core/input.js';
import { checkOptions, OptionPath } from '../core/options/schema.js';
import type { CheckedSelection } from '../core/selection.js';
import {
  checkSteps,
  hasStages,
  isSourceStep,
  schemas,
  splitSteps,
  type AnyStep,
  type Step,
} from '../steps/registry.js';
import type { Input, ResultOf } from '../core/values.js';
import type { RowSource } from '../sources/source.js';
import type { View } from '../core/view.js';
import type { BackendName, Batch } from './backend.js';
import { buildGraph, indexable, needsImage } from './graph.js';
import { inheriting } from './inherit.js';
import { Picture } from './picture.js';
import {
  filterTables,
  selectRows,
  tally,
  type Listing,
  type BinnedAggregate,
  type BinRequest,
} from './queries.js';
import type { EngineStats, Runner } from './runner.js';
import type { Early, LastStage } from './stages.js';
import { download } from './transfer.js';

/** The coordinates to index, named as for `points` or `trimesh`. */
export interface IndexOptions {
  x?: string;
  y?: string;
  geometry?: string;
  corners?: readonly string[];
}

/** Records passes, and returns the function that collects the result after they have run. */
export type GpuTask<T> = (job: Job, read: Batch<GPUBuffer>['read']) => () => T | Promise<T>;

const planned = <T>(plan: () => T, options?: TaskOptions): Promise<T> =>
  whenKnown(() => namingLackOfMemory(plan), options?.signal);

/** Runs pipelines. Columns stay on the backend between runs, and so do recent results. */
export class Engine {
  readonly #runner: Runner;

  /** @internal */
  constructor(runner: Runner) {
    this.#runner = runner;
  }

  /** It changes to 'cpu' if the engine goes on there after a lost device. */
  get backend(): BackendName {
    return this.#runner.backend.name;
  }

  /**
   * The device in use, so that a test can destroy it.
   * @internal
   */
  get device(): GPUDevice | undefined {
    return this.#runner.backend.device;
  }

  /**
   * Calls a listener whenever a lost backend has been replaced, before any run is tried again. What was drawn to
   * canvases may be gone by then. Returns the function that stops the calls.
   * @internal
   */
  onRecovered(listener: () => void): () => void {
    return this.#runner.onRecovered(listener);
  }

  /** The result is plain data that needs no disposal. */
  async run<I extends Input, S extends AnyStep>(
    given: I,
    allSteps: readonly S[],
    givenView?: View | null,
    options?: TaskOptions,
  ): Promise<ResultOf<I, S>> {
    const whole = { input: given, steps: allSteps as readonly unknown[], view: givenView } as LastStage;
    const { input, steps, view } = this.#isStaged(whole) ? await this.lastStage(whole, options) : whole;
    if (steps.length === 0)
      return (await import('./public-result.js')).toPublicResult(input) as Promise<ResultOf<I, S>>;
    const { filters, rest } = splitSteps(steps);
    if (rest.length === 0)
      return filterTables(this.#runner, input, filters, options) as Promise<ResultOf<I, S>>;
    const graph = await planned(() => buildGraph(input, steps, view), options);
    const results = await this.#runner.request(async (batch, evaluate) => {
      const readers: ReturnType<typeof download>[] = [];
      for (const node of [graph].flat()) readers.push(download(batch, await evaluate(node)));
      return () => Promise.all(readers.map((read) => read()));
    }, options);
    const result = Array.isArray(graph) ? results : results[0];
    const keepsCells = !isSourceStep(rest[0]) && results.every(({ kind }) => kind !== 'image');
    return (
      keepsCells ? inheriting(result, input, ['x', 'y', 'xCategories', 'yCategories']) : result
    ) as ResultOf<I, S>;
  }

  /**
   * Like `run`, but the image ends in a canvas, and nothing is read back. A `share` below 1 asks for a preview.
   * @internal
   */
  async draw(
    given: unknown,
    allSteps: unknown,
    givenView: View,
    target: Target,
    options: TaskOptions & { share?: number } = {},
  ): Promise<Picture> {
    const whole = { input: given, steps: allSteps as Step[], view: givenView } as LastStage;
    const { input, steps, view, origin } = this.#isStaged(whole)
      ? await this.lastStage(whole, options)
      : whole;
    const node = await planned(() => buildGraph(input, steps, view, options.share, origin), options);
    const fail = (): never => {
      throw needsImage();
    };
    if (Array.isArray(node)) return fail();
    return this.#runner.request(async (batch, evaluate) => {
      const image = await evaluate(node);
      if (image.kind !== 'image') return fail();
      batch.present(image, target);
      const picture = await Picture.of(this.#runner, node, evaluate);
      return () => picture;
    }, options);
  }

  /**
   * Runs the steps that end on the host, and all before them. `early` is as for `Stages.run`.
   * @internal
   */
  async lastStage(
    { input, steps, view }: { input: unknown; steps: unknown; view?: View | null },
    options?: TaskOptions,
    early?: Early,
  ): Promise<LastStage> {
    const { Stages } = await import('./stages.js');
    return whenKnown(
      () => new Stages(this, this.#runner, input, view, options).run(steps, early),
      options?.signal,
    );
  }

  #isStaged({ input, steps }: LastStage): boolean {
    return hasStages(checkSteps(steps), this.backend) || isSource(input);
  }

  /**
   * Runs work that has no counterpart on the CPU, in its turn among the engine's other work.
   * @internal
   */
  onGpu<T>(owner: string, task: GpuTask<T>, options?: TaskOptions): Promise<T> {
    return this.#runner.request((batch) => {
      const { job, read } = batch as unknown as Batch<GPUBuffer>;
      if (job) return task(job, read);
      throw new PixelfoldError(
        'no-webgpu',
        `${owner}: it needs WebGPU, and this engine runs on the CPU. Use a browser with WebGPU, on https or localhost.`,
      );
    }, options);
  }

  /** @internal */
  select(table: Table, selections: CheckedSelection[], options?: TaskOptions): Promise<RowSet> {
    return selectRows(this.#runner, table, selections, options);
  }

  /** @internal */
  async list(table: Table, selections: CheckedSelection[], options?: TaskOptions): Promise<Listing> {
    if (table.source)
      return (await import('./source-stage.js')).listSource(
        this,
        table.source as RowSource,
        selections,
        options,
      );
    const set = await this.select(table, selections, options);
    return { table, set, count: set.size };
  }

  /** @internal */
  async aggregateBins(
    table: Table,
    selections: CheckedSelection[],
    rule: BinRequest,
    options?: TaskOptions,
  ): Promise<BinnedAggregate> {
    if (!table.source) return tally(this.#runner, table, selections, rule, options);
    const { tallySource } = await import('./source-stage.js');
    const owner = table.column(table.names[0], rule.op);
    return this.#runner.stages.once(owner, JSON.stringify([selections, rule]), () =>
      tallySource(this, table.source as RowSource, selections, rule, options),
    );
  }

  /** @internal */
  indexed(primitives: Primitives): Primitives {
    return this.#runner.indexed(primitives);
  }

  /**
   * Orders a table's points, or a mesh's triangles, along a space-filling curve. From then on, a view of those
   * coordinates reads only what it shows. No result changes.
   */
  async index(
    input: Input,
    coordinates: IndexOptions = {},
    options?: Pick<TaskOptions, 'signal'>,
  ): Promise<void> {
    const isMesh = [checkInput(input)].flat()[0].kind === 'mesh';
    const { x, y, geometry, corners } = { ...schemas.trimesh, ...schemas.points };
    checkOptions(
      { x, y, ...(isMesh ? { corners } : { geometry }) },
      coordinates,
      new OptionPath('invalid-option', 'index'),
    );
    await this.indexFor(
      input,
      [{ op: isMesh ? 'trimesh' : 'points', ...coordinates }],
      { xScale: 'linear', yScale: 'linear' },
      0,
      options,
    );
  }

  /**
   * Indexes what a pipeline draws, if that can be indexed and is at least `least` primitives.
   * @internal
   */
  async indexFor(
    input: unknown,
    steps: unknown,
    scales: Scales,
    least: number,
    options?: TaskOptions,
  ): Promise<void> {
    for (const primitives of await planned(() => indexable(input, steps, scales), options)) {
      if (primitiveCount(primitives) >= least) await this.#runner.index(primitives, options?.signal);
    }
  }

  /** Frees an input's columns and cached results now, rather than when it is collected. It can still be used. */
  async release(input: Input): Promise<void> {
    await this.#runner.release([checkInput(input)].flat());
  }

  /**
   * Like `release`, but spares the columns that other inputs share with it.
   * @internal
   */
  async releaseUnshared(input: unknown, others: unknown[]): Promise<void> {
    await this.#runner.release([checkInput(input)].flat(), others.flatMap(checkInput));
  }

  stats(): EngineStats {
    return this.#runner.stats();
  }

  /** Frees everything. Runs that are under way reject. */
  destroy(): void {
    this.#runner.destroy();
  }
}
