import { idOf } from '../core/util.js';
import { PixelfoldError } from '../core/errors.js';
import { kernelName, link, locate, variablesOf, type Kernel, type Variable } from './shader.js';

export interface Program {
  variables: Variable[];
  layout: GPUBindGroupLayout;
  pipeline: Promise<GPUComputePipeline | GPURenderPipeline>;
}

/** For premultiplied colours. */
const OVER: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };

/** Compiles each kernel once, in the background, with the layout that its source declares. */
export class Pipelines {
  readonly #device: GPUDevice;
  readonly #programs = new Map<string, Program>();

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  get size(): number {
    return this.#programs.size;
  }

  /** With a `target` format, the kernel is a vertex and a fragment shader. */
  get(kernel: Kernel, target?: GPUTextureFormat): Program {
    const key = JSON.stringify([kernel.shaders.map(idOf), kernel.constants, target]);
    let program = this.#programs.get(key);
    if (!program) {
      program = this.#compile(kernel, target);
      this.#programs.set(key, program);
      program.pipeline.catch(() => this.#programs.delete(key));
    }
    return program;
  }

  #compile(kernel: Kernel, target?: GPUTextureFormat): Program {
    const device = this.#device;
    const label = kernelName(kernel);
    const code = link(kernel);
    const variables = variablesOf(kernel);
    // In compatibility mode, the vertex stage may have no storage buffers.
    const visibility = target ? GPUShaderStage.FRAGMENT : GPUShaderStage.COMPUTE;
    const entries = variables.map(({ type }, binding) => ({ binding, visibility, buffer: { type } }));
    const layout = device.createBindGroupLayout({ label, entries });
    // A fault is reported by the pipeline, and must not also count as an uncaptured error.
    device.pushErrorScope('validation');
    const module = device.createShaderModule({ label, code });
    device.popErrorScope().catch(() => {});
    const common = { label, layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }) };
    const compiling = target
      ? device.createRenderPipelineAsync({
          ...common,
          vertex: { module },
          fragment: { module, targets: [{ format: target, blend: { color: OVER, alpha: OVER } }] },
        })
      : device.createComputePipelineAsync({ ...common, compute: { module } });
    const explain = async (cause: Error): Promise<never> => {
      const [first] = (await module.getCompilationInfo()).messages.filter(({ type }) => type === 'error');
      const place = first
        ? { ...locate(kernel, first.lineNum), column: first.linePos }
        : { line: 0, column: 0 };
      if (kernel.explain) throw kernel.explain({ ...place, message: (first ?? cause).message });
      const reason = first ? `${first.message} in \`${code.split('\n')[first.lineNum - 1]}\`` : cause.message;
      throw new PixelfoldError('gpu-failed', `The kernel "${label}" did not compile: ${reason}`, { cause });
    };
    return { variables, layout, pipeline: compiling.catch(explain) };
  }
}
