// Reductions as plain data, and the builders that make them. Their rules are in definitions.ts.
import type { Grouping } from '../../core/grouping.js';
import { isDefined, REDUCTIONS } from './definitions.js';

export interface Adding {
  /** If false, an antialiased line adds to a pixel once, however often it passes. */
  selfIntersect?: boolean;
}

export interface Count extends Adding {
  type: 'count';
  column?: string;
}

export interface Any {
  type: 'any';
  column?: string;
}

export interface Statistic extends Adding {
  type: 'sum' | 'mean' | 'variance' | 'std';
  column: string;
}

/** Reductions that pick rows. Inside `where`, those that go by row order need no column. */
export type Selector =
  | { type: 'first' | 'last'; column?: string }
  | { type: 'min' | 'max'; column: string }
  | { type: 'firstN' | 'lastN'; column?: string; n: number }
  | { type: 'minN' | 'maxN'; column: string; n: number };

export interface Where {
  type: 'where';
  selector: Selector;
  lookup?: string;
}

export interface By<R extends Reduction = Reduction> extends Grouping {
  type: 'by';
  column: string;
  reduction?: R;
  /**
   * Set by the engine: the categories' packed colours, if the grid is to hold their sums in place of the layers.
   * @internal
   */
  colors?: number[];
}

export interface Summary<Name extends string = string> {
  type: 'summary';
  reductions: Record<Name, Reduction>;
}

export type Reduction = Count | Any | Statistic | Selector | Where | By | Summary;

/** A reduction that keeps one state for each cell. */
export type PlainReduction = Exclude<Reduction, By | Summary>;

const named = (column: string | undefined): { column?: string } => (column === undefined ? {} : { column });

/** The number of rows; with a column, of the rows where it is not missing. */
export const count = (column?: string, options?: Adding): Count => ({
  type: 'count',
  ...named(column),
  ...options,
});
/** 1 where `count` is above 0. */
export const any = (column?: string): Any => ({ type: 'any', ...named(column) });
export const sum = (column: string, options?: Adding): Statistic => ({ type: 'sum', column, ...options });
export const mean = (column: string, options?: Adding): Statistic => ({ type: 'mean', column, ...options });
/** Divides by n, not by n - 1. */
export const variance = (column: string): Statistic => ({ type: 'variance', column });
/** Divides by n, not by n - 1. */
export const std = (column: string): Statistic => ({ type: 'std', column });
export const min = (column: string): Selector => ({ type: 'min', column });
export const max = (column: string): Selector => ({ type: 'max', column });
export const first = (column?: string): Selector => ({ type: 'first', ...named(column) });
export const last = (column?: string): Selector => ({ type: 'last', ...named(column) });
export const minN = (column: string, n: number): Selector => ({ type: 'minN', column, n });
export const maxN = (column: string, n: number): Selector => ({ type: 'maxN', column, n });
export const firstN = (column: string | undefined, n: number): Selector => ({
  type: 'firstN',
  ...named(column),
  n,
});
export const lastN = (column: string | undefined, n: number): Selector => ({
  type: 'lastN',
  ...named(column),
  n,
});

/** The index of the row that `selector` picks, or that row's value in `lookup`. */
export function where(selector: Selector, lookup?: string): Where {
  return { type: 'where', selector, ...(lookup === undefined ? {} : { lookup }) };
}

/** One layer for each category of a column, or for each of its bins or remainders. */
export function by(column: string, grouping?: Grouping): By<Count>;
export function by<R extends Reduction>(column: string, reduction: R, grouping?: Grouping): By<R>;
export function by(column: string, inner?: Reduction | Grouping, grouping?: Grouping): By {
  const isGrouping = inner === undefined || (typeof inner === 'object' && !('type' in inner));
  return { type: 'by', column, ...(isGrouping ? inner : { reduction: inner }), ...grouping };
}

/** Several reductions at once, giving named grids. */
export function summary<Name extends string>(reductions: Record<Name, Reduction>): Summary<Name> {
  return { type: 'summary', reductions };
}

/** The column on whose own scale a reduction's values lie, if there is one. */
export function measuredColumn(reduction: Reduction | undefined): string | undefined {
  if (reduction?.type === 'by') return measuredColumn(reduction.reduction);
  if (reduction?.type === 'where') return reduction.lookup;
  const isOnScale = reduction && isDefined(reduction.type) && REDUCTIONS[reduction.type].unit === 'value';
  return isOnScale && 'column' in reduction ? reduction.column : undefined;
}

export const givesOneValue = (agg: Reduction): boolean =>
  agg.type !== 'by' && agg.type !== 'summary' && !('n' in (agg.type === 'where' ? agg.selector : agg));
