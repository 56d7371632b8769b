import { subset } from '../../core/table/computed.js';
import { nextTo } from '../../core/floats.js';
import type { Table } from '../../core/table/table.js';
import { DAY } from '../../core/util.js';
import { PixelfoldError, quote } from '../../core/errors.js';
import { MAX_BINS } from './shared-options.js';
import type { Range } from '../../core/options/types.js';
import { OptionPath } from '../../core/options/schema.js';
import { REDUCTIONS, type StatisticType } from '../reductions/definitions.js';
import { isTotal } from '../reductions/measure.js';
import { layerOf, longTable, type CategoryColumns } from './results.js';
import type { Interval } from '../../core/options/interval.js';
import type { TimeZone } from '../../core/options/time-zone.js';
import { onRows, type Rows } from './rows.js';
import { rangeOf } from './statistics.js';

interface Step {
  op: string;
  time: string;
  column: string[];
  every: Interval;
  agg: { type: StatisticType };
  label: 'left' | 'right';
  closed: 'left' | 'right';
  timeZone: TimeZone;
  by?: string;
}

const MONTHS = { month: 1, quarter: 3, year: 12 };
/** 1 January 1970 was a Thursday. */
const FIRST_MONDAY = 4;

/** Boundary 0 begins the day, week, month, quarter or year of the first time, and `size` is about one interval. */
function boundaries(
  { every: { unit, count }, timeZone: { toWall, fromWall } }: Step,
  first: number,
): { at(k: number): number; size: number } {
  if (unit === 'number') return { at: (k) => (Math.floor(first / count) + k) * count, size: count };
  const day = Math.floor(toWall(first) / DAY);
  if (unit === 'fixed') {
    const midnight = fromWall(day * DAY);
    return { at: (k) => midnight + k * count, size: count };
  }
  if (unit === 'day' || unit === 'week') {
    const [start, days] =
      unit === 'day' ? [day, count] : [FIRST_MONDAY + 7 * Math.floor((day - FIRST_MONDAY) / 7), 7 * count];
    return { at: (k) => fromWall((start + k * days) * DAY), size: days * DAY };
  }
  const [date, months] = [new Date(day * DAY), MONTHS[unit]];
  const month = date.getUTCMonth() - (date.getUTCMonth() % months);
  return {
    at: (k) => fromWall(new Date(0).setUTCFullYear(date.getUTCFullYear(), month + k * count * months)),
    size: count * months * 30.4 * DAY,
  };
}

/** The ends of the intervals, from the one that holds the first time to the one that holds the last. */
function edgesOf(step: Step, [first, last]: Range): number[] {
  const { at, size } = boundaries(step, first);
  if (!((last - first) / size < MAX_BINS && at(1) > at(0))) {
    const limit = MAX_BINS.toLocaleString('en');
    throw new PixelfoldError(
      'too-large',
      `${step.op}: the times span more than ${limit} intervals, which is the limit. Make every longer.`,
    );
  }
  const isPast = (edge: number, time: number): boolean =>
    step.closed === 'left' ? edge > time : edge >= time;
  let k = Math.floor((first - at(0)) / size) + 1;
  while (isPast(at(k), first)) k--;
  const edges = [at(k)];
  while (!isPast(edges[edges.length - 1], last)) edges.push(at(++k));
  return edges;
}

/** `first` and `last` go by row, and a file may well have its newest row first. Equal times keep their order. */
async function inTimeOrder(rows: Rows, time: string): Promise<Rows> {
  const times = rows.values(time);
  const timed = (await rows.numbers()).filter((row) => !Number.isNaN(times[row]));
  if (timed.every((row, i) => i === 0 || times[timed[i - 1]] <= times[row])) return rows;
  return rows.of(
    subset(
      rows.table,
      timed.sort((a, b) => times[a] - times[b] || a - b),
    ),
  );
}

async function resample(given: Rows, step: Step): Promise<Table> {
  const { op, time, by, agg } = step;
  given.check(time, ...step.column);
  const { measure, unit } = REDUCTIONS[agg.type];
  const goesByTime = measure.kind === 'select' && measure.byRow && !given.table.source;
  const rows = goesByTime ? await inTimeOrder(given, time) : given;
  if (step.every.unit !== 'number' && !rows.isTime(time) && (rows.table.length > 0 || rows.table.source))
    new OptionPath('column-type', op).fail(
      `column ${quote(time)} holds numbers rather than times, so every must be a number.`,
    );
  const extent = await rangeOf(rows, time);
  const columns = [
    { name: time, like: rows.column(time) },
    ...step.column.map((name) => ({
      name,
      like: unit === 'value' ? rows.column(name) : undefined,
    })),
  ];
  if (!extent) return longTable(rows, by, columns, []);

  const ends = edgesOf(step, extent);
  const labels = step.label === 'left' ? ends.slice(0, -1) : ends.slice(1);
  const rule = { column: time, edges: step.closed === 'left' ? ends : ends.map((edge) => nextTo(edge, 1)) };
  const grids = await Promise.all(
    step.column.map((column) => rows.aggregateBins(rule, { ...agg, column }, by)),
  );
  const counts = by === undefined ? undefined : await rows.aggregateBins(rule, { type: 'count' }, by);
  const parts = Array.from({ length: grids[0].depth }, (_, layer): CategoryColumns => {
    // Each series runs from its own first interval to its own last.
    const own = counts && layerOf(counts, layer);
    const [from, to] = own ? [own.findIndex(Boolean), own.findLastIndex(Boolean) + 1] : [0, labels.length];
    const values = grids.map((grid) =>
      layerOf(grid, layer).map((value) => (isTotal(measure) ? value || 0 : value)),
    );
    return { layer, columns: [labels, ...values].map((column) => column.slice(from, to)) };
  });
  return longTable(rows, by, columns, parts);
}

export const run = onRows(resample);
