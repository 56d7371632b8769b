// One view's aggregate under a moving brush. It keeps the state of the blocks that the brush last covered whole.
import type { Blocks } from './blocks.js';
import { batchesOf, rowCountOf, without, type Coverage, type Runs } from './coverage.js';
import { CumulativeTable } from './cumulative-table.js';
import type { OpenState, RowFolder } from './row-folder.js';

/** Blocks to add or to subtract: those that the cumulative table has, and those whose rows must be read. */
interface Change {
  known: Runs;
  left: Runs;
}

/** How to get from the last position of a brush to the next. */
export interface Move {
  coverage: Coverage;
  /** Whether it starts from an empty state. */
  restarts: boolean;
  entering: Change;
  leaving: Change;
  /** How many rows it reads, and how many runs it takes from the cumulative table. */
  rows: number;
  lookups: number;
}

export class RunningAggregate {
  readonly folder: RowFolder;
  readonly table?: CumulativeTable;
  readonly #blocks: Blocks;
  #covered?: { runs: Runs; state: OpenState };

  constructor(blocks: Blocks, folder: RowFolder) {
    this.#blocks = blocks;
    this.folder = folder;
    this.table = CumulativeTable.plan(blocks, folder);
  }

  /** The cheaper of going on from the last position, and starting afresh. */
  plan(coverage: Coverage): Move {
    const afresh = this.#moveFrom(undefined, coverage);
    if (!this.#covered) return afresh;
    const onward = this.#moveFrom(this.#covered.runs, coverage);
    const isPossible = this.folder.canSubtract || onward.leaving.left.length === 0;
    return isPossible && onward.rows <= afresh.rows ? onward : afresh;
  }

  /** Gives a state of all the selected rows, which is the caller's to keep. No other move may come between the plan and this. */
  *move({ coverage, restarts, entering, leaving }: Move): Generator<void, ArrayBuffer> {
    const { folder } = this;
    const state = (!restarts && this.#covered?.state) || folder.open();
    // Work that stops halfway leaves a state of no known rows.
    this.#covered = undefined;
    for (const run of leaving.known) yield this.table?.addRun(state.words, run, -1);
    if (rowCountOf(this.#blocks, leaving.left) > 0) {
      const left = folder.open();
      for (const rows of batchesOf(this.#blocks, leaving.left)) yield folder.fold(left.folder, rows);
      yield folder.add(state.words, left.words, -1);
    }
    for (const run of entering.known) yield this.table?.addRun(state.words, run, 1);
    for (const rows of batchesOf(this.#blocks, entering.left)) yield folder.fold(state.folder, rows);
    this.#covered = { runs: coverage.whole, state };

    const result = folder.open();
    yield result.words.set(state.words);
    for (const rows of yield* coverage.edgeRows()) yield folder.fold(result.folder, rows);
    return result.words.buffer;
  }

  #moveFrom(before: Runs | undefined, coverage: Coverage): Move {
    const divide = (runs: Runs): Change => this.table?.divide(runs) ?? { known: [], left: runs };
    const entering = divide(without(coverage.whole, before ?? []));
    const leaving = divide(without(before ?? [], coverage.whole));
    return {
      coverage,
      restarts: !before,
      entering,
      leaving,
      rows: rowCountOf(this.#blocks, [...entering.left, ...leaving.left, ...coverage.edge]),
      lookups: entering.known.length + leaving.known.length,
    };
  }
}
