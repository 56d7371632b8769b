// The combinations of several columns' categories that occur.
import type { Categories } from '../../core/table/categories.js';
import { inSlices } from '../../core/pace.js';
import { PixelfoldError } from '../../core/errors.js';
import { MAX_BINS } from './shared-options.js';

/** With at most this many possible pairs, an array finds them, which is far quicker than a Map. */
const MAX_DENSE = 2 ** 24;

export interface Combinations {
  /** Each row's group. Groups are in the order of the first key, then of the second, and so on. */
  groups: Float64Array;
  /** For each key, each group's place among that key's labels. */
  places: Float64Array[];
}

function ranksOf(
  possible: number,
): Pick<Map<number, number>, 'get'> & { set(pair: number, rank: number): unknown } {
  if (possible > MAX_DENSE) return new Map();
  const ranks = new Int32Array(possible).fill(-1);
  return {
    get: (pair) => (ranks[pair] < 0 ? undefined : ranks[pair]),
    set: (pair, rank) => (ranks[pair] = rank),
  };
}

export function* combine(keys: Categories[], op: string): Generator<void, Combinations> {
  const groups = new Float64Array(keys[0].codes.length);
  let places: Float64Array[] = [];
  for (const { codes, labels } of keys) {
    const [{ length }, { values }] = [labels, codes];
    const [ranks, distinct] = [ranksOf((places[0]?.length ?? 1) * length), [] as number[]];
    yield* inSlices(0, groups.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const pair = (groups[row] = groups[row] * length + (values[row] >= 0 ? values[row] : length - 1));
        if (ranks.get(pair) === undefined) ranks.set(pair, distinct.push(pair));
      }
      if (distinct.length > MAX_BINS)
        throw new PixelfoldError(
          'too-large',
          `${op}: there are more than ${MAX_BINS.toLocaleString('en')} groups, which is the limit.`,
        );
    });
    const sorted = new Float64Array(distinct).sort();
    sorted.forEach((pair, rank) => ranks.set(pair, rank));
    yield* inSlices(0, groups.length, (from, to) => {
      for (let row = from; row < to; row++) groups[row] = ranks.get(groups[row]) as number;
    });
    places = [
      ...places.map((earlier) => sorted.map((pair) => earlier[Math.floor(pair / length)])),
      sorted.map((pair) => pair % length),
    ];
  }
  return { groups, places };
}
