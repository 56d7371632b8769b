import type { TaskOptions } from '../core/task.js';
import { outOfMemory, PixelfoldError, unlessAborted, wrapError } from '../core/errors.js';
import type { CheckedDefined, StepContext } from '../steps/defined-steps.js';
import { checkInput } from '../core/input.js';
import type { CheckedStep, Step } from '../steps/registry.js';
import type { Engine } from './engine.js';
import { toPublicResult } from './public-result.js';

/** Calls a user's function, with what the filters leave and as much of the view as it has `seen`. */
export async function runDefined(
  engine: Engine,
  { definition, options }: CheckedDefined,
  source: unknown,
  filters: CheckedStep[],
  seen: object,
  task: TaskOptions,
): Promise<unknown> {
  const { name } = definition;
  const { signal } = task;
  const input =
    filters.length > 0
      ? await engine.run(source as never, filters as Step[], null, task)
      : await toPublicResult(source);
  const context: StepContext = { signal, ...('width' in seen && { view: seen as StepContext['view'] }) };
  const running = (async (): Promise<unknown> => definition.run?.(input, { ...options }, context))();
  const result = await unlessAborted(running, signal).catch((error) => {
    throw outOfMemory(error) ?? wrapError(error, 'invalid-step', name);
  });
  try {
    checkInput(result);
  } catch (error) {
    const problem = `${name}: run must return a table, a grid or an image. ${(error as Error).message}`;
    throw new PixelfoldError('invalid-step', problem, { cause: error });
  }
  return result;
}
