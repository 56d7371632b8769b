import { describe, expect, test } from 'vitest';
import { Numbers } from '../../src/core/table/numbers.js';
import { Memory } from '../../src/cpu/worker/memory.js';
import { reductionFor } from '../../src/steps/reductions/cpu/index.js';
import { REDUCTION_TYPES, REDUCTIONS, takesN } from '../../src/steps/reductions/definitions.js';
import { measureOf } from '../../src/steps/reductions/properties.js';
import { where } from '../../src/steps/reductions/reductions.js';
import { createState } from '../../src/steps/reductions/states/index.js';
import { seeded } from '../support/random.js';

const CELLS = 6;
const SEEDS = Array.from({ length: 60 }, (_, seed) => seed);

const ALL = REDUCTION_TYPES.flatMap((type) => {
  const reduction = { type, column: 'v', ...(takesN(type) && { n: 3 }) };
  const isSelector = REDUCTIONS[type].measure.kind === 'select';
  return isSelector ? [reduction, where(reduction), where(reduction, 'other')] : [reduction];
});

/** Rows with ties, gaps and infinities, perhaps far from 0, and a split of them into groups, some of them empty. */
function exampleOf(seed) {
  const random = seeded(seed);
  const below = (limit) => Math.floor(random() * limit);
  const offset = seed % 2 ? 1e9 : 0;
  const valueOf = () => {
    if (random() < 0.1) return NaN;
    if (random() < 0.03) return random() < 0.5 ? Infinity : -Infinity;
    return offset + (random() < 0.5 ? below(3) : 100 * (random() - 0.5));
  };
  const length = below(60);
  const rows = Array.from({ length }, (_, row) => row);
  const groups = Array.from({ length: 1 + below(6) }, () => []);
  for (const row of rows) groups[below(groups.length)].push(row);
  return {
    // The last cell stays empty.
    cells: rows.map(() => below(CELLS - 1)),
    values: Float64Array.from(rows, valueOf),
    others: Float64Array.from(rows, () => (random() < 0.1 ? NaN : random())),
    rows,
    groups,
    below,
  };
}

/** Merges random pairs until one state is left. */
function mergeAll(states, { below }, merge) {
  while (states.length > 1) {
    const [other] = states.splice(below(states.length), 1);
    merge(states[below(states.length)], other);
  }
  return states[0];
}

function onHost(measure, groups, example) {
  const columns = { value: new Numbers(example.values), lookup: new Numbers(example.others), firstRow: 0 };
  const states = groups.map((rows) => {
    const state = createState(measure, CELLS, false);
    const cells = Int32Array.from(rows, (row) => example.cells[row]);
    state.fold({ cells, rows: Uint32Array.from(rows), count: rows.length }, columns);
    return state;
  });
  return [...mergeAll(states, example, (state, other) => state.merge(other)).finish()];
}

function complete(work) {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

function onWorkers(measure, groups, example) {
  const memory = new Memory();
  const reducer = reductionFor({ ...measure, cells: CELLS, digits: 4, digitBits: 40, hasSupplements: false });
  const states = groups.map((group) => {
    const rows = group.filter((row) => !Number.isNaN(example.values[row]));
    const batch = {
      cells: Int32Array.from(rows, (row) => example.cells[row]),
      rows: Int32Array.from(rows),
      values: Float64Array.from(rows, (row) => example.values[row]),
    };
    const folder = reducer.start(memory);
    folder.fold(batch, rows.length);
    return complete(folder.end());
  });
  const merged = mergeAll(states, example, (state, other) => complete(reducer.merge(state, other)));
  const buffer = complete(reducer.finish(merged, memory));
  if (measure.kind === 'count') return [...new Uint32Array(buffer)];
  if (measure.gives === 'row') return [...new Int32Array(buffer)];
  if (measure.gives === 'lookup') return [...new Int32Array(buffer)].map((row) => example.others[row] ?? NaN);
  return [...new Float64Array(buffer)];
}

describe.each(ALL)('%j', (reduction) => {
  const measure = measureOf(reduction);

  /** The host keeps squares to about 100 bits, so a result may round the other way. */
  function expectAlike(got, expected, seed) {
    const isClose = (value, i) => measure.squares && Math.abs(value / expected[i] - 1) <= 2 ** -51;
    const snapped = got.map((value, i) => (isClose(value, i) ? expected[i] : value));
    expect(snapped, `seed ${seed}`).toEqual(expected);
  }

  test('merging the states of any split, in any order, gives the result of the whole', () => {
    for (const seed of SEEDS) {
      const example = exampleOf(seed);
      const whole = onWorkers(measure, [example.rows], example);
      expect(onWorkers(measure, example.groups, example), `seed ${seed}`).toEqual(whole);
      expectAlike(onHost(measure, [example.rows], example), whole, seed);
      expectAlike(onHost(measure, example.groups, example), whole, seed);
    }
  });
});
