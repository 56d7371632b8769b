import type { TaskOptions } from '../data/read/source.js';
import { isRecord } from '../data/util.js';
import { PixelfoldError } from '../errors.js';
import { Gpu, requestDevice } from '../gpu/gpu.js';
import type { Target } from '../image/present.gpu.js';
import { checkInput } from '../pipeline/input.js';
import { choice } from '../pipeline/kinds.js';
import { checkOptions, defaulted, optional, Place, type Kind } from '../pipeline/options.js';
import type { Step } from '../pipeline/steps.js';
import type { Input, ResultOf } from '../pipeline/values.js';
import type { View } from '../pipeline/view.js';
import type { BackendName } from './backend.js';
import { buildGraph } from './graph.js';
import { Picture } from './picture.js';
import { Runner, type EngineStats } from './runner.js';
import { download } from './transfer.js';
import { WebGpuBackend } from './webgpu-backend.js';

export interface EngineOptions {
  backend?: 'auto' | BackendName;
  /** A device of your own. The engine keeps within its limits, and never destroys it. */
  device?: GPUDevice;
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
   * Like `run`, but the image ends in a canvas, and nothing is read back.
   * @internal
   */
  async draw(
    input: unknown,
    steps: unknown,
    view: View,
    target: Target,
    options?: TaskOptions,
  ): Promise<Picture> {
    const node = buildGraph(input, steps, view);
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
