// Resolves a reduction against a table into one of three measures, which is all that a backend has to know.
import type { Categories } from '../../core/table/categories.js';
import { Numbers } from '../../core/table/numbers.js';
import type { Table } from '../../core/table/table.js';
import { mapValues } from '../../core/util.js';
import { PixelfoldError, quote } from '../../core/errors.js';
import type { By, Reduction, Selector, Statistic, Summary } from './reductions.js';
import type { GridFormat } from '../../core/stored.js';
import type { Glyph } from '../glyphs/glyph.js';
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

type Measure = Counting | Summing | Selecting;

/** How antialiased lines are sampled. */
export interface Smoothing {
  /** Segments divide a join between them, or each covers all that it reaches, or a line reaches a pixel once. */
  joins: 'shared' | 'overlap' | 'once';
  /** A sample's value is left alone, or is the coverage, or is multiplied by it. */
  weighs: 'nothing' | 'coverage' | 'product';
}

export interface ReductionPlan {
  measure: Measure;
  /** Rows where this is missing are skipped. */
  value?: Numbers;
  /** In place of `value`: three for each triangle, to be interpolated. */
  corners?: Numbers;
  groups?: Categories;
  smoothing?: Smoothing;
}

/** A summary's reductions by name, or undefined for any other reduction. */
export function partsOf(reduction: Reduction): Record<string, Reduction> | undefined {
  if (reduction.type === 'summary') return reduction.reductions;
  if (reduction.type !== 'by' || reduction.reduction?.type !== 'summary') return undefined;
  return mapValues(reduction.reduction.reductions, (part) => ({ ...reduction, reduction: part }));
}

export function planReduction(glyph: Glyph, reduction: Reduction, op: string): ReductionPlan {
  if (reduction.type === 'by') {
    return {
      ...planReduction(glyph, reduction.reduction ?? { type: 'count' }, op),
      groups: groupRows(glyph.table, reduction, op),
    };
  }
  if (reduction.type === 'summary') throw new Error('A summary is planned part by part.');
  const measure = measureOf(glyph.table, reduction, op);
  const { column } = reduction.type === 'where' ? reduction.selector : reduction;
  const columns = !needsNumbers(measure)
    ? { value: presence(glyph.table, column, op) }
    : numbersFor(glyph, column as string, op);
  if (!glyph.smooth) return { measure, ...columns };
  const selfIntersect =
    ('selfIntersect' in reduction ? reduction.selfIntersect : undefined) ?? glyph.smooth.selfIntersect;
  const plan = smoothed(measure, selfIntersect, op);
  // One segment cannot reach a pixel twice, and making sure of that takes a pass for every few lines.
  if (glyph.smooth.single && plan.smoothing.joins === 'once') plan.smoothing.joins = 'overlap';
  return { ...columns, ...plan };
}

function numbersFor(glyph: Glyph, name: string, op: string): Pick<ReductionPlan, 'value' | 'corners'> {
  const corners = glyph.cornerValues?.(name);
  return corners ? { corners } : { value: glyph.table.numbers(name, op) };
}

function measureOf(table: Table, reduction: Exclude<Reduction, By | Summary>, op: string): Measure {
  const selecting = (selector: Selector, gives: Selecting['gives']): Selecting => {
    const order = selector.type.replace('N', '') as Selecting['order'];
    return { kind: 'select', order, n: 'n' in selector ? selector.n : 1, gives };
  };
  switch (reduction.type) {
    case 'count':
    case 'any':
      return { kind: 'count', once: reduction.type === 'any' };
    case 'sum':
    case 'mean':
    case 'variance':
    case 'std':
      return { kind: 'sums', statistic: reduction.type };
    case 'where':
      return selecting(
        reduction.selector,
        reduction.lookup === undefined ? 'row' : table.numbers(reduction.lookup, op),
      );
    default:
      return selecting(reduction, 'value');
  }
}

export const goesByRow = ({ order }: Selecting): boolean => order === 'first' || order === 'last';

function needsNumbers(measure: Measure): boolean {
  return (
    measure.kind === 'sums' ||
    (measure.kind === 'select' && (measure.gives === 'value' || !goesByRow(measure)))
  );
}

/** What a measure becomes when samples cover only part of a pixel. */
function smoothed(
  measure: Measure,
  selfIntersect: boolean,
  op: string,
): { measure: Measure; smoothing: Smoothing } {
  const adding = selfIntersect ? 'shared' : 'once';
  if (measure.kind === 'count') {
    return measure.once
      ? {
          measure: { kind: 'select', order: 'max', n: 1, gives: 'value' },
          smoothing: { joins: 'overlap', weighs: 'coverage' },
        }
      : { measure: { kind: 'sums', statistic: 'sum' }, smoothing: { joins: adding, weighs: 'coverage' } };
  }
  if (measure.kind === 'sums') {
    if (measure.statistic === 'sum' || measure.statistic === 'mean')
      return { measure, smoothing: { joins: adding, weighs: 'product' } };
    throw new PixelfoldError(
      'invalid-step',
      `${op}: antialiased lines have no ${measure.statistic}. Use lineWidth: 0.`,
    );
  }
  // The faint rim of one segment lies inside the next. Only a greatest value or a bare row is not misled by that.
  const weighs = needsNumbers(measure) ? 'product' : 'nothing';
  const overlapIsHarmless = measure.n === 1 && (measure.order === 'max' || weighs === 'nothing');
  return { measure, smoothing: { joins: overlapIsHarmless ? 'overlap' : 'once', weighs } };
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
