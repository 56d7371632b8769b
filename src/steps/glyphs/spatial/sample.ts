// The sample of points from which the sort's buckets are planned.
import { inSlices } from '../../../core/pace.js';
import { allocateLike, type Coordinates, type PointRows } from './point-rows.js';

const MIN_SAMPLE = 8192;
/** The size of a full bucket is then known to about a sixth. */
const SAMPLES_PER_BUCKET = 32;

export interface Sample {
  /** The first `found` are the finite ones of those that were tried. */
  points: PointRows;
  found: number;
  /** How many of them stand for a full bucket. */
  full: number;
}

/** The place of a sample's item among `length`. Steps by the golden ratio cannot line up with a period in the data. */
export const samplePlace = (item: number, length: number): number =>
  Math.floor(((item * 0.6180339887498949) % 1) * length);

/** For buckets of up to about `size` points. */
export function* takeSample({ x, y }: Coordinates, size: number): Generator<void, Sample> {
  const { length } = x;
  const wanted = length > size ? Math.max(MIN_SAMPLE, Math.ceil((SAMPLES_PER_BUCKET * length) / size)) : 0;
  const points = allocateLike({ x, y }, wanted);
  let found = 0;
  const take = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const row = samplePlace(i, length);
      points.x[found] = x[row];
      points.y[found] = y[row];
      if (Number.isFinite(x[row]) && Number.isFinite(y[row])) found++;
    }
  };
  yield* inSlices(0, wanted, take, 4096);
  return { points, found, full: (wanted * size) / length };
}
