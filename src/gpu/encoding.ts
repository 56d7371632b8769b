import type { Gpu } from './gpu.js';

/** One command buffer in the making. Neighbouring dispatches share a compute pass. */
export class Encoding {
  readonly #gpu: Gpu;
  readonly #encoder: GPUCommandEncoder;
  #pass?: GPUComputePassEncoder;
  #pipeline?: GPUComputePipeline;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#encoder = gpu.device.createCommandEncoder();
  }

  /** For anything but a dispatch. */
  encoder(): GPUCommandEncoder {
    this.#pass?.end();
    this.#pass = this.#pipeline = undefined;
    return this.#encoder;
  }

  computePass(pipeline: GPUComputePipeline): GPUComputePassEncoder {
    // A profiler can time only whole passes.
    if (!this.#pass || this.#gpu.timePass)
      this.#pass = this.encoder().beginComputePass({ timestampWrites: this.#gpu.timePass?.(pipeline.label) });
    if (pipeline !== this.#pipeline) this.#pass.setPipeline(pipeline);
    this.#pipeline = pipeline;
    this.#gpu.counts.passes++;
    return this.#pass;
  }

  submit(): void {
    this.#gpu.device.queue.submit([this.encoder().finish()]);
    this.#gpu.counts.submits++;
  }
}
