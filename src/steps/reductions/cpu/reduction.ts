import type { Floats } from '../../../core/table/numbers.js';
import type { Work } from '../../../cpu/worker/commands.js';
import type { Memory } from '../../../cpu/worker/memory.js';

export interface SampleBatch {
  cells: Int32Array;
  rows: Int32Array;
  values: Float64Array;
}

/** The columns of some primitives. Without `rows`, the one at place 0 is row `start`. */
export interface RunColumns {
  start: number;
  values?: Floats;
  rows?: Uint32Array;
}

/** Folds samples into a state, whichever glyph gave them. */
export interface Folder {
  needsRows: boolean;
  fold(batch: SampleBatch, count: number): void;
  /** Folds the primitives at the places from `from` to `to`, which all reach one cell. Missing values are among them. */
  foldRun?(cell: number, columns: RunColumns, from: number, to: number): void;
  /** Like `foldRun`, but each reaches its own of `cells`, the first of which goes with place `from`. */
  foldEach?(cells: Int32Array, columns: RunColumns, from: number, to: number): void;
  /** For counts: the state, which may be added to directly. */
  counts?: Uint32Array;
  /** For counts: each cell's change from the row below, with one more row, so that a span takes two writes. */
  changes?(cellsPerRow: number): Int32Array;
  /** Keeps one of a cell's samples from counting in a mean. */
  discount?(cell: number): void;
  end(): Work<ArrayBuffer>;
}

/** A state depends neither on the order of its samples nor on how they were shared out, and merges exactly. */
export interface Reducer {
  stateBytes: number;
  /** It goes on from a `seed`, if that is given. Only the states that a pyramid keeps take one. */
  start(memory: Memory, seed?: ArrayBuffer): Folder;
  merge(state: ArrayBuffer, other: ArrayBuffer): Work;
  finish(state: ArrayBuffer, memory: Memory): Work<ArrayBuffer>;
}
