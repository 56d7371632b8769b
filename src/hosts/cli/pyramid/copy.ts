// Copies rows that DuckDB cannot read where they are, or would read otherwise than we do, into one Parquet file.
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream as NodeStream } from 'node:stream/web';
import { messageOf, PixelfoldError, throwIfAborted } from '../../../core/errors.js';
import { textOf } from '../../../core/table/arrow-nested.js';
import { ArrowColumn } from '../../../core/table/arrow-column.js';
import type { Column } from '../../../core/table/column.js';
import type { Table } from '../../../core/table/table.js';
import { DAY } from '../../../core/util.js';
import { request, takeLogin } from '../../../io/http.js';
import type { Database } from '../../../sources/sql/database.js';
import type { SqlColumn } from '../../../sources/sql/dialect.js';
import { loadDuckDb } from '../input.js';
import { sqlName, sqlPath, sqlText, type Duck } from './duckdb.js';

const CHUNK_ROWS = 2048;

/** The type that a column travels as, and how that becomes the type which it is stored as. */
interface Conversion {
  type: 'DOUBLE' | 'FLOAT' | 'BIGINT' | 'UBIGINT' | 'VARCHAR';
  stored(value: string): string;
}

const asItIs = (value: string): string => value;
const asTime = (ms: string): string =>
  `make_timestamp(1000 * CAST(floor(${ms}) AS BIGINT) + CAST(1000 * (${ms} - floor(${ms})) AS BIGINT))`;

function numberConversion(
  { type, meaning }: Pick<Column, 'type' | 'meaning'>,
  isFloat32: boolean,
): Conversion {
  let stored = asItIs;
  if (type === 'boolean') stored = (value) => `${value} = 1`;
  else if (meaning.unit === 'date') stored = (ms) => `DATE '1970-01-01' + CAST(${ms} / ${DAY} AS INTEGER)`;
  else if (type === 'time') stored = asTime;
  return {
    type: isFloat32 && type === 'number' ? 'FLOAT' : 'DOUBLE',
    stored: (value) => `CASE WHEN NOT isnan(${value}) THEN ${stored(value)} END`,
  };
}

function conversionOf(column: Column): Conversion {
  if (column.type === 'text' || column.type === 'other') return { type: 'VARCHAR', stored: asItIs };
  const arrowType = column instanceof ArrowColumn ? String(column.vector.type) : '';
  if (/^(Int|Uint)\d/.test(arrowType))
    return { type: arrowType === 'Uint64' ? 'UBIGINT' : 'BIGINT', stored: asItIs };
  return numberConversion(column, arrowType === 'Float32');
}

function valueReader(column: Column, { type }: Conversion): (row: number) => string | number | bigint | null {
  if (type === 'DOUBLE' || type === 'FLOAT') {
    const { values } = column.numbers;
    return (row) => values[row];
  }
  return (row) => {
    const value = column.at(row);
    if (value === null) return null;
    if (type !== 'VARCHAR') return BigInt(value as number);
    return typeof value === 'string' ? value : textOf(value);
  };
}

const storedColumns = (names: readonly string[], conversions: Conversion[]): string =>
  conversions.map(({ stored }, i) => `${stored(`c${i}`)} AS ${sqlName(names[i])}`).join(', ');

/** Nested values become their JSON. `first` has the columns, whose types the tables share. */
export async function copyTables(
  duck: Duck,
  first: Table,
  tables: AsyncIterable<Table> | Table[],
  to: string,
): Promise<void> {
  const api = await loadDuckDb();
  let conversions: Conversion[] | undefined;
  const create = async (table: Table): Promise<Conversion[]> => {
    const all = first.names.map((name) => conversionOf(table.column(name, 'pyramid')));
    await duck.run(
      `CREATE OR REPLACE TEMP TABLE copied (${all.map(({ type }, i) => `c${i} ${type}`).join(', ')})`,
    );
    return all;
  };
  for await (const table of tables) {
    conversions ??= await create(table);
    const readers = conversions.map((each, i) => valueReader(table.column(first.names[i], 'pyramid'), each));
    const appender = await duck.connection.createAppender('copied');
    for (let from = 0; from < table.length; from += CHUNK_ROWS) {
      throwIfAborted(duck.signal);
      const length = Math.min(CHUNK_ROWS, table.length - from);
      const chunk = api.DuckDBDataChunk.create(
        conversions.map(({ type }) => api[type]),
        length,
      );
      chunk.setColumns(readers.map((read) => Array.from({ length }, (_, row) => read(from + row))));
      appender.appendDataChunk(chunk);
    }
    appender.closeSync();
  }
  conversions ??= await create(first);
  await duck.run(`COPY (SELECT ${storedColumns(first.names, conversions)} FROM copied) TO ${sqlText(to)}`);
  await duck.run('DROP TABLE copied');
}

