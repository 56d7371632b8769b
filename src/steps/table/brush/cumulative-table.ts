// The state of all rows before each of some evenly spaced blocks. Any run of blocks is then the difference of two.
import type { Range } from '../../../core/options/types.js';
import type { Folder } from '../../reductions/cpu/reduction.js';
import type { Blocks } from './blocks.js';
import type { Runs } from './coverage.js';
import type { RowFolder, Words } from './row-folder.js';

/** A table takes no more than either of these. A large state is therefore kept at fewer blocks. */
const MAX_BYTES = 32 * 2 ** 20;
const MAX_BYTES_PER_ROW = 2;
/** Fewer would not repay reading every row. */
const MIN_ENTRIES = 4;

export class CumulativeTable {
  readonly bytes: number;
  readonly #blocks: Blocks;
  readonly #folder: RowFolder;
  /** Entry i is of the blocks before number i × 2^shift. */
  readonly #shift: number;
  readonly #entries: number;
  #words?: Words;

  /** Undefined if the state cannot be subtracted, or is too large. */
  static plan(blocks: Blocks, folder: RowFolder): CumulativeTable | undefined {
    const entries = Math.min(MAX_BYTES, MAX_BYTES_PER_ROW * blocks.rows.length) / folder.stateBytes;
    if (!folder.canSubtract || entries < MIN_ENTRIES) return undefined;
    return new CumulativeTable(
      blocks,
      folder,
      Math.max(0, Math.ceil(Math.log2(blocks.count / (entries - 2)))),
    );
  }

  private constructor(blocks: Blocks, folder: RowFolder, shift: number) {
    this.#blocks = blocks;
    this.#folder = folder;
    this.#shift = shift;
    this.#entries = ((blocks.count - 1) >> shift) + 2;
    this.bytes = this.#entries * folder.stateBytes;
  }

  /** It reads the rows in their own order, which is many times quicker than block by block. */
  *build(): Generator<void> {
    const { blockOf } = this.#blocks;
    const shift = this.#shift;
    const { cells } = this.#folder.order;
    const { words, folder } = this.#folder.open(this.#entries);
    const byEntry: Folder = {
      needsRows: true,
      fold(batch, count) {
        for (let i = 0; i < count; i++) batch.cells[i] += ((blockOf[batch.rows[i]] >> shift) + 1) * cells;
        folder.fold(batch, count);
      },
      end: folder.end,
    };
    yield* this.#folder.foldAll(byEntry, blockOf.length);
    for (let entry = 1; entry < this.#entries; entry++)
      yield this.#folder.add(this.#entry(words, entry), this.#entry(words, entry - 1), 1);
    this.#words = words;
  }

  /** Divides runs into those between two entries, which it has, and the ends that are left to be read. */
  divide(runs: Runs): { known: Runs; left: Runs } {
    const size = 2 ** this.#shift;
    const known: Runs = [];
    const left: Runs = [];
    for (const [from, to] of runs) {
      const first = Math.ceil(from / size) * size;
      const end = Math.floor(to / size) * size;
      if (this.#words && first < end) {
        known.push([first, end]);
        left.push([from, first], [end, to]);
      } else left.push([from, to]);
    }
    return { known, left };
  }

  /** Adds a known run to a state, or subtracts it. Subtracting comes first, so that no row ever counts twice. */
  addRun(state: Words, [from, to]: Range, sign: 1 | -1): void {
    const words = this.#words as Words;
    const [minus, plus] = sign > 0 ? [from, to] : [to, from];
    this.#folder.add(state, this.#entry(words, minus >> this.#shift), -1);
    this.#folder.add(state, this.#entry(words, plus >> this.#shift), 1);
  }

  #entry(words: Words, entry: number): Words {
    const size = words.length / this.#entries;
    return words.subarray(entry * size, (entry + 1) * size);
  }
}
