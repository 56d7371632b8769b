import type { ColumnType } from './table/column.js';
import type { Table } from './table/table.js';
import { tagInstances } from './proxies.js';

/** Rows that stay where they are, in files or in a database. Only what they reduce to comes here. */
export abstract class DataSource {
  static {
    tagInstances(this, 'DataSource');
  }

  abstract readonly columns: readonly { name: string; type: ColumnType }[];
  /**
   * A table without rows, for checking and planning. It knows its columns' types, ranges and categories.
   * @internal
   */
  abstract readonly table: Table;
  /**
   * The same rows for one element and its link, if a plot must not ask them all that a program may.
   * @internal
   */
  forPlots?(): DataSource;
}
