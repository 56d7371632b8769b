import { isMesh, primitiveCount, type Primitives } from '../../glyphs/glyph.js';
import { layerCount, type ReductionPlan } from '../plan.js';
import { bitsSpanned, MAX_WINDOW } from '../sum-window.js';
import type { ReductionOrder } from './orders.js';

/** How some primitives, of a table with so many rows, are reduced into so many pixels. */
export function reductionOrder(
  all: Primitives[],
  plan: ReductionPlan,
  rows: number,
  pixels: number,
): ReductionOrder {
  const { measure, smoothing } = plan;
  const cells = pixels * layerCount(plan);
  if (plan.categoryFold) return { cells, ...plan.categoryFold };
  if (measure.kind !== 'sums') return { ...measure, cells };

  // An area's first segment may fill a column twice, and a square is added in two parts.
  const primitives = all.reduce((sum, each) => sum + primitiveCount(each), 0);
  const twice = Number(all.some(({ kind }) => kind === 'areas'));
  const squares = Number(measure.squares);
  const digitBits = 53 - Math.ceil(Math.log2(Math.max(primitives, rows, 2 ** 10) + 1)) - twice - squares;
  const { unit, window } = bitsSpanned(plan);
  const keepsFirst = !measure.squares && all.every(isMesh);
  const common = { ...measure, cells, digitBits, keepsFirst, hasSupplements: smoothing?.joins === 'shared' };
  return window > MAX_WINDOW
    ? { ...common, digits: Math.ceil(MAX_WINDOW / digitBits) + 1 }
    : { ...common, digits: Math.ceil(window / digitBits), top: unit + window };
}
