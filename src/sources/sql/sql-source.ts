import { loadPart } from '../../core/on-demand.js';
import type { DataSource } from '../../core/data-source.js';
import type { SqlOptions } from './connect.js';

export type { SqlOptions };

/** A table in DuckDB or ClickHouse. The database reduces its rows, and only pixels travel. */
export async function sqlSource(options: SqlOptions): Promise<DataSource> {
  return (await loadPart(() => import('./connect.js'))).connect(options);
}
