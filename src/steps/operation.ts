// The seam between a step and the two backends. A step plans its work as plain data, and each backend has code that
// records that plan.
import { loadOnce } from '../core/on-demand.js';
import type { Job as CpuJob } from '../cpu/host/job.js';
import type { Store as CpuStore } from '../cpu/host/cpu.js';
import type { Job as GpuJob } from '../gpu/job.js';

export type BackendName = 'webgpu' | 'cpu';

/** What an operation leaves on the backend. `S` is a block of the backend's storage. */
export interface Stores<S> {
  store: S;
  /** What it found out besides its pixels, such as a colour scale. */
  findings?: S;
}

/** It may wait for code to load, but not for results: nothing runs until the whole batch is recorded. */
type Recorder<Job, S, Plan> = (job: Job, plan: Plan, inputs: S[]) => Stores<S> | Promise<Stores<S>>;

export type GpuRecorder<Plan> = Recorder<GpuJob, GPUBuffer, Plan>;
export type CpuRecorder<Plan> = Recorder<CpuJob, CpuStore, Plan>;

/** One piece of work, and how to load each backend's code for it. */
export interface Operation<Plan> {
  webgpu: () => Promise<GpuRecorder<Plan>>;
  cpu: () => Promise<CpuRecorder<Plan>>;
}

/** For preloading, which needs no plan. */
export type AnyOperation = Record<BackendName, () => Promise<unknown>>;

/** Loads an operation's code ahead of its first `record`, which would otherwise wait for it. */
export async function loadOperation(operation: AnyOperation, backend: BackendName): Promise<void> {
  await loadOnce(operation[backend]);
}

/** What a step sees of the backend. All that is recorded into one batch shares a submit. */
export interface Recording<S> {
  readonly backend: BackendName;
  /** The largest block of storage. */
  readonly maxBytes: number;
  upload(data: ArrayBufferView): S;
  record<Plan>(operation: Operation<Plan>, plan: Plan, inputs?: S[]): Promise<Stores<S>>;
}

/** Like `mapValues`, for a function that records. It takes one value after another, so that passes keep their order. */
export async function mapInTurn<T, U>(
  values: Record<string, T>,
  map: (value: T, name: string) => Promise<U>,
): Promise<Record<string, U>> {
  const entries: [string, U][] = [];
  for (const [name, value] of Object.entries(values)) entries.push([name, await map(value, name)]);
  return Object.fromEntries(entries);
}
