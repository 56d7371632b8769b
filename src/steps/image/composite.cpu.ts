import { inSlices } from '../../core/pace.js';
import type { Store } from '../../cpu/host/cpu.js';
import type { Job } from '../../cpu/host/job.js';
import { command, type Work } from '../../cpu/worker/commands.js';
import type { Stores } from '../operation.js';
import type { CompositePlan } from './composite-plan.js';
import { blend } from './cpu/blend.js';

const composite = command(
  'composite',
  function* ({ memory }, target: number, { pixels, how, color }: CompositePlan, inputs: number[]): Work {
    const top = new Int32Array(memory.get(inputs[0]));
    const bottom = new Int32Array(color ? new Uint8Array(color).buffer : memory.get(inputs[1]));
    const image = new Int32Array(memory.take(4 * pixels));
    yield* inSlices(0, pixels, (from, to) => {
      const step = color ? 0 : 1;
      for (let pixel = from; pixel < to; pixel++) image[pixel] = blend(top[pixel], bottom[pixel * step], how);
    });
    memory.keep(target, image.buffer);
  },
);

export function recordComposite(job: Job, plan: CompositePlan, inputs: Store[]): Stores<Store> {
  const store = job.store(4 * plan.pixels);
  job.pass(
    composite(
      store.id,
      plan,
      inputs.map(({ id }) => id),
    ),
  );
  return { store };
}
