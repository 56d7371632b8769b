import { defaulted, optional } from '../../core/options/schema.js';
import { column, named, numericColumn, oneOrMore } from '../../core/options/types.js';
import { hostStep, pixelStep } from '../builder.js';
import { measureConstants } from '../reductions/constants.gpu.js';
import { REDUCTIONS, STATISTICS } from '../reductions/definitions.js';
import { calculateGrid, cellOperation } from './cells.js';
import { membersOrLayersOf, sharedShape } from './members.js';

const options = {
  /** For series: the column that they are matched by, and those of their values. Grids need neither. */
  x: optional(column),
  column: optional(oneOrMore(numericColumn)),
  /** The statistic, by name or as `{ type }`. */
  agg: defaulted(named(...STATISTICS), { type: 'mean' }),
};

const ofSeries = hostStep({
  op: 'collapse',
  options,
  takes: 'table',
  gives: 'table',
  load: () => import('../table/collapse.host.js'),
});

const operation = cellOperation({
  cpu: async () => (await import('./collapse.cpu.js')).recordCollapse,
  shader: () => import('../../../shaders/grid/collapse.wgsl'),
  settings: (measure) => ({ constants: { ...measureConstants(measure), ITEMS_PER_LANE: 1 } }),
});

/** Reduces several series, or several grids, to one. */
export const collapse = pixelStep({
  op: 'collapse',
  options,
  takes: 'grid',
  gives: 'grid',
  list: 'joins',
  calculatesCells: true,
  keepsUnit: true,
  margin: () => 0,
  variant: ({ x, column }) => (x !== undefined || column !== undefined ? ofSeries.definition : undefined),
  operations: [operation],
  async apply({ op, agg }, { recording, inputs }) {
    const operands = membersOrLayersOf(op, inputs);
    return calculateGrid(recording, operation, {
      op,
      like: sharedShape(op, operands),
      operands,
      options: REDUCTIONS[agg.type].measure,
    });
  },
});
