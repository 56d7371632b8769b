import { SUBMIT_BUDGET, type Bindings, type Job } from './job.js';
import { LANES, type Kernel } from './shader.js';

/** Runs of items that each fit a submit, where an item costs `cost` rows. */
export function* portionsOf(items: number, cost: number): Generator<{ first: number; count: number }> {
  const size = LANES * Math.ceil(SUBMIT_BUDGET / cost / LANES);
  for (let first = 0; first < items; first += size) yield { first, count: Math.min(size, items - first) };
}

/** Dispatches a kernel that has a `portion`. */
export function inPortions(job: Job, kernel: Kernel, bindings: Bindings, items: number, cost: number): void {
  for (const portion of portionsOf(items, cost))
    job.dispatch(kernel, { ...bindings, portion }, portion.count, portion.count * cost);
}
