// The selected rows in their own order, without a mask of all rows. They are counted in stretches of the table, like
// the bins of a histogram, and only the stretches that hold the wanted ones are read.
import type { RowSet } from '../../../core/table/row-set.js';
import { rowsFrom, rowsMeeting, type Clause } from './clauses.js';
import type { Subject } from './row-folder.js';

const MAX_STRETCHES = 1024;

/** A stretch has 2^shift rows. */
const shiftFor = (rows: number): number =>
  Math.ceil(Math.log2(Math.max(rows / MAX_STRETCHES, 4 * Math.sqrt(rows), 1)));

export function stretchCounts(length: number): Subject {
  const shift = shiftFor(length);
  return {
    order: { kind: 'count', once: false, cells: (length >>> shift) + 1 },
    layers: 1,
    columns: {},
    drawer: (samples) => ({
      draw({ rows }, from, to) {
        const count = samples.list(from, to);
        for (let i = 0; i < count; i++) samples.cells[i] = (rows ? rows[from + i] : from + i) >>> shift;
        samples.foldListed(count);
      },
    }),
  };
}

export class RowList implements Pick<RowSet, 'size' | 'slice'> {
  readonly size: number;
  readonly #length: number;
  readonly #counts: Uint32Array;
  readonly #clause: Clause;

  /** `counts` are those of `stretchCounts`, for the rows that meet the clause. */
  constructor(length: number, counts: Uint32Array, clause: Clause) {
    this.size = counts.reduce((sum, count) => sum + count, 0);
    this.#length = length;
    this.#counts = counts;
    this.#clause = clause;
  }

  slice(start = 0, end = this.size): Uint32Array {
    const found = new Uint32Array(Math.max(Math.min(end, this.size) - start, 0));
    const size = 2 ** shiftFor(this.#length);
    // `next` is the index in `found` of the next selected row. It is negative until `start` of them have been passed.
    for (let stretch = 0, next = -start; next < found.length && found.length > 0; stretch++) {
      const after = next + this.#counts[stretch];
      if (after > Math.max(next, 0)) {
        for (const rows of rowsFrom(stretch * size, Math.min((stretch + 1) * size, this.#length))) {
          for (const row of rowsMeeting(this.#clause, rows))
            if (++next > 0 && next <= found.length) found[next - 1] = row;
          if (next >= Math.min(after, found.length)) break;
        }
      }
      next = after;
    }
    return found;
  }
}
