import { defaulted } from '../../core/options/schema.js';
import { choice, numericColumn } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { grouped } from './shared-options.js';

/** Turns a series into steps. */
export const stairs = hostStep({
  op: 'stairs',
  options: {
    /** The column along the steps. */
    x: defaulted(numericColumn, 'x'),
    /** Where a value changes: at the row before, half way, or at the row after. */
    where: defaulted(choice('pre', 'mid', 'post'), 'mid'),
    ...grouped,
  },
  takes: 'table',
  gives: 'rows',
  load: () => import('./stairs.host.js'),
});
