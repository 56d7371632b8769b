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

/** The samples of a table's selected rows, a batch at a time. Each batch is overwritten by the next. */
export function* pointSamples(
  table: Table,
  keys: Key[],
  selected: RowSet | undefined,
  op: string,
): Generator<Samples> {
  const narrowings = keys.map((key) => narrowingOf(table, key, op));
  const samples = { cells: new Int32Array(BATCH), rows: new Uint32Array(BATCH), count: 0 };
  for (let from = 0; from < table.length; from += BATCH) {
    let count = 0;
    for (let row = from, end = Math.min(from + BATCH, table.length); row < end; row++)
      if (!selected || selected.has(row)) samples.rows[count++] = row;
    samples.cells.fill(0);
    samples.count = count;
    for (const narrow of narrowings) samples.count = narrow(samples);
    yield samples;
  }
}
