// Largest-Triangle-Three-Buckets, from Sveinn Steinarsson's thesis "Downsampling Time Series for Visual Representation".
import type { Floats } from '../../core/table/numbers.js';

/** Keeps both ends, and from each bucket the row that spans most with the last one kept and the next bucket's mean. */
export function* lttb(rows: Uint32Array, x: Floats, y: Floats, count: number): Generator<void, Uint32Array> {
  const { length } = rows;
  if (length <= count) return rows;
  const startOf = (bucket: number): number =>
    Math.min(1 + Math.floor((bucket * (length - 2)) / (count - 2)), length);
  const kept = new Uint32Array(count);
  [kept[0], kept[count - 1]] = [rows[0], rows[length - 1]];
  for (let bucket = 0; bucket < count - 2; bucket++) {
    const [start, next] = [startOf(bucket), startOf(bucket + 1)];
    kept[bucket + 1] = widest(
      rows.subarray(start, next),
      rows.subarray(next, startOf(bucket + 2)),
      kept[bucket],
      x,
      y,
    );
    yield;
  }
  return kept;
}

/** Coordinates are taken from the row before, so that the size of times costs no digits. */
function widest(
  candidates: Uint32Array,
  following: Uint32Array,
  before: number,
  x: Floats,
  y: Floats,
): number {
  const [x0, y0] = [x[before], y[before]];
  let [across, up, best, most] = [0, 0, candidates[0], -1];
  for (let i = 0; i < following.length; i++) {
    across += x[following[i]] - x0;
    up += y[following[i]] - y0;
  }
  for (let i = 0; i < candidates.length; i++) {
    const row = candidates[i];
    const area = Math.abs(across * (y[row] - y0) - up * (x[row] - x0));
    if (area <= most) continue;
    best = row;
    most = area;
  }
  return best;
}
