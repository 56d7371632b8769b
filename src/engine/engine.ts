import { checkInput } from '../core/input.js';
import { loadOnce } from '../core/on-demand.js';
import { checkOptions, OptionPath } from '../core/options/schema.js';
import type { CheckedSelection } from '../core/selection.js';
import type { RowSet } from '../core/table/row-set.js';
import type { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import type { Input } from '../core/values.js';
import type { View } from '../core/view.js';
import type { Task } from '../sources/source.js';
import type { Primitives } from '../steps/glyphs/glyph.js';
import { points } from '../steps/glyphs/points.js';
import { trimesh } from '../steps/glyphs/trimesh.js';
import type { AnyStep } from '../steps/registry.js';
import type { ResultOf } from '../steps/result-type.js';
import type { BackendName } from './backend.js';
import { compile, type Plan } from './plan.js';
import type { BinnedAggregate, BinRequest, Listing } from './queries.js';
import type { EngineStats, GpuTask, Runner } from './runner.js';
import type { TablePyramid } from './table-pyramid.js';
import { tagInstances } from '../core/proxies.js';

export type { GpuTask };

const queries = (): Promise<typeof import('./queries.js')> => import('./queries.js');

/** The coordinates to index, named as for `points` or `trimesh`. */
export interface IndexOptions {
  x?: string;
  y?: string;
  geometry?: string;
  corners?: readonly string[];
}

/** Runs pipelines. Columns stay on the backend between runs, and so do recent results. */
export class Engine {
  static {
    tagInstances(this, 'Engine');
  }

  readonly #runner: Runner;

  /** @internal */
  constructor(runner: Runner) {
    this.#runner = runner;
  }

  /** It changes to 'cpu' if the engine goes on there after a lost device, or a kernel that the GPU refused. */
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
    input: I,
    steps: readonly S[],
    view?: View | null,
    options?: TaskOptions,
  ): Promise<ResultOf<I, S>> {
    const plan = await this.compile(input, steps, options);
    return (await plan.run(view, options)) as ResultOf<I, S>;
  }

  /**
   * Checks a pipeline and loads its code.
   * @internal
   */
  compile(input: unknown, steps: unknown, options?: Pick<TaskOptions, 'signal'>): Promise<Plan> {
    return compile(this.#runner, input, steps, options?.signal);
  }

  /**
   * Runs work that has no counterpart on the CPU, in its turn among the engine's other work.
   * @internal
   */
  onGpu<T>(owner: string, task: GpuTask<T>, options?: TaskOptions): Promise<T> {
    return this.#runner.onGpu(owner, task, options);
  }

  /** @internal */
  async select(table: Table, selections: CheckedSelection[], options?: TaskOptions): Promise<RowSet> {
    return (await loadOnce(queries)).selectRows(this.#runner, table, selections, options);
  }

  /** @internal */
  async list(table: Table, selections: CheckedSelection[], options?: TaskOptions): Promise<Listing> {
    return (await loadOnce(queries)).listRows(this.#runner, table, selections, options);
  }

  /** @internal */
  async aggregateBins(
    table: Table,
    selections: CheckedSelection[],
    request: BinRequest,
    options?: TaskOptions,
  ): Promise<BinnedAggregate> {
    return (await loadOnce(queries)).aggregateBins(this.#runner, table, selections, request, options);
  }

  /**
   * Readies a table in memory for selections by the same columns as this one. No result changes.
   * @internal
   */
  async prepareBrush(table: Table, selection: CheckedSelection): Promise<void> {
    return (await loadOnce(queries)).prepareBrush(this.#runner, table, selection);
  }

  /**
   * For asking a data source directly.
   * @internal
   */
  async taskFor(op: string, filters: CheckedSelection[], options?: TaskOptions): Promise<Task> {
    return (await loadOnce(queries)).taskFor(this.#runner, op, filters, options);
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
    options?: Pick<TaskOptions, 'signal' | 'onProgress'>,
  ): Promise<void> {
    const isMesh = [checkInput(input)].flat()[0].kind === 'mesh';
    const { x, y, geometry, corners } = { ...trimesh.definition.options, ...points.definition.options };
    checkOptions(
      { x, y, ...(isMesh ? { corners } : { geometry }) },
      coordinates,
      new OptionPath('invalid-option', 'index'),
    );
    const plan = await this.compile(input, [isMesh ? trimesh(coordinates) : points(coordinates)], options);
    await plan.index({ xScale: 'linear', yScale: 'linear' }, 0, options);
  }

  /**
   * Merges a table's rows beforehand, for these steps' filters and reduction. From then on, a run in a view from the
   * result's `snap` costs its pixels and not its rows. No result changes. `view` gives the scales and a pixel's shape.
   */
  async pyramid(
    input: Input,
    steps: readonly AnyStep[],
    view: View,
    options?: TaskOptions,
  ): Promise<TablePyramid> {
    return (await this.compile(input, steps, options)).pyramid(view, options);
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

  /** @internal */
  throwIfDestroyed(): void {
    this.#runner.throwIfDestroyed();
  }

  stats(): EngineStats {
    return this.#runner.stats();
  }

  /** Frees everything. Runs that are under way reject. */
  destroy(): void {
    this.#runner.destroy();
  }
}
