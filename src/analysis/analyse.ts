// Which function does each analysis step, and how much of the view it depends on.
import type { Table } from '../data/table.js';
import type { AnalysisOp, CheckedStep } from '../pipeline/steps.js';
import type { Grid, Grids } from '../pipeline/values.js';
import type { CheckedView } from '../pipeline/view.js';
import { decimate } from './decimate.js';
import { downsample, seriesOf } from './downsample.js';
import { groupBy } from './group-by.js';
import { histogram } from './histogram.js';
import { kde } from './kde.js';
import { kde2d } from './kde2d.js';
import { pivot } from './pivot.js';
import { resample } from './resample.js';
import { rolling, rollingOutliers } from './rolling.js';
import type { Once, Rows } from './rows.js';
import type { Seen } from './seen.js';
import { stairs } from './stairs.js';

export type RowStep = CheckedStep<Exclude<AnalysisOp, 'collapse' | 'slice' | 'sample'>>;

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
