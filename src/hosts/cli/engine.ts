import type { TaskOptions } from '../../core/task.js';
import { createEngine, type EngineOptions } from '../../engine/create-engine.js';
import type { Engine } from '../../engine/engine.js';
import { PixelfoldError } from '../../core/errors.js';
import { boolean, choice } from '../../core/options/types.js';
import { checkOptions, defaulted, OptionPath } from '../../core/options/schema.js';
import type { Arguments } from './flags.js';
import { printable, ProgressBar } from './terminal.js';

export const runFlags = {
  backend: defaulted(choice('auto', 'webgpu', 'cpu'), 'auto'),
  quiet: defaulted(boolean, false),
};

/** Node has no WebGPU of its own. Returns whether the optional package that brings one is installed. */
async function installWebGpu(): Promise<boolean> {
  const dawn = await import('webgpu').catch(() => undefined);
  if (!dawn) return false;
  Object.assign(globalThis, dawn.globals);
  Object.assign(((globalThis as { navigator?: object }).navigator ??= {}), { gpu: dawn.create([]) });
  return true;
}

async function openEngine(backend: EngineOptions['backend']): Promise<Engine> {
  if (backend !== 'cpu' && !(await installWebGpu()) && backend === 'webgpu')
    throw new PixelfoldError(
      'no-webgpu',
      'WebGPU in Node needs the package "webgpu". Run: npm install webgpu',
    );
  return createEngine({ backend });
}

/** Does a command's work under a progress bar, and prints the closing line that it returns. */
export async function withEngine(
  command: string,
  given: Arguments,
  signal: AbortSignal,
  work: (engine: Engine, task: TaskOptions) => Promise<string>,
): Promise<void> {
  const { backend, quiet } = checkOptions(
    runFlags,
    given.read(runFlags),
    new OptionPath('invalid-option', command),
  );
  const bar = new ProgressBar(quiet);
  const engine = await openEngine(backend);
  const line = await work(engine, { signal, onProgress: bar.show }).finally(() => {
    bar.clear();
    engine.destroy();
  });
  if (!quiet) console.error(printable(line));
}
