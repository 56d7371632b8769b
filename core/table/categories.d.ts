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
    webgpu(): Promise<GpuRecorder<Plan>>;
    cpu(): Promise<CpuRecorder<Plan>>;
}
/** What a step sees of the backend. All that is recorded into one batch shares a submit. */
export interface Recording<S> {
    readonly backend: BackendName;
    /** The largest block of storage. */
    readonly maxBytes: number;
    upload(data: ArrayBufferView): S;
    record<Plan>(operation: Operation<Plan>, plan: Plan, inputs?: S[]): Promise<Stores<S>>;
}
export {};
