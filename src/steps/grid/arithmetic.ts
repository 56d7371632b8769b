import { optional, required, type OptionType } from '../../core/options/schema.js';
import { choice, number, text } from '../../core/options/types.js';
import { pixelStep } from '../builder.js';
import { onDemand } from '../pixels.js';
import { OPERATORS } from './shared-options.js';

const operand: OptionType<string | number> = {
  check: (value, path) => (typeof value === 'number' ? number() : text).check(value, path),
  fromText: number().fromText,
};

/** Adds, subtracts, multiplies or divides grids, cell by cell. */
export const arithmetic = pixelStep({
  op: 'arithmetic',
  options: {
    /** The operation. */
    how: required(choice(...OPERATORS)),
    /** A grid's name, or a number. By default, the first grid and the next. */
    a: optional(operand),
    b: optional(operand),
  },
  takes: 'grid',
  gives: 'grid',
  list: 'joins',
  calculatesCells: true,
  margin: () => 0,
  ...onDemand(() => import('./arithmetic.work.js')),
});
