import { isRecord } from '../core/util.js';
import { Gpu } from '../gpu/gpu.js';
import { choice } from '../core/options/types.js';
import { checkOptions, defaulted, optional, OptionPath, type OptionType } from '../core/options/schema.js';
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

const gpuDevice: OptionType<GPUDevice> = {
  check: (value, path) =>
    isRecord(value) && 'queue' in value
      ? (value as unknown as GPUDevice)
      : path.expected('a GPUDevice', value),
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
    new OptionPath('invalid-option', 'createEngine'),
  );
  if (device && backend !== 'cpu') return new Engine(new Runner(new WebGpuBackend(new Gpu(device), false)));
  const source = new BackendSource(backend);
  return new Engine(new Runner(await source.first(), source));
}
