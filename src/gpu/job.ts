import { paced } from '../core/pace.js';
import type { TaskOptions } from '../core/task.js';
import { memoryError, PixelfoldError, throwIfAborted, wrapError } from '../core/errors.js';
import type { BufferUse } from './buffer-pool.js';
import type { Gpu } from './gpu.js';
import type { Program } from './pipelines.js';
import { ColumnPart } from './resident-columns.js';
import { itemsPerGroup, kernelName, type Kernel, type Variable } from './shader.js';
import { writeUniform, type Uniforms } from './uniforms.js';

/**
 * A kernel's variables by name. A column is uploaded just before its submit, which spreads uploads over
 * a long job. `null` stands for a read-only buffer that the kernel's constants leave unread.
 */
export type Bindings = Record<string, GPUBuffer | ColumnPart | Uniforms[string] | null>;

type Pipeline = Awaited<Program['pipeline']>;
type Command = (encoder: GPUCommandEncoder) => void;

interface Submit {
  commands: Command[];
  columns: ColumnPart[];
  work: number;
}

/** Items of work, such as rows, in one submit. Windows resets a GPU that stays busy for about 2 s. */
export const SUBMIT_BUDGET = 2 ** 22;
const UNIFORM_PAGE = 2 ** 15;
const UNIFORM_ALIGNMENT = 256;
/** Must match lib/threads.wgsl. */
const GROUPS_PER_ROW = 32_768;

function groupsFor(kernel: Kernel, items: number): [number, number] {
  const groups = Math.ceil(items / itemsPerGroup(kernel));
  return [Math.min(groups, GROUPS_PER_ROW), Math.ceil(groups / GROUPS_PER_ROW)];
}

/** Records the passes of a whole pipeline, then runs them in as few submits as is safe. */
export class Job {
  readonly gpu: Gpu;
  readonly #submits: Submit[] = [{ commands: [], columns: [], work: 0 }];
  readonly #pipelines = new Map<Program, Pipeline | undefined>();
  readonly #buffers = new Set<GPUBuffer>();
  readonly #errors: Promise<GPUError | undefined>[] = [];
  #ended = false;
  #placeholder?: GPUBuffer;
  #page?: { bytes: DataView; buffer: GPUBuffer; used: number };

  constructor(gpu: Gpu) {
    this.gpu = gpu;
  }

  /** A buffer of undefined contents. It returns to the pool when the job ends, unless it is kept. */
  buffer(bytes: number, use?: BufferUse): GPUBuffer {
    // A recording that was cancelled while it waited for code must not go on to allocate.
    if (this.#ended) throw new Error('The job has ended.');
    let buffer!: GPUBuffer;
    this.#errors.push(this.gpu.watch(() => (buffer = this.gpu.pool.acquire(bytes, use))));
    this.#buffers.add(buffer);
    return buffer;
  }

  zeroed(bytes: number): GPUBuffer {
    const buffer = this.buffer(bytes);
    this.clear(buffer, bytes);
    return buffer;
  }

  upload(data: ArrayBufferView, use?: BufferUse): GPUBuffer {
    const buffer = this.buffer(data.byteLength, use);
    this.#record(() =>
      this.gpu.device.queue.writeBuffer(buffer, 0, data.buffer, data.byteOffset, data.byteLength),
    );
    return buffer;
  }

  clear(buffer: GPUBuffer, bytes: number): void {
    this.#record((encoder) => encoder.clearBuffer(buffer, 0, bytes));
  }

  copy(
    from: GPUBuffer | ColumnPart,
    fromOffset: number,
    to: GPUBuffer,
    toOffset: number,
    bytes: number,
  ): void {
    this.#record(
      (encoder) => encoder.copyBufferToBuffer(this.#resolve(from), fromOffset, to, toOffset, bytes),
      0,
      { from },
    );
  }

