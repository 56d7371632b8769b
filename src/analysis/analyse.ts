// Which function does each analysis step, and how much of the view it depends on.
import type { Table } from '../data/table.js';
import type { AnalysisOp, CheckedStep } from '../pipeline/steps.js';
import type { Grid, Grids } from '../pipeline/values.js';
import { checkView, type CheckedView } from '../pipeline/view.js';
import { decimate } from './decimate.js';
import { downsample, seriesOf } from './downsample.js';
import type { Seen } from './edges.js';
import { groupBy } from './group-by.js';
import { histogram } from './histogram.js';
import { kde } from './kde.js';
import { kde2d } from './kde2d.js';
import { pivot } from './pivot.js';
import { resample } from './resample.js';
import { rolling, rollingOutliers } from './rolling.js';
import type { Once, Rows } from './rows.js';
import { stairs } from './stairs.js';

export type RowStep = CheckedStep<Exclude<AnalysisOp, 'collapse' | 'slice' | 'sample'>>;

export function seenBy(step: CheckedStep, given: unknown): Seen {
  const view: Seen = given || step.op === 'kde2d' ? checkView(given) : {};
  const pick = (...names: (keyof Seen)[]): Seen =>
    Object.fromEntries(names.map((name) => [name, view[name]]));
  switch (step.op) {
    case 'kde2d':
      return view;
    case 'histogram':
    case 'kde':
      return step.follow === 'none'
        ? {}
        : pick(`${step.follow}Scale`, ...(step.range ? [] : [`${step.follow}Range` as const]));
    case 'downsample':
      return {
        ...pick('xRange', 'xScale'),
        width: step.maxRows ?? (view.width && Math.ceil(view.width * (view.pixelRatio ?? 1))),
      };
    case 'decimate':
    case 'when':
      return pick('xRange', 'yRange');
    case 'defined':
      return step.definition.followsView ? view : {};
    default:
      return {};
  }
}

export async function analyse(
  rows: Rows,
  step: RowStep,
  view: Seen,
  once: Once,
): Promise<Table | Grid | Grids> {
  switch (step.op) {
    case 'histogram':
      return histogram(rows, step, view);
    case 'kde':
      return kde(rows, step, view, once);
    case 'kde2d':
      return kde2d(rows, step, view as CheckedView, once);
    case 'groupBy':
      return groupBy(rows, step);
    case 'pivot':
      return pivot(rows, step);
    case 'downsample':
      return downsample(rows, step, view, await once(step, () => seriesOf(rows, step)));
    case 'decimate':
      return decimate(rows, step, view);
    case 'rolling':
      return rolling(rows, step);
    case 'rollingOutliers':
      return rollingOutliers(rows, step);
    case 'resample':
      return resample(rows, step);
    case 'stairs':
      return stairs(rows, step);
  }
}