const orderOf = ({ access: { order } }: Database, isOrdered: boolean): string =>
  isOrdered ? ` ORDER BY ${order}` : '';

/** The user's own DuckDB writes the file. A table's rows come in their order by themselves. */
export async function copyDuckDb(
  duck: Duck,
  source: Database,
  isOrdered: boolean,
  to: string,
): Promise<void> {
  const { client, relation } = source.access;
  const run = (sql: string): Promise<unknown> =>
    client.query(sql, duck.signal).catch((cause: unknown) => {
      throwIfAborted(duck.signal);
      throw new PixelfoldError('query-failed', `DuckDB: ${messageOf(cause).split('\n')[0]}`);
    });
  await run(`SET memory_limit = '${duck.bytes}B'; SET temp_directory = ${sqlText(`${to}.spill`)}`);
  await run(`COPY (SELECT * FROM ${relation}${orderOf(source, isOrdered)}) TO ${sqlText(to)}`);
  // This makes it give its memory back.
  await run("SET memory_limit = '16MB'").catch(() => {});
}

/** Text has a mark before it, which tells an empty one from a missing one. */
function clickHouseConversion({ type, sqlType, integers }: SqlColumn): Conversion {
  if (!integers && type !== 'text' && type !== 'other')
    return numberConversion({ type, meaning: {} }, sqlType.includes('Float32'));
  const [, unsigned, bits] = /(U?)Int(\d+)/.exec(sqlType) ?? [];
  const integer = Number(bits) > 64 ? 'DOUBLE' : `${unsigned}BIGINT`;
  return {
    type: 'VARCHAR',
    stored: (text) =>
      `CAST(CASE WHEN ${text} <> '' THEN ${text}[2:] END AS ${integers ? integer : 'VARCHAR'})`,
  };
}

/** By way of CSV, which every version writes, and which holds floats exactly. */
export async function copyClickHouse(
  duck: Duck,
  source: Database,
  address: string,
  isOrdered: boolean,
  to: string,
): Promise<void> {
  const { client, relation, sql } = source.access;
  const { signal } = duck;
  const names = source.table.names;
  const conversions = names.map((name) => clickHouseConversion(sql.column(name)));
  const selected = names.map((name, i) =>
    conversions[i].type === 'VARCHAR' ? sql.prefixedText(name) : sql.value(name),
  );
  const { CLICKHOUSE_USER: user, CLICKHOUSE_PASSWORD: password } = process.env;
  const given = new URL(address);
  const { url, headers } = takeLogin(
    given,
    user ?? (password && !given.username ? 'default' : undefined),
    password,
  );
  // Without this, a shard that is down would be left out in silence.
  url.searchParams.set('skip_unavailable_shards', '0');
  const csv = `${to}.csv`;
  try {
    const [[rows]] = await client.query(`SELECT count(*) FROM ${relation}`, signal);
    const body = `SELECT ${selected.join(', ')} FROM ${relation}${orderOf(source, isOrdered)} FORMAT CSV`;
    const response = await request(url, { method: 'POST', body, headers, signal, redirect: 'error' });
    if (!response.ok || !response.body) throw new Error((await response.text()).trim().slice(0, 2000));
    await pipeline(response.body as NodeStream, createWriteStream(csv));
    const types = conversions
      .map(({ type }, i) => `c${i}: '${type === 'FLOAT' ? 'DOUBLE' : type}'`)
      .join(', ');
    const narrowed = conversions.map(({ type }, i) => `CAST(c${i} AS ${type}) AS c${i}`).join(', ');
    const dialect = `auto_detect = false, header = false, delim = ',', quote = '"', escape = '"', new_line = '\\n'`;
    const read = `SELECT ${narrowed} FROM read_csv(${sqlPath(csv)}, columns = {${types}}, ${dialect})`;
    const [[copied]] = await duck.run(
      `COPY (SELECT ${storedColumns(names, conversions)} FROM (${read})) TO ${sqlText(to)}`,
    );
    // An answer that breaks off may end between two rows. Rows that were inserted meanwhile do no harm.
    if (Number(copied) < Number(rows)) throw new Error(`it sent ${copied} of its ${rows} rows.`);
  } catch (cause) {
    throwIfAborted(signal);
    throw new PixelfoldError('query-failed', `ClickHouse: ${messageOf(cause)}`, { cause });
  }
  await rm(csv);
}
