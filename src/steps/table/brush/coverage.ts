// Which blocks a brush covers whole, and which rows it has in the blocks along its edge.
import type { Range } from '../../../core/options/types.js';
import { flattenSelection, type CheckedSelection } from '../../../core/selection.js';
import { slabsHold } from '../filter/slabs.js';
import type { Blocks, Intervals } from './blocks.js';
import { ALL, judge, MAX_TESTED, NONE, rowsMeeting, SOME, type Clause, type Test } from './clauses.js';

/** Ascending stretches of blocks, each from its first up to its end. */
export type Runs = Range[];

export const rowCountOf = ({ starts }: Blocks, runs: Runs): number =>
  runs.reduce((sum, [from, to]) => sum + starts[to] - starts[from], 0);

/** About how many rows of a block are read before those of the next. */
const ROWS_PER_TURN = 16;

/**
 * The rows of some blocks, a batch at a time. Each batch lasts only until the next is asked for.
 *
 * A block's rows lie far apart, and reading each would wait for another page of memory. So the blocks take turns, and
 * pass through the table together.
 */
export function* batchesOf(blocks: Blocks, runs: Runs): Generator<Uint32Array> {
  const { rows, starts } = blocks;
  const blockCount = runs.reduce((sum, [from, to]) => sum + to - from, 0);
  const turns = blockCount > 2 ? Math.ceil(rowCountOf(blocks, runs) / blockCount / ROWS_PER_TURN) : 1;
  const batch = new Uint32Array(MAX_TESTED);
  let size = 0;
  for (let turn = 0; turn < turns; turn++) {
    for (const [from, to] of runs) {
      for (let block = from; block < to; block++) {
        const length = starts[block + 1] - starts[block];
        const end = starts[block] + Math.floor((length * (turn + 1)) / turns);
        for (let at = starts[block] + Math.floor((length * turn) / turns); at < end; at++) {
          batch[size++] = rows[at];
          if (size < batch.length) continue;
          yield batch;
          size = 0;
        }
      }
    }
  }
  if (size > 0) yield batch.subarray(0, size);
}

export function without(runs: Runs, others: Runs): Runs {
  const left: Runs = [];
  let first = 0;
  for (const [start, end] of runs) {
    while (first < others.length && others[first][1] <= start) first++;
    let from = start;
    for (let i = first; i < others.length && others[i][0] < end; i++) {
      if (others[i][0] > from) left.push([from, others[i][0]]);
      from = others[i][1];
    }
    if (from < end) left.push([from, end]);
  }
  return left;
}

/** One position of a brush. All the views that follow it share this. */
export class Coverage {
  readonly whole: Runs;
  readonly edge: Runs;
  readonly #blocks: Blocks;
  readonly #clause: Clause;
  #edgeRows?: Uint32Array[];

  /** The clause reads only the blocks' columns. */
  constructor(blocks: Blocks, clause: Clause) {
    const verdicts = judge(clause, blocks.count, (test) => judgeBlocks(test, blocks));
    const runs: Runs[] = [[], [], []];
    for (let from = 0, to = 0; from < verdicts.length; from = to) {
      while (to < verdicts.length && verdicts[to] === verdicts[from]) to++;
      runs[verdicts[from]].push([from, to]);
    }
    this.whole = runs[ALL];
    this.edge = runs[SOME];
    this.#blocks = blocks;
    this.#clause = clause;
  }

