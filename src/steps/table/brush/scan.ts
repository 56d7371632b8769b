// Until the blocks are ready, one pass over the brush's columns finds its rows for all the views.
import type { Floats } from '../../../core/table/numbers.js';
import { MAX_TESTED, rowsFrom, rowsMeeting, type Clause, type Test } from './clauses.js';

type RangeTest = Extract<Test, { kind: 'range' }>;

/** A range that every row must lie in to meet the clause. */
function leadingRange(clause: Clause): RangeTest | undefined {
  if (clause.kind === 'and') return clause.parts.map(leadingRange).find(Boolean);
  return clause.kind === 'range' ? clause : undefined;
}

/** The rows that meet a clause, in batches. */
export function* scanRows(clause: Clause, length: number): Generator<void, Uint32Array[]> {
  const range = leadingRange(clause);
  const found: Uint32Array[] = [];
  for (const rows of range ? rowsWithin(range) : rowsFrom(0, length))
    yield void found.push(rowsMeeting(clause, rows).slice());
  return found;
}

/** Most rows fail a range, and this is several times quicker at telling than `rowsMeeting`. */
function* rowsWithin({ column: { values }, low, high }: RangeTest): Generator<Uint32Array> {
  const batch = new Uint32Array(MAX_TESTED);
  for (let first = 0; first < values.length; first += MAX_TESTED) {
    const end = Math.min(first + MAX_TESTED, values.length);
    yield batch.subarray(0, listWithin(batch, values, low, high, first, end));
  }
}

function listWithin(
  rows: Uint32Array,
  values: Floats,
  low: number,
  high: number,
  from: number,
  to: number,
): number {
  let count = 0;
  for (let row = from; row < to; row++) {
    rows[count] = row;
    count += +(values[row] >= low) & +(values[row] <= high);
  }
  return count;
}
