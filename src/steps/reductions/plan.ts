// Resolves a reduction against a table: its measure and its columns, which are all that a backend has to know.
import { PixelfoldError, quote } from '../../core/errors.js';
import type { GridFormat } from '../../core/stored.js';
import type { Categories } from '../../core/table/categories.js';
import type { Column } from '../../core/table/column.js';
import type { Numbers } from '../../core/table/numbers.js';
import type { Table } from '../../core/table/table.js';
import { mapValues } from '../../core/util.js';
import type { Glyph } from '../glyphs/glyph.js';
import { REDUCTIONS, type ReductionDefinition } from './definitions.js';
import { groupRows } from './grouping.js';
import { depthOf, formatOf, needsNumbers, type CategoryFold, type Measure } from './measure.js';
import { innermost, measureOf } from './properties.js';
import type { PlainReduction, Reduction } from './reductions.js';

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
  /** The column that a `where` reads at the rows which it selects. */
  lookup?: Numbers;
  groups?: Categories;
  /** In place of `groups`. */
  categoryFold?: CategoryFold;
  smoothing?: Smoothing;
}

type SampleSource = Pick<Glyph, 'table' | 'smooth' | 'cornerValues'>;

/** A summary's reductions by name, or undefined for any other reduction. */
export function partsOf(reduction: Reduction): Record<string, Reduction> | undefined {
  if (reduction.type === 'summary') return reduction.reductions;
  if (reduction.type !== 'by' || reduction.reduction?.type !== 'summary') return undefined;
  return mapValues(reduction.reduction.reductions, (part) => ({ ...reduction, reduction: part }));
}

export function planReduction(glyph: SampleSource, reduction: Reduction, op: string): ReductionPlan {
  if (reduction.type === 'by') {
    return {
      ...planReduction(glyph, reduction.reduction ?? { type: 'count' }, op),
      groups: groupRows(glyph.table, reduction, op),
    };
  }
  if (reduction.type === 'summary') throw new Error('A summary is planned part by part.');
  const plan: ReductionPlan = { measure: measureOf(reduction) };
  if (reduction.type === 'where' && reduction.lookup !== undefined)
    plan.lookup = glyph.table.numbers(reduction.lookup, op);
  const { column } = innermost(reduction);
  if (column !== undefined) {
    if (needsNumbers(plan.measure)) Object.assign(plan, numbersFor(glyph, column, op));
    else plan.value = presence(glyph.table, column, op);
  }
  return glyph.smooth ? { ...plan, ...antialiased(reduction, glyph.smooth, op) } : plan;
}

/** Fails as planning would for a column that is absent or of the wrong type, but reads no categories. */
export function checkColumns(table: Table, reduction: PlainReduction, op: string): void {
  const { column } = innermost(reduction);
  if (column !== undefined && needsNumbers(measureOf(reduction))) table.numbers(column, op);
  else if (column !== undefined) flatColumn(table, column, op);
  if (reduction.type === 'where' && reduction.lookup !== undefined) table.numbers(reduction.lookup, op);
}

function numbersFor(glyph: SampleSource, name: string, op: string): Pick<ReductionPlan, 'value' | 'corners'> {
  const corners = glyph.cornerValues?.(name);
  return corners ? { corners } : { value: glyph.table.numbers(name, op) };
}

function flatColumn(table: Table, name: string, op: string): Column {
  const column = table.column(name, op);
  if (column.type !== 'other') return column;
  throw new PixelfoldError('column-type', `${op}: column ${quote(name)} holds nested values.`);
}

/** Numbers that are missing wherever a column's values are, even if those are text. */
function presence(table: Table, name: string, op: string): Numbers {
  const column = flatColumn(table, name, op);
  return column.type === 'text' ? column.categories.codes : column.numbers;
}

/** What a reduction becomes when samples cover only part of a pixel. */
function antialiased(
  reduction: PlainReduction,
  line: NonNullable<Glyph['smooth']>,
  op: string,
): { measure: Measure; smoothing: Smoothing } {
  const { type } = innermost(reduction);
  const { antialiased: rule }: ReductionDefinition = REDUCTIONS[type];
  if (rule === 'refused')
    throw new PixelfoldError('invalid-step', `${op}: antialiased lines have no ${type}. Use lineWidth: 0.`);

  const measure = rule === 'weighted' ? measureOf(reduction) : rule;
  let weighs: Smoothing['weighs'] = 'coverage';
  if (rule === 'weighted') weighs = needsNumbers(measure) ? 'product' : 'nothing';

  // One segment cannot reach a pixel twice, so it is spared the extra passes that 'once' takes.
  let joins: Smoothing['joins'] = line.single ? 'overlap' : 'once';
  if (measure.kind === 'select') {
    // The faint rim of one segment lies inside the next. That misleads neither a greatest value nor a bare row.
    const isGreatest = measure.highest && !measure.byRow;
    if (measure.n === 1 && (isGreatest || weighs === 'nothing')) joins = 'overlap';
  } else {
    const ownChoice = 'selfIntersect' in reduction ? reduction.selfIntersect : undefined;
    if (ownChoice ?? line.selfIntersect) joins = 'shared';
  }
  return { measure, smoothing: { joins, weighs } };
}

/** `by` over a table without rows may have no categories, but a grid keeps at least one layer. */
export const layerCount = ({ groups }: ReductionPlan): number => Math.max(groups?.labels.length ?? 1, 1);

export function outputOf(plan: ReductionPlan): { format: GridFormat; depth: number } {
  const { measure, categoryFold: fold } = plan;
  const depth = fold?.kind === 'mix' ? fold.depth : layerCount(plan) * depthOf(measure);
  return { format: formatOf(measure), depth };
}
