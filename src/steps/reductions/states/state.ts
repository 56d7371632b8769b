import type { Numbers } from '../../../core/table/numbers.js';

/** A batch of samples. Sample i is of row `rows[i]` of some table, and falls in `cells[i]`. */
export interface Samples {
  cells: Int32Array;
  rows: Uint32Array;
  count: number;
}

/** That table's columns, and the number of its first row among all rows. */
export interface SampleColumns {
  /** Rows where this is missing are skipped. */
  value?: Numbers;
  lookup?: Numbers;
  /** For sums of colours: a row's category, or -1. */
  layerOf?(row: number): number;
  firstRow: number;
  /** Each row's number, where they do not count up from `firstRow`. */
  rowNumbers?: ArrayLike<number>;
}

/** What a reduction keeps for each cell of a grid. It depends neither on the order of rows nor on how they were split. */
export interface State {
  fold(samples: Samples, columns: SampleColumns): void;
  /** Takes in a state of the same measure and size, which was folded from other rows. */
  merge(other: this): void;
  /** The results, by cell. They may share the state's memory, so the state is not to be used afterwards. */
  finish(): Uint32Array | Int32Array | Float64Array;
}
