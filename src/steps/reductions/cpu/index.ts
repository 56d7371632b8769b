import type { ReductionOrder } from './orders.js';
import { counting } from './count.js';
import type { Reducer } from './reduction.js';
import { selecting } from './select.js';
import { summing } from './sums.js';

export function reductionFor(order: ReductionOrder): Reducer {
  if (order.kind === 'count') return counting(order);
  return order.kind === 'sums' ? summing(order) : selecting(order);
}
