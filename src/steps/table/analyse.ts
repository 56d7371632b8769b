// Which function does each analysis step, and how much of the view it depends on.
import type { Table } from '../../core/table/table.js';
import type { AnalysisOp, CheckedStep } from '../registry.js';
import type { Grid, Grids } from '../../core/values.js';
import type { CheckedView } from '../../core/view.js';
import { decimate } from './decimate.host.js';
import { downsample, seriesOf } from './downsample.host.js';
import { groupBy } from './group-by.host.js';
import { histogram } from './histogram.host.js';
import { kde } from './kde.host.js';
import { kde2d } from './kde2d.host.js';
import { pivot } from './pivot.host.js';
import { resample } from './resample.host.js';
import { rolling, rollingOutliers } from './rolling.host.js';
import type { Once, Rows } from './rows.js';
import type { Seen } from '../view-parts.js';
import { stairs } from './stairs.host.js';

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
