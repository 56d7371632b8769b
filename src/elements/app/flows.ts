// A document's sources and pipelines as loaders. Each works only when a view asks for its data, and all views share the result.
import { effect, signal, untracked, type Signal } from '@preact/signals-core';
import { checkFileOptions, type FileOptions } from '../../io/file-options.js';
import { isSavedSlices } from '../../io/grid/formats.js';
import { mapValues } from '../../core/util.js';
import { quote } from '../../core/errors.js';
import { currentValue } from '../../params/live.js';
import { fileAttributes } from '../../io/file-attributes.js';
import { checkInput, isSource } from '../../core/input.js';
import { integer, text } from '../../core/options/types.js';
import { checkOptions, optional, required, type OptionPath } from '../../core/options/schema.js';
import { checkSteps, type CheckedStep } from '../../steps/registry.js';
import { dependsOnView, isFilter } from '../../steps/traits.js';
import { DataLoader, type DataRequest } from '../data/data-loader.js';
import { isFile } from '../../io/loaders.js';
import { sharedEngine } from '../data/engine.js';
import { Latest } from '../shared/latest.js';
import { anything } from '../shared/properties.js';
import { located, documentPaths, within } from '../shared/located.js';
import { lookUp, stepsAt, withParameters, type Parameters } from './options.js';

type LiveStep = Record<string, unknown>;

/** A loader, and the steps that are left for whatever shows it. */
export interface Flow {
  dataLoader: DataLoader;
  steps: LiveStep[];
}

const sourceSchema = {
  src: optional(text),
  data: optional(anything),
  window: optional(integer(1)),
  ...mapValues(fileAttributes, () => optional(anything)),
  variable: optional(anything),
  select: optional(anything),
};

function notifyOnChange(loader: DataLoader, options: unknown, closed: AbortSignal): void {
  const stop = effect(() => {
    // Reading the options subscribes to the parameters in them.
    currentValue(options);
    untracked(() => loader.notify());
  });
  closed.addEventListener('abort', stop);
}

export class SourceLoader extends DataLoader {
  readonly request: Signal<DataRequest>;

  /** Its `variable` and `select`, with any parameters in place. */
  readonly slicing: Record<string, unknown>;

  constructor(given: Record<string, unknown>, parameters: Parameters, path: OptionPath, closed: AbortSignal) {
    const { src, data, window, variable, select, ...file } = checkOptions(sourceSchema, given, path);
    const slicing = withParameters({ variable, select }, parameters, path) as Record<string, unknown>;
    // An archive holds the slices of a grid file that its parameters can reach, which then stand for the file.
    const isSliced = isSavedSlices(data);
    if (src !== undefined && data !== undefined) path.fail('takes src or data, not both.');
    const request = signal<DataRequest>({
      ...(isSliced ? { src: data } : { src, data }),
      window,
      file: within(path, () => checkFileOptions(file, 'file')),
    });
    super(() => {
      const own = request.peek();
      return { ...own, file: { ...own.file, ...(untracked(() => currentValue(slicing)) as FileOptions) } };
    });
    this.request = request;
    this.slicing = slicing;
    notifyOnChange(this, slicing, closed);
    documentPaths.set(this, path);
  }

  replace(given: unknown): void {
    const { window, file } = this.request.peek();
    this.request.value = isFile(given) ? { src: given, file, window } : { data: given, window };
    this.notify();
  }
}

/** The table or grid that some steps make of another loader. */
class PipelineLoader extends DataLoader {
  readonly #upstream: DataLoader;
  readonly #steps: LiveStep[];
  readonly #result: Latest<unknown>;

  constructor({ dataLoader: upstream, steps }: Flow, path: OptionPath, closed: AbortSignal) {
    const result = new Latest<unknown>(() => this.notify());
    super(() => ({ data: result.value }));
    this.#upstream = upstream;
    this.#steps = steps;
    this.#result = result;
    documentPaths.set(result, path);
    upstream.consumers.add({ wanted: [], requestUpdate: () => this.notify() });
    notifyOnChange(this, steps, closed);
  }