  /** Runs a kernel over `items`, or in as many workgroups as a buffer says. `work` is its cost in units of one row. */
  dispatch(kernel: Kernel, bindings: Bindings, items: number | GPUBuffer, work = Number(items) || 0): void {
    if (items === 0) return;
    const { pipeline, bindGroup } = this.#prepare(kernel, bindings);
    this.#recordPass(kernel, pipeline, work, bindings, (pass) => {
      pass.setBindGroup(0, bindGroup());
      if (typeof items === 'number') pass.dispatchWorkgroups(...groupsFor(kernel, items));
      else pass.dispatchWorkgroupsIndirect(items, 0);
    });
  }

  /** Like `dispatch`, but only if a u32 that an earlier pass has written is 1 rather than 0. */
  dispatchIf(
    flags: GPUBuffer,
    offset: number,
    kernel: Kernel,
    bindings: Bindings,
    items: number,
    work = 0,
  ): void {
    const groups = this.upload(Uint32Array.of(...groupsFor(kernel, items), 0), 'indirect');
    this.copy(flags, offset, groups, 8, 4);
    this.dispatch(kernel, bindings, groups, work);
  }

  /** Dispatches a kernel `count` times, with each set of bindings in turn. As many as fit a submit share one pass. */
  repeat(kernel: Kernel, cycle: Bindings[], count: number, items: number, workEach: number): void {
    const prepared = cycle.map((bindings) => this.#prepare(kernel, bindings));
    const perPass = Math.max(1, Math.floor(SUBMIT_BUDGET / workEach));
    for (let first = 0; first < count; first += perPass) {
      const end = Math.min(first + perPass, count);
      this.#recordPass(kernel, prepared[0].pipeline, (end - first) * workEach, {}, (pass) => {
        const groups = prepared.map(({ bindGroup }) => bindGroup());
        for (let i = first; i < end; i++) {
          pass.setBindGroup(0, groups[i % groups.length]);
          pass.dispatchWorkgroups(...groupsFor(kernel, items));
        }
      });
    }
  }

  /** Clears a texture and draws triangles on it. The texture is asked for late, since a canvas's expires with the task. */
  draw(
    kernel: Kernel,
    bindings: Bindings,
    format: GPUTextureFormat,
    target: () => GPUTexture,
    vertices: number,
  ): void {
    const { pipeline, bindGroup } = this.#prepare(kernel, bindings, format);
    this.#record((encoder) => {
      const view = target().createView();
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
      });
      pass.setPipeline(pipeline() as GPURenderPipeline);
      pass.setBindGroup(0, bindGroup());
      if (vertices > 0) pass.draw(vertices);
      pass.end();
      this.gpu.counts.passes++;
    });
  }

  /** Resolves when the GPU has done all of it. */
  async run({ signal, onProgress }: TaskOptions): Promise<void> {
    const { device } = this.gpu;
    for (const program of this.#pipelines.keys()) this.#pipelines.set(program, await program.pipeline);
    const total = this.#submits.length;
    let previous: Promise<unknown> | undefined;
    for (const [index, { commands, columns }] of this.#submits.entries()) {
      await paced(this.#watched(this.gpu.columns.upload(columns)), signal);
      throwIfAborted(signal);
      this.gpu.lost.throwIfAborted();
      const submit = (): void => {
        const encoder = device.createCommandEncoder();
        for (const command of commands) command(encoder);
        device.queue.submit([encoder.finish()]);
        this.gpu.counts.submits++;
      };
      const submitted = this.gpu.watch(submit);
      const finished = device.queue.onSubmittedWorkDone().catch((error) => {
        throw wrapError(error, 'device-lost', 'The GPU did not finish its work');
      });
      const done = Promise.all([submitted, finished]);
      done.catch(() => {});
      this.#errors.push(submitted);
      // One submit waits behind the running one: the GPU stays busy, and cancelling stays quick.
      if (previous) await previous.then(() => onProgress?.({ phase: 'compute', loaded: index, total }));
      previous = done;
    }
    await previous;
    const errors = (await Promise.all(this.#errors)).filter((each) => each !== undefined);
    // Firefox reports the errors that a lost device causes before the loss, which arrives within one round trip.
    if (errors.length > 0) await device.queue.onSubmittedWorkDone().catch(() => {});
    this.gpu.lost.throwIfAborted();
    // A buffer that could not be made also spoils every command that uses it.
    const lack = errors.find((each) => each instanceof GPUOutOfMemoryError);
    if (lack) throw memoryError('The GPU', lack);
    const [error] = errors;
    if (error)
      throw new PixelfoldError('gpu-failed', `The GPU refused the work: ${error.message}`, { cause: error });
    onProgress?.({ phase: 'compute', loaded: total, total });
  }

  /** The caller takes these over, and must release them to the pool. */
  keep(buffers: GPUBuffer[]): GPUBuffer[] {
    for (const buffer of buffers) this.#buffers.delete(buffer);
    return buffers;
  }

  /** Returns the job's buffers to the pool, except those that the caller takes over. */
  end(kept: GPUBuffer[]): void {
    this.#ended = true;
    for (const buffer of this.#buffers) if (!kept.includes(buffer)) this.gpu.pool.release(buffer);
    this.#buffers.clear();
  }

  /** The same work, with the device's errors caught at each step. */
  *#watched(work: Generator<void>): Generator<void> {
    for (let done: boolean | undefined; !done; yield)
      this.#errors.push(this.gpu.watch(() => (done = work.next().done)));
  }

  #recordPass(
    kernel: Kernel,
    pipeline: () => Pipeline | undefined,
    work: number,
    bindings: Bindings,
    dispatch: (pass: GPUComputePassEncoder) => void,
  ): void {
    const command: Command = (encoder) => {
      const label = kernelName(kernel);
      const pass = encoder.beginComputePass({ label, timestampWrites: this.gpu.timePass?.(label) });
      pass.setPipeline(pipeline() as GPUComputePipeline);
      dispatch(pass);
      pass.end();
      this.gpu.counts.passes++;
    };
    this.#record(command, work, bindings);
  }

  #record(command: Command, work = 0, bindings: Bindings = {}): void {
    let submit = this.#submits[this.#submits.length - 1];
    if (submit.work > 0 && work > 0 && submit.work + work > SUBMIT_BUDGET) {
      submit = { commands: [], columns: [], work: 0 };
      this.#submits.push(submit);
    }
    submit.commands.push(command);
    submit.columns.push(...Object.values(bindings).filter((value) => value instanceof ColumnPart));
    submit.work += work;
  }

  #resolve(source: GPUBuffer | ColumnPart): GPUBuffer {
    return source instanceof ColumnPart ? this.gpu.columns.bufferOf(source) : source;
  }

  #prepare(
    kernel: Kernel,
    bindings: Bindings,
    target?: GPUTextureFormat,
  ): { pipeline: () => Pipeline | undefined; bindGroup: () => GPUBindGroup } {
    const program = this.gpu.pipelines.get(kernel, target);
    this.#pipelines.set(program, undefined);
    const resources = program.variables.map((variable): (() => GPUBufferBinding) => {
      const value = bindings[variable.name];
      if (value === undefined)
        throw new Error(`No binding "${variable.name}" for the kernel "${kernelName(kernel)}".`);
      if (value !== null && !(value instanceof ColumnPart) && !(value instanceof GPUBuffer))
        return this.#uniform(variable, value);
      const buffer = value ?? (this.#placeholder ??= this.buffer(4));
      return () => ({ buffer: this.#resolve(buffer) });
    });
    const entries = (): GPUBindGroupEntry[] =>
      resources.map((resource, binding) => ({ binding, resource: resource() }));
    return {
      pipeline: () => this.#pipelines.get(program),
      bindGroup: () => this.gpu.device.createBindGroup({ layout: program.layout, entries: entries() }),
    };
  }

  /** Uniforms share pages. A page is written when the job runs, by when it has been filled. */
  #uniform(variable: Variable, values: Uniforms[string]): () => GPUBufferBinding {
    const { size } = variable;
    if (!this.#page || this.#page.used + size > UNIFORM_PAGE) {
      const bytes = new DataView(new ArrayBuffer(UNIFORM_PAGE));
      this.#page = { bytes, buffer: this.upload(bytes, 'uniform'), used: 0 };
    }
    const { bytes, buffer, used: offset } = this.#page;
    writeUniform(bytes, offset, variable, values);
    this.#page.used += Math.ceil(size / UNIFORM_ALIGNMENT) * UNIFORM_ALIGNMENT;
    return () => ({ buffer, offset, size });
  }
}