  /** The selected rows of the blocks along the edge, in batches. */
  *edgeRows(): Generator<void, Uint32Array[]> {
    if (this.#edgeRows) return this.#edgeRows;
    const found: Uint32Array[] = [];
    for (const batch of batchesOf(this.#blocks, this.edge))
      yield void found.push(rowsMeeting(this.#clause, batch).slice());
    return (this.#edgeRows = found);
  }
}

function judgeBlocks(test: Test, { axes, count }: Blocks): Uint8Array {
  const verdicts = new Uint8Array(count);
  const axisOf = (column: object): Intervals => axes[Number(axes[0].column !== column)];
  const strideOf = (axis: Intervals): number => (axis === axes[0] ? 1 : axes[0].places);
  if (test.kind === 'rows' || (test.kind === 'polygon' && test.x === test.y)) return verdicts.fill(SOME);
  if (test.kind === 'polygon') {
    const x = axisOf(test.x);
    const y = axisOf(test.y);
    judgeByPolygon(verdicts, test, x, y, [strideOf(x), strideOf(y)]);
    return verdicts;
  }
  const axis = axisOf(test.column);
  const own = judgeIntervals(test, axis);
  const { places } = axes[0];
  for (let line = 0; line * places < count; line++) {
    if (axis === axes[0]) verdicts.set(own, line * places);
    else verdicts.fill(own[line], line * places, (line + 1) * places);
  }
  return verdicts;
}

function judgeIntervals(test: Extract<Test, { column: object }>, axis: Intervals): Uint8Array {
  const { lows, places } = axis;
  const verdicts = new Uint8Array(places);
  if (test.kind === 'range') {
    const first = axis.placeOf(test.low);
    const last = axis.placeOf(test.high);
    verdicts.fill(ALL, first, last + 1);
    if (lows[first] < test.low) verdicts[first] = SOME;
    if (axis.highOf(last) > test.high) verdicts[last] = SOME;
  } else {
    for (const value of test.values) {
      const place = axis.placeOf(value);
      verdicts[place] = lows[place] === axis.highOf(place) ? ALL : SOME;
    }
    verdicts[places - 1] = test.missing ? ALL : NONE;
  }
  return verdicts;
}

const TINY = 1e-100;
const HUGE = 1e100;

/** Whether the products that test a row against a polygon could overflow or vanish. Its outline then says too little. */
export const hasExtremePolygon = (selection: CheckedSelection): boolean =>
  flattenSelection(selection)
    .flatMap(({ polygon }) => polygon?.points.flat() ?? [])
    .some((value) => value !== 0 && !(Math.abs(value) > TINY && Math.abs(value) < HUGE));

/** Marks the blocks that the outline touches. Between two of those along x, one corner decides for all. */
function judgeByPolygon(
  verdicts: Uint8Array,
  { points, slabs }: Extract<Test, { kind: 'polygon' }>,
  x: Intervals,
  y: Intervals,
  [across, up]: number[],
): void {
  points.forEach((point, i) => {
    const [[x0, y0], [x1, y1]] = [point, points[(i + 1) % points.length]].sort((a, b) => a[1] - b[1]);
    // Far more than any rounding, here or in the test of a row.
    const margin = Math.max(Math.abs(x0), Math.abs(x1)) * 2 ** -46 + TINY;
    const xAt = (level: number): number => x0 + (x1 - x0) * ((level - y0) / (y1 - y0));
    for (let line = y.placeOf(y0), lastLine = y.placeOf(y1); line <= lastLine; line++) {
      const from = y.lows[line] > y0 ? xAt(y.lows[line]) : x0;
      const to = line < lastLine ? xAt(y.lows[line + 1]) : x1;
      const first = x.placeOf(Math.min(from, to) - margin);
      const last = x.placeOf(Math.max(from, to) + margin);
      for (let place = first; place <= last; place++) verdicts[line * up + place * across] = SOME;
    }
  });
  for (let line = 0; line < y.lows.length; line++) {
    // The first interval reaches to minus infinity, so it is outside unless it has been marked.
    for (let place = 1; place < x.lows.length; place++) {
      const block = line * up + place * across;
      const before = verdicts[block - across];
      if (verdicts[block] === SOME) continue;
      verdicts[block] = before === SOME ? ALL * +slabsHold(slabs, x.lows[place], y.lows[line]) : before;
    }
  }
}
