// Resolves a reduction against a table into one of three measures, which is all that a backend has to know.
import type { Categories } from '../data/categories.js';
import type { Numbers } from '../data/numbers.js';
import type { Table } from '../data/table.js';
import { mapValues } from '../data/util.js';
import { PixelfoldError, quote } from '../errors.js';
import type { Reduction, Selector, Statistic } from '../pipeline/reductions.js';
import type { GridFormat } from '../pipeline/stored.js';
import { groupRows } from './grouping.js';

export interface Counting {
  kind: 'count';
  once: boolean;
}

export interface Summing {
  kind: 'sums';
  statistic: Statistic['type'];
}

export interface Selecting {
  kind: 'select';
  order: 'first' | 'last' | 'min' | 'max';
  n: number;
  gives: 'value' | 'row' | Numbers;
}

export interface ReductionPlan<Measure = Counting | Summing | Selecting> {
  measure: Measure;
  /** Rows where this is missing are skipped. */
  value?: Numbers;
  groups?: Categories;
}

/** A summary's reductions by name, or undefined for any other reduction. */
export function partsOf(reduction: Reduction): Record<string, Reduction> | undefined {
  if (reduction.type === 'summary') return reduction.reductions;
  if (reduction.type !== 'by' || reduction.reduction?.type !== 'summary') return undefined;
  return mapValues(reduction.reduction.reductions, (part) => ({ ...reduction, reduction: part }));
}

export function planReduction(table: Table, reduction: Reduction, op: string): ReductionPlan {
  switch (reduction.type) {
    case 'count':
    case 'any':
      return {
        measure: { kind: 'count', once: reduction.type === 'any' },
        value: presence(table, reduction.column, op),
      };
    case 'sum':
    case 'mean':
    case 'variance':
    case 'std':
      return {
        measure: { kind: 'sums', statistic: reduction.type },
        value: table.numbers(reduction.column, op),
      };
    case 'by':
      return {
        ...planReduction(table, reduction.reduction ?? { type: 'count' }, op),
        groups: groupRows(table, reduction, op),
      };
    case 'where': {
      const { selector, lookup } = reduction;
      return planSelector(table, selector, lookup === undefined ? 'row' : table.numbers(lookup, op), op);
    }
    case 'summary':
      throw new Error('A summary is planned part by part.');
    default:
      return planSelector(table, reduction, 'value', op);
  }
}

function planSelector(
  table: Table,
  selector: Selector,
  gives: Selecting['gives'],
  op: string,
): ReductionPlan {
  const order = selector.type.replace('N', '') as Selecting['order'];
  const needsNumbers = gives === 'value' || order === 'min' || order === 'max';
  const value = needsNumbers
    ? table.numbers(selector.column as string, op)
    : presence(table, selector.column, op);
  return { measure: { kind: 'select', order, n: 'n' in selector ? selector.n : 1, gives }, value };
}

/** Where only "missing or not" matters, text will do too. */
function presence(table: Table, name: string | undefined, op: string): Numbers | undefined {
  if (name === undefined) return undefined;
  const column = table.column(name, op);
  if (column.type === 'other')
    throw new PixelfoldError('column-type', `${op}: column ${quote(name)} holds nested values.`);
  return column.type === 'text' ? column.categories.codes : column.numbers;
}

/** `by` over a table without rows may have no categories, but a grid keeps at least one layer. */
export const layerCount = ({ groups }: ReductionPlan): number => Math.max(groups?.labels.length ?? 1, 1);

export function outputOf(plan: ReductionPlan): { format: GridFormat; depth: number } {
  const { measure } = plan;
  const layers = layerCount(plan);
  if (measure.kind === 'select')
    return { format: measure.gives === 'row' ? 'rows' : 'floats', depth: layers * measure.n };
  return { format: measure.kind === 'count' ? 'counts' : 'floats', depth: layers };
}
