import { createEngine, type EngineOptions } from '../engine/create-engine.js';
import type { Engine } from '../engine/engine.js';
import { PixelfoldError } from '../errors.js';

/** Node has no WebGPU of its own. Returns whether the optional package that brings one is installed. */
async function installWebGpu(): Promise<boolean> {
  const dawn = await import('webgpu').catch(() => undefined);
  if (!dawn) return false;
  Object.assign(globalThis, dawn.globals);
  Object.assign(((globalThis as { navigator?: object }).navigator ??= {}), { gpu: dawn.create([]) });
  return true;
}

export async function openEngine(backend: EngineOptions['backend']): Promise<Engine> {
  if (backend !== 'cpu' && !(await installWebGpu()) && backend === 'webgpu')
    throw new PixelfoldError(
      'no-webgpu',
      'WebGPU in Node needs the package "webgpu". Run: npm install webgpu',
    );
  return createEngine({ backend });
}
