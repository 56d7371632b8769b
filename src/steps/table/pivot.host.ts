import { partsOf } from '../reductions/plan.js';
import { PixelfoldError, quote } from '../../core/errors.js';
import { OptionPath } from '../../core/options/schema.js';
import type { Reduction } from '../reductions/reductions.js';
import type { Grid, Grids } from '../../core/values.js';
import { MAX_SIDE } from '../../core/view.js';
import { onRows, type Rows } from './rows.js';

interface Step {
  op: string;
  x: string;
  y: string;
  agg: Reduction;
}

/** A cell for each pair of categories, at the whole numbers of its axes. */
async function pivot(rows: Rows, { op, x, y, agg }: Step): Promise<Grid | Grids> {
  const [xCategories, yCategories] = await Promise.all(
    [x, y].map(async (name) => {
      const labels = await rows.labels(name);
      if (labels.length <= MAX_SIDE) return labels;
      const limit = MAX_SIDE.toLocaleString('en');
      throw new PixelfoldError(
        'too-large',
        `${op}: column ${quote(name)} has more than ${limit} categories, which is the limit.`,
      );
    }),
  );
  const [width, height] = [xCategories.length || 1, yCategories.length || 1];
  const gridOf = async (reduction: Reduction): Promise<Grid> => {
    if (reduction.type === 'by')
      new OptionPath('invalid-step', op, 'agg').fail('cannot be a by(). Use groupBy for a third column.');
    const { data, depth: layers, noData } = await rows.aggregateBins({ column: x }, reduction, y);
    const [turned, depth] = [data.slice(), layers / height];
    for (let column = 0; column < width; column++) {
      for (let layer = 0; layer < layers; layer++)
        turned[(Math.floor(layer / depth) * width + column) * depth + (layer % depth)] =
          data[column * layers + layer];
    }
    return {
      kind: 'grid',
      ...{ width, height, depth, xCategories, yCategories },
      xRange: [-0.5, width - 0.5],
      yRange: [-0.5, height - 0.5],
      data: turned,
      ...(noData && { noData }),
    };
  };
  const parts = partsOf(agg);
  if (!parts) return gridOf(agg);
  const grids = await Promise.all(
    Object.entries(parts).map(async ([name, part]) => [name, await gridOf(part)]),
  );
  return { kind: 'grids', grids: Object.fromEntries(grids) };
}

export const run = onRows(pivot);
