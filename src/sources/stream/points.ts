// Which cell each row of a row group falls in. This is quicker than sending the rows to a backend and a grid back.
import { groupRows } from '../../steps/reductions/grouping.js';
import type { Floats } from '../../core/table/numbers.js';
import type { RowSet } from '../../core/table/row-set.js';
import type { Table } from '../../core/table/table.js';
import { countBelow } from '../../core/util.js';
import { TRANSFORMS } from '../../core/view.js';
import { isBinKey, labelFinder, sizeOfKey, type BinKey, type GroupKey, type Key } from '../keys.js';
import type { Samples } from '../../steps/reductions/states/state.js';

const BATCH = 2 ** 15;

/** Refines the samples' cells by one more key, and drops the samples that lie outside it. Returns how many are left. */
type Narrowing = (samples: Samples) => number;

function byAxis(values: Floats, { edges, axis }: Required<BinKey>): Narrowing {
  const size = edges.length - 1;
  const low = edges[0];
  const high = edges[edges.length - 1];
  const { binning, first } = axis;
  const { factor, offset } = binning;
  const forward = binning.scale === 'linear' ? undefined : TRANSFORMS[binning.scale].forward;
  return ({ cells, rows, count }) => {
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const value = values[rows[i]];
      if (!(value >= low && value <= high)) continue;
      const bin = (((forward ? forward(value) : value) * factor + offset) | 0) - first;
      cells[kept] = cells[i] * size + (bin < size ? (bin > 0 ? bin : 0) : size - 1);
      rows[kept++] = rows[i];
    }
    return kept;
  };
}

/** The commonest case in one loop: every row from `start` to `end`, on two linear axes. */
function onLinearAxes(
  table: Table,
  keys: Key[],
  op: string,
): ((samples: Samples, start: number, end: number) => number) | undefined {
  const [up, across] = keys;
  const isLinear = (key?: Key): key is Required<BinKey> =>
    key !== undefined && isBinKey(key) && key.axis?.binning.scale === 'linear';
  if (!isLinear(up) || !isLinear(across)) return undefined;
  const [y, x] = [up, across].map(({ column, edges, axis }) => ({
    values: table.numbers(column, op).values,
    low: edges[0],
    high: edges[edges.length - 1],
    last: edges.length - 2,
    factor: axis.binning.factor,
    offset: axis.binning.offset,
    first: axis.first,
  }));
  return (samples, start, end) => binPoints(x, y, samples, start, end);
}

type LinearAxis = { values: Floats } & Record<
  'low' | 'high' | 'last' | 'factor' | 'offset' | 'first',
  number
>;

function binPoints(
  across: LinearAxis,
  up: LinearAxis,
  { cells, rows }: Samples,
  start: number,
  end: number,
): number {
  const {
    values: xs,
    low: left,
    high: right,
    last: lastColumn,
    factor: xFactor,
    offset: xOffset,
    first: xFirst,
  } = across;
  const {
    values: ys,
    low: bottom,
    high: top,
    last: lastLine,
    factor: yFactor,
    offset: yOffset,
    first: yFirst,
  } = up;
  let kept = 0;
  for (let row = start; row < end; row++) {
    const x = xs[row];
    const y = ys[row];
    if (!(x >= left && x <= right && y >= bottom && y <= top)) continue;
    const column = Math.min(Math.max(((x * xFactor + xOffset) | 0) - xFirst, 0), lastColumn);
    const line = Math.min(Math.max(((y * yFactor + yOffset) | 0) - yFirst, 0), lastLine);
    cells[kept] = line * (lastColumn + 1) + column;
    rows[kept++] = row;
  }
  return kept;
}

function byIndex(indexOf: (row: number) => number, size: number): Narrowing {
  return ({ cells, rows, count }) => {
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const index = indexOf(rows[i]);
      if (index < 0) continue;
      cells[kept] = cells[i] * size + index;
      rows[kept++] = rows[i];
    }
    return kept;
  };
}

/** Finds a row's category among a key's labels, or -1. */
export function layersOf(table: Table, key: GroupKey, op: string): (row: number) => number {
  const { codes, labels } = groupRows(table, key.by, op);
  const indexes = labels.map(labelFinder(key));
  const { values } = codes;
  return (row) => indexes[values[row] >= 0 ? values[row] : indexes.length - 1];
}

function narrowingOf(table: Table, key: Key, op: string): Narrowing {
  const size = sizeOfKey(key);
  if (!isBinKey(key)) return byIndex(layersOf(table, key, op), size);
  const { values } = table.numbers(key.column, op);
  const { edges, axis } = key;
  if (axis) return byAxis(values, { ...key, axis });
  const edgeAt = (i: number): number => edges[i];
  return byIndex((row) => {
    if (!(values[row] >= edges[0] && values[row] <= edges[size])) return -1;
    const below = countBelow(size, edgeAt, values[row]);
    return below < size && edges[below] === values[row] ? below : below - 1;
  }, size);
}

/** Puts the selected rows from `start` to `end` in cell 0, and returns how many they are. */
function selectedRows(
  { cells, rows }: Samples,
  selected: RowSet | undefined,
  start: number,
  end: number,
): number {
  let count = 0;
  for (let row = start; row < end; row++) if (!selected || selected.has(row)) rows[count++] = row;
  cells.fill(0);
  return count;
}

/** The samples of a table's selected rows, a batch at a time. Each batch is overwritten by the next. */
export function* pointSamples(
  table: Table,
  keys: Key[],
  selected: RowSet | undefined,
  op: string,
): Generator<Samples> {
  const binned = selected ? undefined : onLinearAxes(table, keys, op);
  const narrowings = keys.slice(binned ? 2 : 0).map((key) => narrowingOf(table, key, op));
  const samples = { cells: new Int32Array(BATCH), rows: new Uint32Array(BATCH), count: 0 };
  for (let from = 0; from < table.length; from += BATCH) {
    const end = Math.min(from + BATCH, table.length);
    samples.count = binned ? binned(samples, from, end) : selectedRows(samples, selected, from, end);
    for (const narrow of narrowings) samples.count = narrow(samples);
    yield samples;
  }
}
