import { subset } from '../../core/table/computed.js';
import { nextTo } from '../../core/floats.js';
import type { Floats } from '../../core/table/numbers.js';
import type { Table } from '../../core/table/table.js';
import { countBelow } from '../../core/util.js';
import { PixelfoldError, quote } from '../../core/errors.js';
import { MAX_BINS } from './shared-options.js';
import { ascending, type Range } from '../../core/options/types.js';
import { OptionPath } from '../../core/options/schema.js';
import { equalEdges, widened } from './edges.js';
import { lttb } from './lttb.js';
import { concatenate } from './results.js';
import type { HostContext } from '../host.js';
import { onRows, type Group, type Rows } from './rows.js';

interface Step {
  op: string;
  x: string;
  y: string;
  method: keyof typeof ROWS_PER_BUCKET;
  maxRows?: number;
  ratio: number;
  neighbors: boolean;
  by?: string;
}

const ROWS_PER_BUCKET = { minmax: 2, m4: 4, lttb: 1, 'minmax-lttb': 1, nth: 1, viewport: Infinity };
const FINITE: Range = [-Number.MAX_VALUE, Number.MAX_VALUE];

function hasGaps(values: Floats): boolean {
  for (let row = 0; row < values.length; row++) if (!Number.isFinite(values[row])) return true;
  return false;
}

/** The rows that have a place, and unless the method goes by x alone, a value. */
async function seriesOf(all: Rows, { op, x, y, by, method }: Step): Promise<Group[]> {
  const needed = method === 'nth' || method === 'viewport' ? [x] : [x, y];
  all.check(y);
  const gappy = needed.filter((name) => hasGaps(all.values(name)));
  const groups = await all.where(...gappy.map((name) => ({ ranges: { [name]: FINITE } }))).groups(by);
  const places = all.values(x);
  for (const { rows } of groups) {
    await all.loop(rows.length - 1, (from, to) => {
      for (let i = from; i < to; i++) {
        if (places[rows[i]] <= places[rows[i + 1]]) continue;
        const cure =
          by === undefined ? 'Sort the rows, or name the column of their series as by.' : 'Sort the rows.';
        throw new PixelfoldError(
          'invalid-input',
          `${op}: column ${quote(x)} must ascend, but falls at row ${rows[i + 1]}. ${cure}`,
        );
      }
    });
  }
  return groups;
}

/** From each bucket the rows of its lowest and highest value, and with `ends` also its first and its last. */
function* extremesIn(
  rows: Uint32Array,
  borders: number[],
  y: Floats,
  ends: boolean,
): Generator<void, number[]> {
  const kept: number[] = [];
  for (let bucket = 1; bucket < borders.length; bucket++) {
    const own = rows.subarray(borders[bucket - 1], borders[bucket]);
    if (own.length === 0) continue;
    let [lowest, highest] = [own[0], own[0]];
    for (let i = 1; i < own.length; i++) {
      if (y[own[i]] < y[lowest]) lowest = own[i];
      if (y[own[i]] > y[highest]) highest = own[i];
    }
    yield void kept.push(lowest, highest, ...(ends ? [own[0], own[own.length - 1]] : []));
  }
  return kept;
}

async function downsample(rows: Rows, step: Step, { view, once }: HostContext): Promise<Table> {
  const series = await once(step, () => seriesOf(rows, step));
  const { method, ratio } = step;
  const [x, y] = [step.x, step.y].map((name) => rows.values(name));
  const most = step.maxRows ?? Math.max(ROWS_PER_BUCKET[method] * (view.width ?? NaN), 4);
  if (method !== 'viewport' && !most)
    new OptionPath('invalid-step', step.op).fail('needs maxRows, or a view.');
  const ends = series.flatMap(({ rows: own }) => (own.length > 0 ? [x[own[0]], x[own[own.length - 1]]] : []));
  const [low, high] = ascending(
    view.xRange ?? [
      ends.reduce((a, b) => Math.min(a, b), Infinity),
      ends.reduce((a, b) => Math.max(a, b), -Infinity),
    ],
  );
  const scale = view.xScale === 'log' && low > 0 ? 'log' : 'linear';
  const buckets = Math.floor(method === 'minmax-lttb' ? (most * ratio) / 2 : most / ROWS_PER_BUCKET[method]);

  const thin = async ({ rows: all }: Group): Promise<Uint32Array> => {
    const firstFrom = (value: number): number => countBelow(all.length, (i) => x[all[i]], value);
    const [start, end] = all.length > 0 ? [firstFrom(low), firstFrom(nextTo(high, 1))] : [0, 0];
    const margin = Number(step.neighbors && end > 0 && start < all.length);
    const shown = all.subarray(Math.max(start - margin, 0), end + margin);
    if (method === 'viewport' || shown.length <= most) return shown;
    if (method === 'nth') {
      const stride = Math.ceil(shown.length / most);
      const picked = Uint32Array.from(
        { length: Math.ceil(shown.length / stride) },
        (_, i) => shown[i * stride],
      );
      // The row beyond the view's end takes the last one's place, so that the line reaches the frame.
      return margin && end < all.length ? picked.fill(all[end], -1) : picked;
    }
    if (method === 'lttb' || (method === 'minmax-lttb' && shown.length <= most * ratio))
      return rows.pace(lttb(shown, x, y, most));

    const edges = equalEdges(widened([low, high], scale), Math.min(buckets, MAX_BINS), scale);
    const borders = [start, ...edges.slice(1, -1).map(firstFrom), end];
    const outer = [shown[0], shown[shown.length - 1]].filter(
      (row) => method !== 'minmax' || x[row] < low || x[row] > high,
    );
    const extremes = await rows.pace(extremesIn(all, borders, y, method === 'm4'));
    const picked = Uint32Array.from(new Set([...outer, ...extremes])).sort();
    return method === 'minmax-lttb' ? rows.pace(lttb(picked, x, y, most)) : picked;
  };
  const parts: Uint32Array[] = [];
  for (const group of series) parts.push(await thin(group));
  return subset(rows.table, concatenate(parts, Uint32Array));
}

export const run = onRows(downsample);
