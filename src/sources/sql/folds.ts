// A measure as the aggregates of a GROUP BY, and the state that their values make.
import { PixelfoldError } from '../../core/errors.js';
import type { Counting, Measure, Selecting, Summing } from '../../steps/reductions/measure.js';
import { innermost, measureOf } from '../../steps/reductions/properties.js';
import type { PlainReduction } from '../../steps/reductions/reductions.js';
import { CountState } from '../../steps/reductions/states/count.js';
import { SelectState } from '../../steps/reductions/states/select.js';
import type { State } from '../../steps/reductions/states/state.js';
import { SumsState } from '../../steps/reductions/states/sums.js';
import { flag } from './dialect.js';
import type { Expressions } from './expressions.js';

export interface SqlFold {
  measure: Measure;
  aggregates: string[];
  /**
   * A state with a cell for each group of the answer. `valuesOf` gives a group's values of the aggregates. `into` names
   * each group's cell: its own, or that of an earlier group which it is merged with.
   */
  stateOf(into: number[], valuesOf: (group: number) => number[]): State;
}

function refuse(op: string, problem: string): never {
  throw new PixelfoldError('invalid-step', `${op}: in a database, ${problem}`);
}

/** `order` ranks the rows in the table's order, if it has one. */
export function foldOf(
  sql: Expressions,
  reduction: PlainReduction,
  order: string | undefined,
  op: string,
): SqlFold {
  const measure = measureOf(reduction);
  const { column } = innermost(reduction);
  if (measure.kind === 'count') return countFold(sql, measure, column);
  if (measure.kind === 'sums') return sumsFold(sql, measure, column as string);
  return selectFold(sql, measure, reduction, order, op);
}

const countOf = (sql: Expressions, column: string | undefined): string =>
  column === undefined ? 'count(*)' : `sum(${flag(sql.present(column))})`;

function countFold(sql: Expressions, measure: Counting, column: string | undefined): SqlFold {
  return {
    measure,
    aggregates: [countOf(sql, column)],
    stateOf(into, valuesOf) {
      const state = new CountState(measure, new Float64Array(into.length));
      for (const [group, cell] of into.entries()) state.add(cell, valuesOf(group)[0]);
      return state;
    },
  };
}

function sumsFold(sql: Expressions, measure: Summing, column: string): SqlFold {
  const { dialect } = sql;
  const value = sql.value(column);
  // Infinities are added up apart. They would spoil a compensated sum, and are an error in DuckDB's var_pop.
  const finite = `isFinite(${value})`;
  const infinite = `${sql.present(column)} AND NOT ${finite}`;
  const infiniteSum = `coalesce(${dialect.aggregate('sum', value, infinite)}, 0e+0)`;
  const sumParts = dialect.sumParts(value, finite);
  const deviations = measure.squares ? dialect.deviations(value, finite) : undefined;
  return {
    measure,
    aggregates: [countOf(sql, column), infiniteSum, ...sumParts, ...(deviations?.aggregates ?? [])],
    stateOf(into, valuesOf) {
      const state = new SumsState(measure, into.length);
      for (const [group, cell] of into.entries()) {
        const [count, infinities, ...others] = valuesOf(group);
        if (!(count > 0)) continue;
        const parts = others.splice(0, sumParts.length);
        const sum = infinities !== 0 ? infinities : parts.reduce((a, b) => a + b);
        state.add(cell, count, sum, deviations?.read(count, parts, others) ?? 0);
      }
      return state;
    },
  };
}

/** What a selector ranks rows by, the best being the least. */
export function ranksOf(
  sql: Expressions,
  { byRow, highest }: Selecting,
  column: string | undefined,
  order: string | undefined,
): string[] {
  const sign = highest ? '-' : '';
  if (byRow) return order === undefined ? [] : [sign + order];
  const byValue = sign + sql.value(column as string);
  return order === undefined ? [byValue] : [byValue, order];
}

function selectFold(
  sql: Expressions,
  measure: Selecting,
  reduction: PlainReduction,
  order: string | undefined,
  op: string,
): SqlFold {
  const selector = innermost(reduction);
  const { type, column } = selector;
  if ('n' in selector) refuse(op, `there is no ${type}. Use ${type.slice(0, -1)}.`);
  const given = reduction.type === 'where' ? reduction.lookup : column;
  if (given === undefined) refuse(op, 'rows have no numbers. Give where a lookup column.');
  const ranks = ranksOf(sql, measure, column, order);
  if (ranks.length === 0)
    refuse(op, `${type} needs rows that have an order. Give sqlSource an order column.`);

  const { aggregate } = sql.dialect;
  const present = column === undefined ? '1 = 1' : sql.present(column);
  const isExtreme = measure.gives === 'value' && !measure.byRow;
  // Lists compare item by item, so the least one carries the best row's value at its end.
  const best = isExtreme
    ? aggregate(measure.highest ? 'max' : 'min', sql.value(given), present)
    : `(${aggregate('min', `[${[...ranks, sql.value(given)].join(', ')}]`, present)})[${ranks.length + 1}]`;
  return {
    measure,
    aggregates: [countOf(sql, column), best],
    stateOf(into, valuesOf) {
      const state = new SelectState(measure, into.length);
      for (const [group, cell] of into.entries()) {
        const [count, result] = valuesOf(group);
        if (cell !== group && !isExtreme)
          refuse(
            op,
            `${type} cannot choose between groups that share a label, as texts that are not UTF-8 may.`,
          );
        // One query ranks all rows, so the winner's rank is not fetched. Merging two answers would need it.
        if (count > 0) state.add(cell, 0, measure.gives === 'value' ? result : 0, result);
      }
      return state;
    },
  };
}
