import type { RunOptions } from '../core/task.js';
import { remember } from '../core/util.js';
import type { BufferUse } from './buffer-pool.js';
import { WORK_BUDGET } from './cost-model.js';
import type { Gpu } from './gpu.js';
import type { Program } from './pipelines.js';
import { ColumnPart } from './resident-columns.js';
import { runSlices, type Readback } from './run-slices.js';
import { watch, type Slice } from './scheduler.js';
import { itemsPerGroup, kernelName, type Kernel, type Variable } from './shader.js';
import { writeUniform, type Uniforms, type Words } from './uniforms.js';

/**
 * A kernel's variables by name. A column is uploaded just before its submit, which spreads uploads over
 * a long job. `null` stands for a read-only buffer that the kernel's constants leave unread. An object must not
 * change once it has been bound, since a uniform that is given the same one again is not written again.
 */
export type Bindings = Record<string, GPUBuffer | ColumnPart | Uniforms[string] | null>;

type Pipeline = Awaited<Program['pipeline']>;
type Command = Slice['commands'][number];
type Resource = GPUBufferBinding | ColumnPart;

const UNIFORM_PAGE = 2 ** 15;
const UNIFORM_ALIGNMENT = 256;
/** Must match lib/threads.wgsl. */
const GROUPS_PER_ROW = 32_768;

function groupsFor(kernel: Kernel, items: number): [number, number] {
  const groups = Math.ceil(items / itemsPerGroup(kernel));
  return [Math.min(groups, GROUPS_PER_ROW), Math.ceil(groups / GROUPS_PER_ROW)];
}

const emptySlice = (): Slice => ({ commands: [], columns: [], work: 0, workload: new Map() });

/** Records the passes of a whole pipeline, in slices that the scheduler may part or join. */
export class Job {
  readonly gpu: Gpu;
  readonly #slices = [emptySlice()];
  readonly #programs = new Map<Kernel, Program>();
  readonly #pipelines = new Map<Program, Pipeline>();
  readonly #buffers = new Set<GPUBuffer>();
  readonly #readbacks: Readback[] = [];
  readonly #errors: Promise<GPUError | undefined>[] = [];
  /** Each uniform's latest value, and where that was written. */
  readonly #written = new Map<Variable, { values: Uniforms[string]; binding: GPUBufferBinding }>();
  #draws = false;
  #isCompiled = false;
  #ended = false;
  #placeholder?: GPUBuffer;
  #page?: Words & { buffer: GPUBuffer; used: number };

  constructor(gpu: Gpu) {
    this.gpu = gpu;
  }

