// The range of some grids' values, found on the backend and left there.
import type { StoredGrid } from '../../core/stored.js';
import { idOf, remember } from '../../core/util.js';
import type { Operation, Recording, Stores } from '../operation.js';
import type { ExtremesPlan } from './cell-plan.js';
import { operandOf } from './cells.js';

export const extremesOperation: Operation<ExtremesPlan> = {
  webgpu: async () => (await import('./extremes.gpu.js')).recordExtremes,
  cpu: async () => (await import('./extremes.cpu.js')).recordExtremes,
};

/** Grids that share a range each ask for it, and it is found once in a recording. */
const found = new WeakMap<object, Map<string, Promise<Stores<unknown>>>>();

/** Cell i counts in slot `i % slots`. The store lasts as long as the recording. */
export async function findExtremes<S>(
  recording: Recording<S>,
  grids: StoredGrid<S>[],
  slots: number,
): Promise<S> {
  const known = remember(found, recording, () => new Map<string, Promise<Stores<unknown>>>());
  const { store } = await remember(known, JSON.stringify([slots, grids.map(idOf)]), () => {
    const operands = grids.map((grid, input) => operandOf({ grid }, input));
    return recording.record(
      extremesOperation,
      { operands, slots },
      grids.map((grid) => grid.store),
    );
  });
  return store as S;
}
