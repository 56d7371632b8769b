// What follows from the definitions for a whole reduction, through any `where`, `by` or `summary` around it.
import { isDefined, REDUCTIONS } from './definitions.js';
import type { Measure, Selecting } from './measure.js';
import type { PlainReduction, Reduction, Selector, Where } from './reductions.js';

/** The reduction that keeps the state. For a `where`, that is its selector. */
export const innermost = (reduction: PlainReduction): Exclude<PlainReduction, Where> =>
  reduction.type === 'where' ? reduction.selector : reduction;

export function measureOf(reduction: Selector | Where): Selecting;
export function measureOf(reduction: PlainReduction): Measure;
export function measureOf(reduction: PlainReduction): Measure {
  const inner = innermost(reduction);
  const { measure } = REDUCTIONS[inner.type];
  if (measure.kind !== 'select') return measure;
  const n = 'n' in inner ? inner.n : measure.n;
  if (reduction.type !== 'where') return { ...measure, n };
  return { ...measure, n, gives: reduction.lookup === undefined ? 'row' : 'lookup' };
}

export function columnsOfReduction(reduction: PlainReduction): string[] {
  const lookup = reduction.type === 'where' ? reduction.lookup : undefined;
  return [innermost(reduction).column, lookup].filter((name) => name !== undefined);
}

const isSelector = (reduction: Exclude<PlainReduction, Where>): reduction is Selector =>
  REDUCTIONS[reduction.type].measure.kind === 'select';

/** Picks the row to show on hover: the one that gave a pixel its value, or else the first one that counted. */
export function defaultSelector(reduction: Reduction): Selector {
  if (reduction.type === 'by')
    return reduction.reduction ? defaultSelector(reduction.reduction) : { type: 'first' };
  if (reduction.type === 'summary') return defaultSelector(Object.values(reduction.reductions)[0]);
  const inner = innermost(reduction);
  return isSelector(inner) ? inner : { type: 'first', column: inner.column };
}

/** Whether a pixel's value is that of one row, which hover must then show as it is. */
export function picksRows(reduction: Reduction): boolean {
  if (reduction.type === 'by') return reduction.reduction !== undefined && picksRows(reduction.reduction);
  if (reduction.type === 'summary') return picksRows(Object.values(reduction.reductions)[0]);
  return isSelector(innermost(reduction));
}

/** Whether a reduction of this type only counts rows, so that its column may hold anything. */
export const onlyCounts = (type: string): boolean =>
  isDefined(type) && REDUCTIONS[type].measure.kind === 'count';

/** Whether the results of a reduction of this type have its column's unit. */
export const keepsUnit = (type: string): boolean => isDefined(type) && REDUCTIONS[type].unit !== 'none';
