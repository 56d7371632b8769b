import { TaskQueue } from '../../core/pace.js';
import { remember } from '../../core/util.js';
import { throwIfAborted } from '../../core/errors.js';
import { literal, typeOf, wholeBounds, type Client, type Dialect } from './dialect.js';

/** A connection of `@duckdb/node-api`. */
interface NodeConnection {
  runAndReadAll(sql: string): Promise<{ getRows(): unknown[][] }>;
  interrupt(): void;
}

/** A connection of `@duckdb/duckdb-wasm`. */
interface WasmConnection {
  send(
    sql: string,
  ): Promise<
    AsyncIterable<{ numRows: number; numCols: number; getChildAt(index: number): Iterable<unknown> | null }>
  >;
  cancelSent(): Promise<unknown>;
}

export type DuckDbConnection = NodeConnection | WasmConnection;

/** An interruption that comes before its query has begun is lost, so it is repeated. */
const INTERRUPT_MS = 20;
const INTEGER = /^U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/;
const TYPES = {
  number: new RegExp(`${INTEGER.source}|^(FLOAT|DOUBLE|DECIMAL\\([\\d, ]+\\))$`),
  text: /^(VARCHAR|UUID|ENUM\(.*\))$/s,
  time: /^(DATE|TIMESTAMP[\w ]*)$/,
  boolean: /^BOOLEAN$/,
};

const filtered = (name: string, argument: string, condition: string): string =>
  `${name}(${argument}) FILTER (WHERE ${condition})`;

const dialect: Dialect = {
  hasRowIds: true,
  name: (identifier) => `"${identifier.replaceAll('"', '""')}"`,
  // A NUL would end the statement.
  text: (value) => `('${value.replaceAll("'", "''").replaceAll('\0', "' || chr(0) || '")}')`,
  nan: "CAST('nan' AS DOUBLE)",
  infinity: "CAST('inf' AS DOUBLE)",
  describe: (relation) => `DESCRIBE SELECT * FROM ${relation}`,
  column: ([name, sqlType]) => ({
    name,
    sqlType,
    integers: INTEGER.test(sqlType),
    type: typeOf(sqlType, TYPES),
  }),
  numberOf({ name, sqlType, type }) {
    const own = this.name(name);
    const ticks = sqlType === 'TIMESTAMP_NS' ? `epoch_ns(${own})` : `epoch_us(${own})`;
    const perMs = sqlType === 'TIMESTAMP_NS' ? 1e6 : 1e3;
    const value =
      type === 'time'
        ? `${this.float(`${ticks} // ${perMs}`)} + ${this.float(`${ticks} % ${perMs}`)} / ${perMs}`
        : this.float(own);
    return `coalesce(${value}, ${this.nan})`;
  },
  // A collation such as NOCASE would make one group of several labels.
  textOf({ name }) {
    return `coalesce(CAST(${this.name(name)} AS VARCHAR) COLLATE "binary", '')`;
  },
  float: (expression) => `CAST(${expression} AS DOUBLE)`,
  integer: (expression) => `CAST(${expression} AS BIGINT)`,
  hints({ name, sqlType, integers }, low, high) {
    const own = this.name(name);
    if (integers) return wholeBounds(own, low, high, [-(2 ** 53), 2 ** 53]);
    if (/^(DATE|TIMESTAMP)$/.test(sqlType))
      return wholeBounds(own, low, high, [-9e12, 9e12], (time) => `epoch_ms(CAST(${time} AS BIGINT))`);
    if (sqlType !== 'FLOAT' && sqlType !== 'DOUBLE') return [];
    // Rounding keeps order, so a float32 that is within the range is also within the rounded one.
    const bound = (value: number, relation: string): string[] =>
      Math.abs(value) < 1e38 ? [`${own} ${relation} CAST(${literal(value, this)} AS ${sqlType})`] : [];
    return [...bound(low, '>='), ...bound(high, '<=')];
  },
  aggregate: filtered,
  sumParts: (argument, condition) => [filtered('fsum', argument, condition)],
  deviations: (argument, condition) => ({
    aggregates: [filtered('var_pop', argument, condition)],
    read: (count, _, [perRow]) => count * perRow,
  }),
};

async function rowsFrom(connection: DuckDbConnection, sql: string): Promise<unknown[][]> {
  if ('runAndReadAll' in connection) return (await connection.runAndReadAll(sql)).getRows();
  const rows: unknown[][] = [];
  for await (const batch of await connection.send(sql)) {
    const columns = Array.from({ length: batch.numCols }, (_, i) => [...(batch.getChildAt(i) ?? [])]);
    for (let row = 0; row < batch.numRows; row++) rows.push(columns.map((values) => values[row]));
  }
  return rows;
}

/** A connection runs one query at a time, and an interruption hits whichever that is. */
const queues = new WeakMap<DuckDbConnection, TaskQueue>();

export function duckDbClient(connection: DuckDbConnection): Client {
  const interrupt = (): unknown =>
    'interrupt' in connection ? connection.interrupt() : connection.cancelSent().catch(() => {});
  const query: Client['query'] = (sql, signal) =>
    remember(queues, connection, () => new TaskQueue()).run(async () => {
      throwIfAborted(signal);
      const timer = signal && setInterval(() => signal.aborted && interrupt(), INTERRUPT_MS);
      return rowsFrom(connection, sql).finally(() => clearInterval(timer));
    });
  return { title: 'DuckDB', dialect, query };
}
