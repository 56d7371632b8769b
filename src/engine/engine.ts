import { primitiveCount, type Scales } from '../aggregate/glyph.js';
import type { TaskOptions } from '../data/read/source.js';
import { isRecord } from '../data/util.js';
import { PixelfoldError } from '../errors.js';
import { Gpu, requestDevice } from '../gpu/gpu.js';
import type { Target } from '../image/present.gpu.js';
import { checkInput } from '../pipeline/input.js';
import { choice } from '../pipeline/kinds.js';
import { checkOptions, defaulted, optional, Place, type Kind } from '../pipeline/options.js';
import { schemas, type Step } from '../pipeline/steps.js';
import type { Input, ResultOf } from '../pipeline/values.js';
import type { View } from '../pipeline/view.js';
import type { BackendName } from './backend.js';
import { buildGraph, indexable } from './graph.js';
import { Picture } from './picture.js';
import { Runner, type EngineStats } from './runner.js';
import { download } from './transfer.js';
import { WebGpuBackend } from './webgpu-backend.js';

export interface EngineOptions {
  backend?: 'auto' | BackendName;
  /** A device of your own. The engine keeps within its limits, and never destroys it. */
  device?: GPUDevice;
}

/** The coordinates to index, named as for `points` or `trimesh`. */
export interface IndexOptions {
  x?: string;
  y?: string;
  geometry?: string;
  corners?: readonly string[];
}

/** Runs pipelines. Columns stay on the backend between runs, and so do recent results. */
export class Engine {
  readonly backend: BackendName;
  readonly #runner: Runner;

  /** @internal */
  constructor(runner: Runner) {
    this.#runner = runner;
    this.backend = runner.backend.name;
  }

  /** The result is plain data that needs no disposal. */
  async run<I extends Input, S extends Step>(
    input: I,
    steps: readonly S[],
    view?: View | null,
    options?: TaskOptions,
  ): Promise<ResultOf<I, S>> {
    const graph = buildGraph(input, steps, view);
    const results = await this.#runner.request((batch, evaluate) => {
      const readers = [graph].flat().map((node) => download(batch, evaluate(node)));
      return () => Promise.all(readers.map((read) => read()));
    }, options);
    return (Array.isArray(graph) ? results : results[0]) as ResultOf<I, S>;
  }

  /**
   * Like `run`, but the image ends in a canvas, and nothing is read back. A `share` below 1 asks for a preview.
   * @internal
   */
  async draw(
    input: unknown,
    steps: unknown,
    view: View,
    target: Target,
    options: TaskOptions & { share?: number } = {},
  ): Promise<Picture> {
    const node = buildGraph(input, steps, view, options.share);
    const fail = (): never => {
      throw new PixelfoldError(
        'invalid-step',
        'A plot needs steps that end in one image. Add shade(), or stack() for a list.',
      );
    };
    if (Array.isArray(node)) return fail();
    return this.#runner.request((batch, evaluate) => {
      const image = evaluate(node);
      if (image.kind !== 'image') return fail();
      batch.present(image, target);
      const picture = new Picture(this.#runner, node, evaluate);
      return () => picture;
    }, options);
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
      new Place('invalid-option', 'index'),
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
    for (const primitives of indexable(input, steps, scales)) {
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

const gpuDevice: Kind<GPUDevice> = {
  check: (value, place) =>
    isRecord(value) && 'queue' in value
      ? (value as unknown as GPUDevice)
      : place.expected('a GPUDevice', value),
  fromText: (text) => text,
};

const engineSchema = {
  backend: defaulted(choice('auto', 'webgpu', 'cpu'), 'auto'),
  device: optional(gpuDevice),
};

export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  const { backend, device } = checkOptions(
    engineSchema,
    options,
    new Place('invalid-option', 'createEngine'),
  );
  if (backend === 'cpu')
    throw new PixelfoldError('invalid-option', 'createEngine: this version has only the "webgpu" backend.');
  return new Engine(new Runner(new WebGpuBackend(new Gpu(device ?? (await requestDevice())), !device)));
}
