import { inSlices } from '../../core/pace.js';
import type { Store } from '../../cpu/host/cpu.js';
import type { Job } from '../../cpu/host/job.js';
import { command, type Work } from '../../cpu/worker/commands.js';
import type { Stores } from '../operation.js';
import type { ExtremesPlan } from './cell-plan.js';
import { isEmpty, readOperand } from './cells.cpu.js';

const findExtremes = command(
  'extremes',
  function* ({ memory }, target: number, { operands, slots }: ExtremesPlan, ids: number[]): Work {
    const inputs = ids.map((id) => memory.get(id));
    const extremes = new Float64Array(memory.take(16 * slots));
    for (let slot = 0; slot < slots; slot++) extremes.set([Infinity, -Infinity], 2 * slot);
    for (const operand of operands) {
      const values = readOperand(operand, inputs);
      yield* inSlices(0, values.length, (from, to) => {
        for (let cell = from; cell < to; cell++) {
          const value = values[cell];
          if (!Number.isFinite(value) || isEmpty(value)) continue;
          const at = 2 * (cell % slots);
          extremes[at] = Math.min(extremes[at], value);
          extremes[at + 1] = Math.max(extremes[at + 1], value);
        }
      });
    }
    memory.keep(target, extremes.buffer);
  },
);

/** The result has the lowest and the highest value of each slot, as float64. */
export function recordExtremes(job: Job, plan: ExtremesPlan, inputs: Store[]): Stores<Store> {
  const store = job.store(16 * plan.slots);
  job.pass(
    findExtremes(
      store.id,
      plan,
      inputs.map(({ id }) => id),
    ),
  );
  return { store };
}
