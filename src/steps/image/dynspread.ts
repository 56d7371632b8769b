import { defaulted } from '../../core/options/schema.js';
import { integer, number } from '../../core/options/types.js';
import { pixelStep } from '../builder.js';
import { MAX_SPREAD, spreading } from './shared-options.js';
import { farthestIn, shapedMask, type Mask } from './spread-plan.js';
import { applySpread, cellsAddedBy, spreadOperation } from './spreading.js';

/** One for each radius that it tries. */
const masksOf = ({ shape, maxPx }: { shape: 'circle' | 'square'; maxPx: number }): Mask[] =>
  Array.from({ length: maxPx + 1 }, (_, radius) => shapedMask(shape, radius));

/** Spreads as far as it can while most pixels stay apart. */
export const dynspread = pixelStep({
  op: 'dynspread',
  options: {
    /** The greatest share of pixels that may touch a neighbour after spreading. */
    threshold: defaulted(number({ min: 0, max: 1 }), 0.5),
    /** The largest radius that it tries. */
    maxPx: defaulted(integer(0, MAX_SPREAD / 2), 3),
    ...spreading,
  },
  takes: 'pixels',
  gives: 'pixels',
  // Two pixels touch when each has spread half of the way.
  margin: ({ maxPx }) => 2 * maxPx,
  operations: [spreadOperation],
  apply: (step, context) => applySpread(step, masksOf(step), context),
  cellsAdded: ({ how, shape, maxPx }) => cellsAddedBy(how, shapedMask(shape, maxPx)),
  spreadDistances: (step) => masksOf(step).map(farthestIn),
  wholeLevel: {
    isNeeded: () => true,
    load: async () => (await import('./dynspread.level.js')).dynspreadLevel,
  },
});
