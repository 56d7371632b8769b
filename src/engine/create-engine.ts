import { isRecord } from '../data/util.js';
import { Gpu } from '../gpu/gpu.js';
import { choice } from '../pipeline/kinds.js';
import { checkOptions, defaulted, optional, Place, type Kind } from '../pipeline/options.js';
import { BackendSource } from './backend-source.js';
import type { BackendName } from './backend.js';
import { Engine } from './engine.js';
import { Runner } from './runner.js';
import { WebGpuBackend } from './webgpu-backend.js';

export interface EngineOptions {
  /** `auto` takes WebGPU if there is an adapter, and else the CPU. */
  backend?: 'auto' | BackendName;
  /** A device of your own. The engine keeps within its limits, and neither destroys nor replaces it. */
  device?: GPUDevice;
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
  if (device && backend !== 'cpu') return new Engine(new Runner(new WebGpuBackend(new Gpu(device), false)));
  const source = new BackendSource(backend);
  return new Engine(new Runner(await source.first(), source));
}
