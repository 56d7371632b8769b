// Plans a count by category that keeps no layers. The categories' numbers reach its fold as the samples' values.
import { derive } from '../../core/derived.js';
import type { Categories } from '../../core/table/categories.js';
import { Numbers } from '../../core/table/numbers.js';
import type { CategoryFold } from './measure.js';
import type { ReductionPlan } from './plan.js';
import { MIX_DEPTH } from './states/mix.js';

/** A sample without a value is skipped. So the missing category needs its number, and a row that does not count none. */
function layersOfRows({ codes, labels }: Categories, counted?: Numbers): Numbers {
  if (!counted && labels.at(-1) !== null) return codes;
  return derive(counted ? [codes, counted] : [codes], `layers of ${labels.length}`, () => {
    const layers = new Float32Array(codes.values);
    const values = counted?.values;
    for (let row = 0; row < layers.length; row++) {
      if (values && Number.isNaN(values[row])) layers[row] = NaN;
      else if (Number.isNaN(layers[row])) layers[row] = labels.length - 1;
    }
    return new Numbers(layers);
  });
}

/** In place of the plan of a `by` of counts. */
export function planWithoutLayers(
  { measure, groups, value }: ReductionPlan,
  fold: CategoryFold,
): ReductionPlan {
  if (!groups) throw new Error('Only a by has categories.');
  return { measure, value: layersOfRows(groups, value), categoryFold: fold };
}

export const planMix = (plan: ReductionPlan, colors: number[]): ReductionPlan =>
  planWithoutLayers(plan, { kind: 'mix', colors, depth: MIX_DEPTH });
