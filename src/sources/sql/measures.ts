// A reduction as the aggregates of a GROUP BY.
import { PixelfoldError } from '../../core/errors.js';
import type { Selector } from '../../steps/reductions/reductions.js';
import type { PlainReduction } from '../keys.js';
import type { Measure } from './dialect.js';
import { flag, type Expressions } from './expressions.js';

function refuse(op: string, problem: string): never {
  throw new PixelfoldError('invalid-step', `${op}: in a database, ${problem}`);
}

/** What a selector ranks rows by, the best being the least. `order` ranks them in the table's order, if it has one. */
export function ranksOf(sql: Expressions, { type, column }: Selector, order: string | undefined): string[] {
  const inOrder = order === undefined ? [] : [type.startsWith('last') ? `-${order}` : order];
  return /^(min|max)/.test(type)
    ? [`${type.startsWith('max') ? '-' : ''}${sql.value(column as string)}`, ...inOrder]
    : inOrder;
}

export function measureOf(
  sql: Expressions,
  reduction: PlainReduction,
  order: string | undefined,
  op: string,
): Measure {
  const { aggregate } = sql.dialect;
  const selector = reduction.type === 'where' ? reduction.selector : reduction;
  const { column } = selector;
  const present = column === undefined ? '1 = 1' : sql.present(column);
  const count = column === undefined ? 'count(*)' : `sum(${flag(present)})`;
  if (reduction.type === 'count' || reduction.type === 'any')
    return { aggregates: [count], finish: ([n]) => (reduction.type === 'any' ? Math.min(n, 1) : n) };
  if ('n' in selector) return refuse(op, `there is no ${selector.type}. Use ${selector.type.slice(0, -1)}.`);

  const unlessEmpty = (aggregates: string[], finish: Measure['finish']): Measure => ({
    aggregates: [count, ...aggregates],
    finish: (values) => (values[0] > 0 ? finish(values) : NaN),
  });
  if (reduction.type === 'where' || reduction.type === 'first' || reduction.type === 'last') {
    const given = reduction.type === 'where' ? reduction.lookup : column;
    if (given === undefined) return refuse(op, 'rows have no numbers. Give where a lookup column.');
    const ranks = ranksOf(sql, selector as Selector, order);
    if (ranks.length === 0)
      refuse(op, `${selector.type} needs rows that have an order. Give sqlSource an order column.`);
    // Lists compare item by item, so the least one carries the best row's value at its end.
    return unlessEmpty(
      [`(${aggregate('min', `[${[...ranks, sql.value(given)].join(', ')}]`, present)})[${ranks.length + 1}]`],
      ([, value]) => value,
    );
  }
  const { type } = reduction;
  const value = sql.value(column as string);
  if (type === 'min' || type === 'max')
    return unlessEmpty([aggregate(type, value, present)], ([, extreme]) => extreme);

  // An infinity would spoil a compensated sum, and is an error in DuckDB's variance.
  const [finite, infinite] = [`isFinite(${value})`, `${present} AND NOT isFinite(${value})`];
  const beyond = `coalesce(${aggregate('sum', value, infinite)}, 0e+0)`;
  if (type === 'sum' || type === 'mean')
    return unlessEmpty([beyond, ...sql.dialect.sumParts(value, finite)], ([n, rest, ...parts]) =>
      rest !== 0 ? rest : parts.reduce((a, b) => a + b) / (type === 'sum' ? 1 : n),
    );
  const { aggregates, finish } = sql.dialect.variance(value, finite);
  return unlessEmpty([beyond, ...aggregates], ([n, rest, ...parts]) => {
    const variance = rest === 0 ? finish([n, ...parts]) : NaN;
    return type === 'std' ? Math.sqrt(variance) : variance;
  });
}
