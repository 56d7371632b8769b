// How the numbers of a column fall into groups, for a `by` and for a selection of its layers.
import { optional, required, type OptionPath } from './options/schema.js';
import { group, integer, number } from './options/types.js';
import { MAX_CATEGORIES } from './table/categories.js';

export interface Grouping {
  bins?: { lower: number; upper: number; count: number };
  modulo?: number;
  offset?: number;
}

export const groupingSchema = {
  bins: optional(
    group({
      lower: required(number()),
      upper: required(number()),
      count: required(integer(1, MAX_CATEGORIES)),
    }),
  ),
  modulo: optional(integer(1, MAX_CATEGORIES)),
  offset: optional(integer()),
};

/** The rules that concern two options at once, which the schema cannot check. */
export function checkGrouping({ bins, modulo, offset }: Grouping, path: OptionPath): void {
  if (bins && modulo) path.fail('takes bins or modulo, not both.');
  if (offset !== undefined && !modulo) path.at('offset').fail('needs modulo.');
  if (bins && !(bins.lower < bins.upper)) path.at('bins').fail('needs lower below upper.');
}
