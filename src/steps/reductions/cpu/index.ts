import type { ReductionOrder } from './orders.js';
import { countingOnePixel, mixing } from './categories.js';
import { counting } from './count.js';
import { summingFirstValues } from './first-values.js';
import type { Reducer } from './reduction.js';
import { selecting } from './select.js';
import { summing } from './sums.js';

export function reductionFor(order: ReductionOrder): Reducer {
  if (order.kind === 'count') return counting(order);
  if (order.kind === 'mix') return mixing(order);
  if (order.kind === 'onePixel') return countingOnePixel(order);
  if (order.kind === 'select') return selecting(order);
  return order.keepsFirst ? summingFirstValues(order) : summing(order);
}
