import type { Table } from '../../core/table/table.js';
import { countBelow } from '../../core/util.js';
import type { Range } from '../../core/options/types.js';
import { equalEdges } from './edges.js';
import {
  estimatesOf,
  isLarge,
  pointsOf,
  rangeAround,
  REACH,
  reaching,
  weighing,
  type Estimate,
  type EstimateOptions,
  type Points,
} from './kernels.js';
import { layerOf, longTable, type CategoryColumns } from './results.js';
import type { HostContext } from '../host.js';
import { onRows, type Rows } from './rows.js';
import { type Following } from '../view-parts.js';
import { followed } from '../view-coverage.js';
import { leastPositive } from './statistics.js';

interface Step extends EstimateOptions, Following {
  op: string;
  column: string;
  samples: number;
}

/** Bins in one bandwidth: as many as fit, within these limits. */
const [FINEST, COARSEST] = [256, 64];
const MAX_BINS = 2 ** 17;
const MAX_CELLS = 2 ** 22;

/** Each layer's bins as points, unless the rows are few or bins cannot be fine enough. */
async function binned(
  rows: Rows,
  step: Step,
  estimates: Estimate[],
  range: Range,
): Promise<((layer: number) => Points) | undefined> {
  const [low, high] = reaching(estimates, 'x', range);
  const bandwidths =
    (high - low) / Math.sqrt(estimates.reduce((least, { xx }) => Math.min(least, xx), Infinity));
  const room = Math.min(
    MAX_BINS,
    MAX_CELLS / (step.by === undefined ? 1 : (await rows.labels(step.by)).length),
  );
  const count = Math.ceil(Math.min(FINEST * bandwidths, room));
  if (!isLarge(estimates) || !(low < high) || count < COARSEST * bandwidths) return undefined;
  const edges = equalEdges([low, high], count);
  const [counted, agg] = weighing(rows, step);
  const grid = await counted.aggregateBins({ column: step.column, edges }, agg, step.by);
  const x = Float64Array.from(edges.slice(1), (edge, i) => (edges[i] + edge) / 2);
  return (layer) => ({ x, y: x, weights: layerOf(grid, layer) });
}

async function densityAt(
  rows: Rows,
  places: number[],
  { x, weights }: Points,
  estimate: Estimate,
): Promise<Float64Array> {
  const density = new Float64Array(places.length);
  const [deviation, at] = [Math.sqrt(estimate.xx), (k: number): number => places[k]];
  const add = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const weight = weights ? weights[i] : 1;
      if (!(weight > 0)) continue;
      const last = x[i] + REACH * deviation;
      for (let k = countBelow(places.length, at, x[i] - REACH * deviation); places[k] <= last; k++)
        density[k] += weight * Math.exp(-0.5 * ((places[k] - x[i]) / deviation) ** 2);
    }
  };
  await rows.loop(x.length, add, Math.ceil(2 ** 18 / places.length));
  return density.map((sum) => sum / (estimate.totalWeight * deviation * Math.sqrt(2 * Math.PI)));
}

async function kde(rows: Rows, step: Step, { view, once }: HostContext): Promise<Table> {
  const { column, by } = step;
  const estimates = await once(step, () => estimatesOf(rows, step, [column]));
  const { range: given, scale } = followed(step, view);
  const minPositive = scale === 'log' && !given ? await leastPositive(rows, column) : undefined;
  const range = given ?? rangeAround(estimates, 'x', step.cut, minPositive);
  const places = equalEdges(range, step.samples - 1, scale);
  const spread = estimates.filter(({ xx }) => xx > 0);
  const bins = await binned(rows, step, spread, range);
  const parts: CategoryColumns[] = [];
  for (const estimate of estimates) {
    const points = (): Points => bins?.(estimate.layer) ?? pointsOf(rows, estimate, step, [column]);
    const density =
      estimate.xx > 0 ? await densityAt(rows, places, points(), estimate) : places.map(() => NaN);
    parts.push({ layer: estimate.layer, columns: [places, density] });
  }
  return longTable(rows, by, [{ name: 'x', like: rows.column(column) }, { name: 'density' }], parts);
}

export const run = onRows(kde);
