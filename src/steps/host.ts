// What a step that runs in JavaScript on the host gets from the engine.
import type { CheckedInput } from '../core/input.js';
import type { CheckedSelection } from '../core/selection.js';
import type { RowSet } from '../core/table/row-set.js';
import type { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import type { Grid } from '../core/values.js';
import type { View } from '../core/view.js';
import type { BinRule } from './glyphs/layouts/bins.js';
import type { Device } from './graph/device.js';
import type { Reduction } from './reductions/reductions.js';
import type { ViewParts } from './view-parts.js';

/** Work that the engine does for a step, wherever the rows lie. No reduction here is a summary. */
export interface Queries {
  select(table: Table, filters: CheckedSelection[]): Promise<RowSet>;
  count(table: Table, filters: CheckedSelection[]): Promise<number>;
  aggregateBins(
    table: Table,
    filters: CheckedSelection[],
    request: BinRule & { op: string; agg: Reduction },
  ): Promise<{ grid: Grid }>;
  points(
    table: Table,
    filters: CheckedSelection[],
    options: { x: string; y: string; agg: Reduction },
    view: View,
  ): Promise<Grid>;
}

/** Caches a part of a step's work that no view changes. `what` tells it from the step's other parts. */
export type Once = <T>(what: unknown, make: () => Promise<T>) => Promise<T>;

export interface HostContext extends TaskOptions {
  input: CheckedInput | CheckedInput[];
  /** The filters just before the step. They are not applied yet, so that no rows need be copied. */
  filters: CheckedSelection[];
  view: ViewParts;
  queries: Queries;
  device: Device;
  once: Once;
  /** A copy of the filtered input, in the form that `engine.run` gives to users. */
  publicInput(): Promise<unknown>;
}

/** Gives anything that a pipeline can take as its input. */
export type HostCode<Step, Result = unknown> = (step: Step, context: HostContext) => Promise<Result>;
