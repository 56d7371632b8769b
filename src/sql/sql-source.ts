import { isRecord } from '../data/util.js';
import type { DataSource } from '../pipeline/data-source.js';
import { column, fromJson, oneOrMore, text } from '../pipeline/kinds.js';
import { checkOptions, optional, Place, type Given, type Kind } from '../pipeline/options.js';
import type { DuckDbConnection } from './duckdb.js';

const connection: Kind<DuckDbConnection> = {
  check: (value, place) =>
    isRecord(value) && ('runAndReadAll' in value || 'cancelSent' in value)
      ? (value as unknown as DuckDbConnection)
      : place.fail(
          'must be a connection of @duckdb/node-api or @duckdb/duckdb-wasm. Call connect() on the database.',
        ),
  fromText: fromJson,
};

/** The message leaves out the value, which may hold a password. */
const address: Kind<string | URL, URL> = {
  check(value, place) {
    const base = globalThis.location?.href;
    const url =
      (typeof value === 'string' || value instanceof URL) && URL.canParse(value, base)
        ? new URL(value, base)
        : undefined;
    return url && /^https?:$/.test(url.protocol) ? url : place.fail('must be an http or https address.');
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
    check: (value, place) => (typeof value === 'string' ? value : place.fail('must be a string.')),
  }),
  /** A name, or with its database or schema the parts of one. */
  table: optional(oneOrMore(text)),
  /** In place of a table: a SELECT, which is used as it stands. */
  query: optional(text),
  /** A column of numbers or times that gives the rows their order. */
  order: optional(column),
};

export type SqlOptions = Given<typeof schema> & { signal?: AbortSignal };

/** A table in DuckDB or ClickHouse. The database reduces its rows, and only pixels travel. */
export async function sqlSource(options: SqlOptions): Promise<DataSource> {
  const place = new Place('invalid-option', 'sqlSource');
  const { signal, ...given } = isRecord(options) ? options : place.expected('an object', options);
  const { duckdb, clickhouse, table, query, order, ...login } = checkOptions(schema, given, place);
  if (!duckdb === !clickhouse) place.fail('needs either duckdb or clickhouse.');
  if ((table === undefined) === (query === undefined)) place.fail('needs either table or query.');
  const client = duckdb
    ? (await import('./duckdb.js')).duckDbClient(duckdb)
    : (await import('./clickhouse.js')).clickHouseClient(clickhouse as URL, login);
  // The new line ends a comment that the query may close with.
  const relation = table?.map(client.dialect.name).join('.') ?? `(${query?.replace(/[\s;]+$/, '')}\n)`;
  return (await import('./database.js')).Database.open(
    client,
    relation,
    order,
    signal as AbortSignal | undefined,
  );
}
