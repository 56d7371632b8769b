import { WORK_BUDGET } from './cost-model.js';
import type { Bindings, Job } from './job.js';
import { LANES, type Kernel } from './shader.js';

/** Cuts items into batches that each fit a submit. An item costs as much as `cost` rows. */
export function* dispatchBatches(items: number, cost: number): Generator<{ first: number; count: number }> {
  const size = LANES * Math.max(1, Math.floor(WORK_BUDGET / cost / LANES));
  for (let first = 0; first < items; first += size) yield { first, count: Math.min(size, items - first) };
}

/** Dispatches a kernel that includes lib/dispatch-batch.wgsl, once for each batch. */
export function dispatchInBatches(
  job: Job,
  kernel: Kernel,
  bindings: Bindings,
  items: number,
  cost: number,
): void {
  for (const dispatchBatch of dispatchBatches(items, cost))
    job.dispatch(kernel, { ...bindings, dispatchBatch }, dispatchBatch.count, dispatchBatch.count * cost);
}
