import { NullableColumn, tableOf } from '../../core/table/computed.js';
import type { Table } from '../../core/table/table.js';
import { OptionPath } from '../../core/options/schema.js';
import { groupBy } from './group-by.host.js';
import { concatenate } from './results.js';
import type { HostContext } from '../host.js';
import { rowsOf } from './rows.js';
import type { StatisticType } from '../reductions/definitions.js';

interface Step {
  op: string;
  x?: string;
  column?: string[];
  agg: { type: StatisticType };
}

/** No file gives a column this name. */
const VALUES = '\0values';

/** Several series as one: a statistic of all the values that have the same x, in any of the tables and columns. */
export async function run({ op, x, column, agg }: Step, context: HostContext): Promise<Table> {
  const all = [context.input].flat().map((item) => rowsOf(item, op, context));
  if (x === undefined || column === undefined)
    return new OptionPath('invalid-step', op).fail('needs x and column for a table.');
  const [first] = all;
  const name = column.length > 1 ? 'value' : column[0];
  if (all.length * column.length === 1)
    return groupBy(first, { op, by: [x], agg: { ...agg, column: name } }, name);
  const tables = await Promise.all(all.map((rows) => rows.toTable()));
  const stacked = (pick: (each: string) => string): NullableColumn => {
    const parts = tables.flatMap((table) => column.map((each) => table.numbers(pick(each), op).values));
    return new NullableColumn(concatenate(parts, Float64Array), first.column(pick(column[0])));
  };
  const long = tableOf([
    [x, stacked(() => x)],
    [VALUES, stacked((each) => each)],
  ]);
  return groupBy(first.of(long), { op, by: [x], agg: { ...agg, column: VALUES } }, name);
}
