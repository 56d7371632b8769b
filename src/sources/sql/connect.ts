import { isRecord } from '../../core/util.js';
import type { DataSource } from '../../core/data-source.js';
import { column, fromJson, oneOrMore, text } from '../../core/options/types.js';
import {
  checkOptions,
  optional,
  OptionPath,
  type Given,
  type OptionType,
} from '../../core/options/schema.js';
import { ClickHouseClient } from './clickhouse-client.js';
import { Database } from './database.js';
import { duckDbClient, type DuckDbConnection } from './duckdb.js';

const connection: OptionType<DuckDbConnection> = {
  check: (value, path) =>
    isRecord(value) && ('runAndReadAll' in value || 'cancelSent' in value)
      ? (value as unknown as DuckDbConnection)
      : path.fail(
          'must be a connection of @duckdb/node-api or @duckdb/duckdb-wasm. Call connect() on the database.',
        ),
  fromText: fromJson,
};

/** The message leaves out the value, which may hold a password. */
const address: OptionType<string | URL, URL> = {
  check(value, path) {
    const base = globalThis.location?.href;
    const url =
      (typeof value === 'string' || value instanceof URL) && URL.canParse(value, base)
        ? new URL(value, base)
        : undefined;
    return url && /^https?:$/.test(url.protocol) ? url : path.fail('must be an http or https address.');
  },
  fromText: text.fromText,
};

const schema = {
  duckdb: optional(connection),
  clickhouse: optional(address),
  /** For ClickHouse. */
  user: optional(text),
  password: optional<string, string>({
    ...text,
    check: (value, path) => (typeof value === 'string' ? value : path.fail('must be a string.')),
  }),
  /** A name, or with its database or schema the parts of one. */
  table: optional(oneOrMore(text)),
  /** In place of a table: a SELECT, which is used as it stands. */
  query: optional(text),
  /** A column of numbers or times that gives the rows their order. */
  order: optional(column),
};

export type SqlOptions = Given<typeof schema> & { signal?: AbortSignal };

export async function connect(options: SqlOptions): Promise<DataSource> {
  const path = new OptionPath('invalid-option', 'sqlSource');
  const { signal, ...given } = isRecord(options) ? options : path.expected('an object', options);
  const { duckdb, clickhouse, table, query, order, ...login } = checkOptions(schema, given, path);
  if (!duckdb === !clickhouse) path.fail('needs either duckdb or clickhouse.');
  if ((table === undefined) === (query === undefined)) path.fail('needs either table or query.');
  const client = duckdb ? duckDbClient(duckdb) : new ClickHouseClient(clickhouse as URL, login);
  // The new line ends a comment that the query may close with.
  const relation = table?.map(client.dialect.name).join('.') ?? `(${query?.replace(/[\s;]+$/, '')}\n)`;
  return Database.open(client, relation, order, signal as AbortSignal | undefined);
}
