import { optional } from '../../core/options/schema.js';
import { number } from '../../core/options/types.js';
import { coordinate } from '../../core/selection.js';
import { hostStep } from '../builder.js';
import { interpolated } from './shared-options.js';

/** Gives one row or column of a grid as a table. */
export const slice = hostStep({
  op: 'slice',
  options: {
    /** Where to cut. The table has a row for each cell along the cut. */
    x: optional({ ...coordinate, fromText: number().fromText, control: number().control }),
    y: optional({ ...coordinate, fromText: number().fromText, control: number().control }),
    ...interpolated,
  },
  takes: 'grid',
  gives: 'table',
  keepsTimes: true,
  load: async () => ({ run: (await import('./sample.host.js')).slice }),
});
