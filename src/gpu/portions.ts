import { SUBMIT_BUDGET, type Bindings, type Job } from './job.js';
import { LANES, type Kernel } from './shader.js';

/** Dispatches in parts that each fit a submit. The kernel has a `portion`, and an item costs `cost` rows. */
export function inPortions(
  job: Job,
  kernel: Kernel,
  bindings: Bindings,
  items: number,
  cost: number,
  dispatch: Job['dispatch'] = job.dispatch.bind(job),
): void {
  const size = LANES * Math.ceil(SUBMIT_BUDGET / cost / LANES);
  for (let first = 0; first < items; first += size) {
    const count = Math.min(size, items - first);
    dispatch(kernel, { ...bindings, portion: { first, count } }, count, count * cost);
  }
}
