// What the rest of the engine knows of brushes. Their code is loaded when a table is first prepared.
import type { CheckedSelection } from '../core/selection.js';
import type { RowSet } from '../core/table/row-set.js';
import type { Table } from '../core/table/table.js';
import type { RunOptions } from '../core/task.js';
import type { Grid } from '../core/values.js';
import type { AggregateRequest } from '../steps/glyphs/aggregate.js';
import type { Node } from './graph.js';

export interface BrushStats {
  /** Memory on the page that is prepared for brushes. */
  bytes: number;
  /** The rest are totals: aggregates made from it, the rows read for those, and the runs taken from cumulative tables. */
  answers: number;
  rowsRead: number;
  lookups: number;
}

export interface Brushing {
  readonly brushes: {
    prepare(table: Table, selection: CheckedSelection): Promise<void>;
    drop(columns?: object[]): void;
    stats(): BrushStats;
  };
  /** A node with the same result as one that aggregates a glyph. It is that node itself if the backend must scan. */
  replace(node: Node, filters: CheckedSelection[], options?: RunOptions): Promise<Node>;
  /**
   * An aggregate that is wanted on the page. Its reduction is no summary, and `key` tells it from others with these
   * filters. This and `list` give undefined if the backend must scan.
   */
  read(
    request: AggregateRequest,
    filters: CheckedSelection[],
    key: string,
    options?: RunOptions,
  ): Promise<Grid | undefined>;
  list(
    table: Table,
    filters: CheckedSelection[],
    options?: RunOptions,
  ): Promise<Pick<RowSet, 'size' | 'slice'> | undefined>;
}