  override get isLive(): boolean {
    return this.#upstream.isLive;
  }

  override open(): void {
    const upstream = this.#upstream;
    const result = this.#result;
    upstream.open();
    const input = upstream.value;
    const steps = untracked(() => currentValue(this.#steps));
    if (input === undefined || upstream.error) {
      result.clear();
    } else if (!upstream.loading || this.isLive) {
      const key = JSON.stringify([[checkInput(input)].flat().map((item) => item.key), steps]);
      const run = async (signal: AbortSignal): Promise<unknown> => {
        const plan = await (await sharedEngine()).compile(input, steps, { signal });
        return plan.run(null, { signal });
      };
      result.request(key, run, isSource(input));
    }
    super.open();
    // With live rows it is always a little behind, which must not count as loading.
    const isShown = this.isLive && result.value !== undefined;
    this.loading = upstream.loading ?? (isShown ? undefined : result.pending);
    this.progress = upstream.progress;
    this.error = located(upstream, upstream.error) ?? located(result, result.error);
  }

  override close(): void {
    this.#result.clear();
    super.close();
  }
}

export const checkedNow = (steps: LiveStep[]): CheckedStep[] =>
  steps.length > 0 ? checkSteps(currentValue(steps)) : [];

export class Flows {
  readonly sources = new Map<string, SourceLoader>();
  readonly #all = new Map<string, Flow>();
  readonly #closed = new AbortController();

  constructor(
    sources: Record<string, Record<string, unknown>>,
    pipelines: Record<string, Record<string, unknown>>,
    parameters: Parameters,
    path: OptionPath,
  ) {
    for (const [name, given] of Object.entries(sources)) {
      const loader = new SourceLoader(given, parameters, path.at('sources').at(name), this.#closed.signal);
      this.sources.set(name, loader);
      this.#all.set(name, { dataLoader: loader, steps: [] });
    }
    const names = new Map([...this.sources.keys(), ...Object.keys(pipelines)].map((name) => [name, name]));
    const resolve = (name: string, chain: string[]): Flow => {
      const known = this.#all.get(name);
      if (known) return known;
      const own = path.at('pipelines').at(name);
      const { input, steps } = checkOptions(
        { input: required(text), steps: required(anything) },
        pipelines[name],
        own,
      );
      if (chain.includes(input))
        own.at('input').fail(`goes round in a circle: ${[...chain, input].map(quote).join(' needs ')}.`);
      const before = resolve(lookUp(names, input, 'source or pipeline', own.at('input')), [...chain, input]);
      const flow = this.#extended(before, stepsAt(steps, parameters, own.at('steps')), own);
      this.#all.set(name, flow);
      return flow;
    };
    for (const name of Object.keys(pipelines)) {
      if (this.sources.has(name)) path.at('pipelines').at(name).fail('has the name of a source.');
      resolve(name, [name]);
    }
  }

  /** Where there is only one source, it need not be named. */
  get(name: unknown, path: OptionPath): Flow {
    if (name !== undefined) return lookUp(this.#all, name, 'source or pipeline', path);
    return this.sources.size === 1
      ? [...this.#all.values()][0]
      : path.fail('is required, unless there is exactly one source.');
  }

  /** Frees the data until a view asks again. */
  release(): void {
    for (const { dataLoader } of this.#all.values()) dataLoader.close();
  }

  close(): void {
    this.#closed.abort();
    this.release();
  }

  /** Filters at the end are left to the views, where they are a mask on the backend and copy no rows. */
  #extended(before: Flow, more: LiveStep[], path: OptionPath): Flow {
    const steps = [...before.steps, ...more];
    const checked = checkedNow(steps);
    const limit = checked.findIndex(dependsOnView);
    const end = checked.slice(0, limit < 0 ? undefined : limit).findLastIndex((step) => !isFilter(step)) + 1;
    const made = { dataLoader: before.dataLoader, steps: steps.slice(0, end) };
    return {
      dataLoader: end > 0 ? new PipelineLoader(made, path, this.#closed.signal) : before.dataLoader,
      steps: steps.slice(end),
    };
  }
}
