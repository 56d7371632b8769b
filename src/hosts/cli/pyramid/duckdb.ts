// The DuckDB that a build works with.
import type { DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { messageOf, PixelfoldError, throwIfAborted } from '../../../core/errors.js';
import { Database } from '../../../sources/sql/database.js';
import { duckDbClient } from '../../../sources/sql/duckdb.js';
import { loadDuckDb } from '../input.js';
import { LOCK } from './workspace.js';

/** What Node needs for itself and for the levels. DuckDB gets a share of the rest, since it overshoots its limit. */
const NODE_BYTES = 3e8;
const DUCKDB_SHARE = 0.7;
const POLL_MS = 250;

export const sqlName = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const sqlText = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** DuckDB takes a path to read as a pattern. */
export const sqlPath = (path: string): string => sqlText(path.replace(/[*?[]/g, '[$&]'));

/** A table function. Folders such as year=2024 are no columns, and a column gets the widest type of any file. */
export function readParquet(paths: string[]): string {
  return `read_parquet([${paths.map(sqlPath).join(', ')}], hive_partitioning = false, union_by_name = true)`;
}

/** A binary search as nested CASEs. `isBefore(i)` is a condition that holds for the results before the ith. */
export function search(results: unknown[], isBefore: (i: number) => string, first = 0): string {
  if (results.length === 1) return String(results[0]);
  const half = results.length >> 1;
  const below = search(results.slice(0, half), isBefore, first);
  const above = search(results.slice(half), isBefore, first + half);
  return `CASE WHEN ${isBefore(first + half)} THEN ${below} ELSE ${above} END`;
}

export class Duck {
  /** Its memory limit. */
  readonly bytes: number;
  readonly connection: DuckDBConnection;
  readonly signal: AbortSignal;
  readonly #instance: DuckDBInstance;

  static async open(work: string, memory: number, signal: AbortSignal): Promise<Duck> {
    const { DuckDBInstance } = await loadDuckDb();
    const bytes = Math.floor(DUCKDB_SHARE * (memory - NODE_BYTES));
    const instance = await DuckDBInstance.create(join(work, LOCK), {
      memory_limit: `${bytes}B`,
      temp_directory: join(work, 'spill'),
      // Each thread has buffers of its own.
      threads: String(Math.max(1, Math.min(availableParallelism(), Math.floor(bytes / 2e8)))),
      autoinstall_known_extensions: 'false',
    }).catch((cause: unknown) => {
      const problem = /lock/i.test(messageOf(cause))
        ? 'another build is writing to this folder.'
        : messageOf(cause);
      throw new PixelfoldError('write-failed', problem, { cause });
    });
    const duck = new Duck(instance, await instance.connect(), bytes, signal);
    await duck.run('SET enable_progress_bar = true; SET enable_progress_bar_print = false');
    return duck;
  }

  constructor(instance: DuckDBInstance, connection: DuckDBConnection, bytes: number, signal: AbortSignal) {
    this.#instance = instance;
    this.connection = connection;
    this.bytes = bytes;
    this.signal = signal;
  }

  /** Another connection, which can work at the same time. */
  connect(): Promise<DuckDBConnection> {
    return this.#instance.connect();
  }

  async run(sql: string, onShare?: (share: number) => void): Promise<unknown[][]> {
    const report = (): void => onShare?.(Math.max(this.connection.progress.percentage, 0) / 100);
    const timer = onShare && setInterval(report, POLL_MS);
    return duckDbClient(this.connection)
      .query(sql, this.signal)
      .catch(this.explain)
      .finally(() => clearInterval(timer));
  }

  /** For a `catch` after a query. */
  readonly explain = (cause: unknown): never => {
    throwIfAborted(this.signal);
    const [reason] = messageOf(cause).split('\n');
    throw /^Out of Memory/.test(reason)
      ? new PixelfoldError('out-of-memory', `DuckDB: ${reason}. Give it more with --memory.`, { cause })
      : new PixelfoldError('query-failed', `DuckDB: ${reason}`, { cause });
  };

  /** A query as a data source, which knows its columns. */
  source(query: string): Promise<Database> {
    return Database.open(duckDbClient(this.connection), `(${query})`, undefined, this.signal);
  }

  close(): void {
    this.connection.closeSync();
    this.#instance.closeSync();
  }
}
