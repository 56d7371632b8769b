import type { Table } from '../../core/table/table.js';
import { OptionPath } from '../../core/options/schema.js';
import type { Reduction } from '../reductions/reductions.js';
import { TRANSFORMS } from '../../core/view.js';
import { binCount } from './bin-rules.js';
import { equalEdges, widened } from './edges.js';
import { heightsOf } from './histogram-heights.js';
import { layerOf, layersPresent, longTable } from './results.js';
import type { HostContext } from '../host.js';
import { onRows, type Rows } from './rows.js';
import type { BinRuleName } from './shared-options.js';
import { type Following, type ViewParts } from '../view-parts.js';
import { followed } from '../view-coverage.js';
import { rangeOf } from './statistics.js';

interface Step extends Following {
  op: string;
  column: string;
  bins: number | BinRuleName | number[];
  log?: boolean;
  weight?: string;
  weightedMean: boolean;
  cumulative: boolean;
  normed: false | 'integral' | 'height';
  nonzero: boolean;
  by?: string;
}

async function edgesOf(rows: Rows, step: Step, view: ViewParts): Promise<number[]> {
  const { column, bins, log } = step;
  if (Array.isArray(bins)) return bins;
  const given = followed(step, view);
  const scale = log === undefined ? given.scale : log ? 'log' : 'linear';
  if (scale === 'log' && step.range && Math.min(...step.range) <= 0)
    new OptionPath('invalid-step', step.op, 'range').expected('above 0 for log bins', step.range);
  const usable = scale === 'log' && given.range && given.range[0] <= 0 ? undefined : given.range;
  const own = usable ?? (await rangeOf(rows, column, scale === 'log'));
  const range = widened(own ?? (scale === 'log' ? [1, 10] : [0, 1]), scale);
  if (typeof bins === 'number') return equalEdges(range, bins, scale);
  const { forward } = TRANSFORMS[scale];
  const [values, kept] = [rows.values(column), await rows.where({ ranges: { [column]: range } }).numbers()];
  const inside = new Float64Array(kept.length);
  await rows.loop(kept.length, (from, to) => {
    for (let i = from; i < to; i++) inside[i] = forward(values[kept[i]]);
  });
  const count = await rows.pace(binCount(bins, inside, forward(range[1]) - forward(range[0])));
  return equalEdges(range, count, scale);
}

async function histogram(all: Rows, step: Step, { view }: HostContext): Promise<Table> {
  const { op, column, weight, weightedMean, by } = step;
  if (weightedMean && (weight === undefined || step.cumulative || step.normed))
    new OptionPath('invalid-step', op, 'weightedMean').fail(
      'needs weight, and goes with neither cumulative nor normed.',
    );
  all.check(column);
  const rows = step.nonzero ? all.where({ not: { ranges: { [column]: [0, 0] } } }) : all;
  const edges = await edgesOf(rows, step, view);
  const agg: Reduction =
    weight === undefined ? { type: 'count' } : { type: weightedMean ? 'mean' : 'sum', column: weight };
  const grid = await rows.aggregateBins({ column, edges }, agg, by);
  const starts = edges.slice(0, -1);
  const ends = edges.slice(1);
  const like = rows.column(column);
  const parts = (await layersPresent(rows, by)).map((layer) => ({
    layer,
    columns: [starts, ends, heightsOf(layerOf(grid, layer), edges, step)],
  }));
  return longTable(rows, by, [{ name: 'start', like }, { name: 'end', like }, { name: 'value' }], parts);
}

export const run = onRows(histogram);
