import { defaulted, optional } from '../../core/options/schema.js';
import { choice, number } from '../../core/options/types.js';
import { pixelStep } from '../builder.js';
import { onDemand } from '../pixels.js';
import { COMPONENTS } from './shared-options.js';

/** Gives each cell the grid's slope there. */
export const gradient = pixelStep({
  op: 'gradient',
  options: {
    /** Which part of the slope. */
    component: defaulted(choice(...COMPONENTS), 'magnitude'),
    /** Whether a slope is the change for each cell, or for each unit along the axes. */
    per: defaulted(choice('cell', 'unit'), 'cell'),
    /** For cyclic values, such as 360 for degrees. Differences then go the shorter way round. */
    period: optional(number({ min: Number.MIN_VALUE })),
  },
  takes: 'grid',
  gives: 'grid',
  calculatesCells: true,
  margin: () => 2,
  ...onDemand(() => import('./gradient.work.js')),
  tileRefusal: ({ per }) => (per === 'unit' ? 'for tiles, per must be "cell".' : undefined),
});
