import { loadPart } from '../../../core/on-demand.js';
import type { PrepareTask } from './tasks.js';

/** Whether a layer's axes and colours are to span fewer rows than its table has. */
export const refits = ({ context, filters }: PrepareTask<unknown>): boolean =>
  context.refit && filters.length > 0;

/** The code for that, if a task needs it. */
export const loadRefit = async (
  task: PrepareTask<unknown>,
): Promise<typeof import('./refit.js') | undefined> =>
  refits(task) ? loadPart(() => import('./refit.js')) : undefined;
