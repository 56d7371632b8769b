import { NullableColumn, subset, withColumns } from '../../core/table/computed.js';
import type { Floats } from '../../core/table/numbers.js';
import { gather } from '../../core/table/row-map.js';
import type { Table } from '../../core/table/table.js';
import { PixelfoldError } from '../../core/errors.js';
import { MAX_BINS, type WINDOW_SHAPES, type windowed } from './shared-options.js';
import { OptionPath, type Checked } from '../../core/options/schema.js';
import { REDUCTIONS, type StatisticType } from '../reductions/definitions.js';
import { onRows, type Rows } from './rows.js';
import { windowWeights } from './window-shapes.js';
import { medians, summarize, weighted, type Windows } from './windows.js';

type Windowed = Checked<typeof windowed> & { op: string };

interface Step extends Windowed {
  column: string[];
  agg: { type: StatisticType | 'median' };
  shape?: (typeof WINDOW_SHAPES)[number];
  shapeParameter?: number;
  ddof: number;
}

interface OutliersStep extends Windowed {
  column: string;
  deviations: number;
}

type Work = Generator<void, Float64Array>;

/** As in pandas, a centred window of even length has one row more before its own than after. */
function windowsOf({ op, window, center, minPeriods = window }: Windowed): Windows {
  if (minPeriods > window)
    new OptionPath('invalid-step', op, 'minPeriods').expected(`at most the window, ${window}`, minPeriods);
  return { length: window, ahead: center ? Math.floor((window - 1) / 2) : 0, least: minPeriods };
}

/** Rows that lie beyond the series whichever window they are in need no room. */
function within({ length, ahead, least }: Windows, rows: number): Windows {
  const [before, after] = [length - 1 - ahead, ahead].map((reach) => Math.min(reach, rows));
  return { length: before + after + 1, ahead: after, least };
}

/** By row, what some work makes of the series that the row is in. */
async function bySeries(
  rows: Rows,
  name: string,
  by: string | undefined,
  work: (values: Floats) => Work,
): Promise<Float64Array> {
  const values = rows.values(name);
  if (by === undefined) return rows.pace(work(values));
  const groups = await rows.groups(by);
  const results = new Float64Array(values.length);
  function* all(): Generator<void> {
    for (const { rows: own } of groups)
      (yield* work(gather(values, own))).forEach((result, i) => (results[own[i]] = result));
  }
  await rows.pace(all());
  return results;
}

function workOf(step: Step): (values: Floats) => Work {
  const { op, shape, shapeParameter, ddof } = step;
  const [windows, { type }] = [windowsOf(step), step.agg];
  const path = new OptionPath('invalid-step', op);
  if (shapeParameter !== undefined && shape !== 'gaussian' && shape !== 'kaiser')
    path.at('shapeParameter').fail('needs the shape "gaussian" or "kaiser".');
  if (shape === 'kaiser' && (shapeParameter ?? 0) > 700)
    path.at('shapeParameter').expected('at most 700', shapeParameter);
  if (shape === undefined) {
    return (values) =>
      type === 'median'
        ? medians(values, within(windows, values.length))
        : summarize(values, within(windows, values.length), REDUCTIONS[type].measure, ddof);
  }
  const measure = type === 'median' ? undefined : REDUCTIONS[type].measure;
  if (measure?.kind !== 'sums' || measure.squares)
    return path.at('shape').fail(`weighs a mean or a sum, not a ${type}.`);
  if (windows.length > MAX_BINS)
    throw new PixelfoldError(
      'too-large',
      `${op}: a window with a shape can have ${MAX_BINS.toLocaleString('en')} rows at most.`,
    );
  const weights = windowWeights(shape, windows.length, shapeParameter);
  return (values) => weighted(values, windows, weights, measure);
}

/** The same rows, with the statistic in place of each value. */
async function rolled(selected: Rows, step: Step): Promise<Table> {
  const [work, rows] = [workOf(step), selected.of(await selected.toTable())];
  const keepsUnit = step.agg.type === 'median' || REDUCTIONS[step.agg.type].unit === 'value';
  const columns: Record<string, NullableColumn> = Object.create(null);
  for (const name of step.column) {
    const results = await bySeries(rows, name, step.by, work);
    columns[rows.table.resolve(name) ?? name] = new NullableColumn(
      results,
      keepsUnit ? rows.column(name) : undefined,
    );
  }
  return withColumns(rows.table, columns);
}

/** The rows whose distance from the rolling mean is large beside the rolling deviation of those distances. */
async function outliersOf(selected: Rows, step: OutliersStep): Promise<Table> {
  const [given, rows] = [windowsOf(step), selected.of(await selected.toTable())];
  const excess = await bySeries(rows, step.column, step.by, function* (values) {
    const windows = within(given, values.length);
    const residuals = (yield* summarize(values, windows, REDUCTIONS.mean.measure, 0)).map(
      (mean, i) => values[i] - mean,
    );
    const deviations = yield* summarize(residuals, windows, REDUCTIONS.std.measure, 1);
    return residuals.map((residual, i) => Math.abs(residual) - step.deviations * deviations[i]);
  });
  return subset(
    rows.table,
    (await rows.numbers()).filter((row) => excess[row] > 0),
  );
}

export const rolling = onRows(rolled);
export const rollingOutliers = onRows(outliersOf);