  /** A buffer of undefined contents. It returns to the pool when the job ends, unless it is kept. */
  buffer(bytes: number, use?: BufferUse): GPUBuffer {
    // A recording that was cancelled while it waited for code must not go on to allocate.
    if (this.#ended) throw new Error('The job has ended.');
    const { pool } = this.gpu;
    let buffer = pool.reuse(bytes, use)!;
    if (!buffer) this.#errors.push(watch(this.gpu, () => (buffer = pool.acquire(bytes, use))));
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
    this.#record((encoding) => encoding.encoder().clearBuffer(buffer, 0, bytes));
  }

  copy(
    from: GPUBuffer | ColumnPart,
    fromOffset: number,
    to: GPUBuffer,
    toOffset: number,
    bytes: number,
  ): void {
    this.#record((encoding) =>
      encoding.encoder().copyBufferToBuffer(this.#resolve(from), fromOffset, to, toOffset, bytes),
    );
    if (from instanceof ColumnPart) this.#slice.columns.push(from);
  }

  /** The function that this returns gives the bytes, once the job has run. */
  read(source: GPUBuffer, offset: number, bytes: number): () => Promise<ArrayBuffer> {
    const readback: Readback = { staging: this.buffer(bytes, 'readback'), bytes };
    this.copy(source, offset, readback.staging, 0, bytes);
    this.#readbacks.push(readback);
    return async () => readback.copy as ArrayBuffer;
  }

  /** Runs a kernel over `items`, or in as many workgroups as a buffer says. `work` is its cost in units of one row. */
  dispatch(kernel: Kernel, bindings: Bindings, items: number | GPUBuffer, work = Number(items) || 0): void {
    if (items === 0) return;
    const program = this.#programOf(kernel);
    const resources = this.#bind(kernel, program, bindings);
    this.#recordPass(program, work, resources, (pass) => {
      pass.setBindGroup(0, this.#bindGroup(program, resources));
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

  /** Dispatches a kernel `count` times, with each set of bindings in turn. As many as fit a slice count as one pass. */
  repeat(kernel: Kernel, cycle: Bindings[], count: number, items: number, workEach: number): void {
    const program = this.#programOf(kernel);
    const sets = cycle.map((bindings) => this.#bind(kernel, program, bindings));
    const perPass = Math.max(1, Math.floor(WORK_BUDGET / workEach));
    for (let first = 0; first < count; first += perPass) {
      const end = Math.min(first + perPass, count);
      this.#recordPass(program, (end - first) * workEach, sets.flat(), (pass) => {
        const groups = sets.map((resources) => this.#bindGroup(program, resources));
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
    const program = this.#programOf(kernel, format);
    const resources = this.#bind(kernel, program, bindings);
    this.#draws = true;
    this.#record((encoding) => {
      const view = target().createView();
      const pass = encoding.encoder().beginRenderPass({
        colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
      });
      pass.setPipeline(this.#pipelines.get(program) as GPURenderPipeline);
      pass.setBindGroup(0, this.#bindGroup(program, resources));
      if (vertices > 0) pass.draw(vertices);
      pass.end();
      this.gpu.counts.passes++;
    });
  }

  /** Waits for the kernels. After that, `run` takes its place among other jobs at once. */
  async compile(): Promise<void> {
    for (const program of new Set(this.#programs.values()))
      this.#pipelines.set(program, await program.pipeline);
    this.#isCompiled = true;
  }

  /** Resolves when the GPU has done all of it. */
  async run(options: RunOptions): Promise<void> {
    if (!this.#isCompiled) await this.compile();
    const recorded = {
      slices: this.#slices,
      readbacks: this.#readbacks,
      draws: this.#draws,
      errors: this.#errors,
    };
    return runSlices(this.gpu, recorded, options);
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

  get #slice(): Slice {
    return this.#slices[this.#slices.length - 1];
  }

  #record(command: Command): void {
    this.#slice.commands.push(command);
  }

  #recordPass(
    program: Program,
    work: number,
    resources: Resource[],
    dispatch: (pass: GPUComputePassEncoder) => void,
  ): void {
    if (this.#slice.work > 0 && work > 0 && this.#slice.work + work > WORK_BUDGET)
      this.#slices.push(emptySlice());
    const slice = this.#slice;
    slice.work += work;
    if (work > 0) slice.workload.set(program, work + (slice.workload.get(program) ?? 0));
    for (const resource of resources) if (resource instanceof ColumnPart) slice.columns.push(resource);
    this.#record((encoding) =>
      dispatch(encoding.computePass(this.#pipelines.get(program) as GPUComputePipeline)),
    );
  }

  #resolve(source: GPUBuffer | ColumnPart): GPUBuffer {
    return source instanceof ColumnPart ? this.gpu.columns.bufferOf(source) : source;
  }

  #programOf(kernel: Kernel, target?: GPUTextureFormat): Program {
    return remember(this.#programs, kernel, () => this.gpu.pipelines.get(kernel, target));
  }

  #bind(kernel: Kernel, program: Program, bindings: Bindings): Resource[] {
    return program.variables.map((variable) => {
      const value = bindings[variable.name];
      if (value === undefined)
        throw new Error(`No binding "${variable.name}" for the kernel "${kernelName(kernel)}".`);
      if (value === null) return { buffer: (this.#placeholder ??= this.buffer(4)) };
      if (value instanceof ColumnPart) return value;
      return value instanceof GPUBuffer ? { buffer: value } : this.#uniform(variable, value);
    });
  }

  #bindGroup({ layout }: Program, resources: Resource[]): GPUBindGroup {
    const entries = resources.map((resource, binding) => ({
      binding,
      resource: resource instanceof ColumnPart ? { buffer: this.#resolve(resource) } : resource,
    }));
    return this.gpu.device.createBindGroup({ layout, entries });
  }

  /** Uniforms share pages. A page is written when the job runs, by when it has been filled. */
  #uniform(variable: Variable, values: Uniforms[string]): GPUBufferBinding {
    const last = this.#written.get(variable);
    if (last?.values === values) return last.binding;
    const { size } = variable;
    if (!this.#page || this.#page.used + size > UNIFORM_PAGE) {
      const integers = new Uint32Array(UNIFORM_PAGE / 4);
      const floats = new Float32Array(integers.buffer);
      const page = { integers, floats, buffer: this.buffer(UNIFORM_PAGE, 'uniform'), used: 0 };
      this.#record(() => this.gpu.device.queue.writeBuffer(page.buffer, 0, integers.buffer, 0, page.used));
      this.#page = page;
    }
    const binding = { buffer: this.#page.buffer, offset: this.#page.used, size };
    writeUniform(this.#page, binding.offset, variable, values);
    this.#page.used += Math.ceil(size / UNIFORM_ALIGNMENT) * UNIFORM_ALIGNMENT;
    this.#written.set(variable, { values, binding });
    return binding;
  }
}
