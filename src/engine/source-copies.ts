// A data source bins points by their own longitudes. So for a view that wraps it is asked for each copy, and they are joined here.
import type { Grid, Grids } from '../core/values.js';
import { mapValues } from '../core/util.js';
import { partsOf } from '../steps/reductions/plan.js';
import type { Reduction } from '../steps/reductions/reductions.js';

const add = (a: number, b: number): number => a + b;
/** Any other result cannot be joined once it is finished. Where two copies share a pixel, it is the first one's. */
const JOINS: Record<string, ((a: number, b: number) => number) | undefined> = {
  count: add,
  sum: add,
  any: Math.max,
  min: Math.min,
  max: Math.max,
};

/** The grids have the same shape. */
export function joinCopies([first, ...others]: (Grid | Grids)[], agg: Reduction): Grid | Grids {
  if (others.length === 0) return first;
  if (first.kind === 'grids') {
    const parts = partsOf(agg) as Record<string, Reduction>;
    const copiesOf = (name: string): Grid[] => [first, ...others].map((each) => (each as Grids).grids[name]);
    return {
      kind: 'grids',
      grids: mapValues(parts, (part, name) => joinCopies(copiesOf(name), part) as Grid),
    };
  }
  const own = agg.type === 'by' ? (agg.reduction?.type ?? 'count') : agg.type;
  const join = JOINS[own];
  const data = first.data.slice();
  const isEmpty = (value: number): boolean => Number.isNaN(value) || value === first.noData;
  for (const other of others as Grid[]) {
    other.data.forEach((value, i) => {
      if (isEmpty(data[i])) data[i] = value;
      else if (join && !isEmpty(value)) data[i] = join(data[i], value);
    });
  }
  return { ...first, data };
}
