// Pyramids in memory. A walk of lattice views must equal full scans to the bit, on each backend.
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { filter, lines, points, shade } from '../../src/steps/built-in.js';
import * as reductions from '../../src/steps/reductions/reductions.js';
import { holds, nameOf, seeds } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';
import { AXES, VALUES } from '../support/walks.js';

const { any, by, count, first, firstN, last, lastN, max, maxN, mean, min, minN } = reductions;
const { std, sum, summary, variance, where } = reductions;
const tab = useHarness();

beforeAll(() =>
  tab.call(async () => {
    const gpu = new pf.Gpu(pf.engine.device, 32_768);
    pf.engines = { cpu: await pf.cpuEngine({ workers: 2, chunkItems: 8192 }), webgpu: pf.gpuEngine(gpu) };
  }),
);

const xy = (agg) => points({ x: 'x', y: 'y', agg });
const named = (...all) => all.map((agg) => [nameOf(agg), [xy(agg)]]);
const FILTERED = ['a filter', [filter({ ranges: { w: [990, 1e9] }, values: { k: [0, 2] } }), xy(count())]];
const MIXED = ['the colours of many categories', [xy(by('many')), shade()]];

async function checkWalks(backend, steps, runs, choices, rows = 60_000) {
  const walks = fc.record({
    seed: seeds,
    rows: fc.integer({ min: rows, max: 1.3 * rows }),
    steps: fc.constant(8),
    ...Object.fromEntries(Object.entries(choices).map(([name, all]) => [name, fc.constantFrom(...all)])),
  });
  await holds(runs, fc.noBias(walks), async (options) => {
    const outcome = await tab.call(
      (name, ...rest) => pf.walk(pf.engines[name], ...rest),
      backend,
      steps,
      options,
    );
    expect(outcome.differences).toBe(0);
    expect(outcome.folded).toBeGreaterThan(0);
    const { type, reduction } = steps.find(({ op }) => op !== 'filter').agg;
    const isCount = ['count', 'any'].includes(type) || (type === 'by' && !reduction && steps.length === 1);
    if (type !== 'summary') expect(outcome.bytesPerRow).toBeLessThanOrEqual(isCount ? 4 : 8);
  });
}

describe('on the CPU', () => {
  const y = Object.keys(AXES);
  const choices = { x: y.filter((name) => name !== 'mercator'), y, values: Object.keys(VALUES) };
  test.each([
    ...named(count(), count('v'), any(), sum('v'), mean('v'), variance('v'), std('v')),
    ...named(min('v'), max('v'), first('v'), last('v'), where(max('v')), where(last(), 'w')),
    ...named(maxN('v', 3), minN('v', 2), firstN('v', 2), lastN('v', 3), where(minN('v', 3))),
    ...named(by('k'), by('k', mean('v')), by('k', max('v'))),
    ...named(summary({ rows: count(), top: max('v'), mean: mean('w') })),
    FILTERED,
    MIXED,
  ])('%s', (_, steps) => checkWalks('cpu', steps, 2, choices));
});

// Each case compiles its own kernels, so each keeps to one pair of axes and one format of values.
describe('on WebGPU', () => {
  const [float32, time] = [0, 1].map((i) => ({ x: [['float32', 'time'][i]], y: ['float32'] }));
  test.each([
    ...named(count()).map((each) => [...each, { x: ['log'], y: ['mercator'], values: ['ties'] }]),
    ...named(any(), by('k')).map((each) => [...each, { ...time, values: ['ties'] }]),
    ...named(mean('v'), maxN('v', 3), first('v')).map((each) => [
      ...each,
      { ...float32, values: ['float32', 'infinities'] },
    ]),
    ...named(sum('v'), variance('v'), where(min('v'))).map((each) => [
      ...each,
      { ...float32, values: ['floats'] },
    ]),
    ...named(where(maxN('v', 2))).map((each) => [...each, { ...float32, values: ['ties'] }]),
    ...[FILTERED, MIXED].map((each) => [...each, { ...float32, values: ['ties'] }]),
  ])('%s', (_, steps, choices) => checkWalks('webgpu', steps, 2, choices));
});

describe('a long line', () => {
  const y = Object.keys(AXES);
  const line = (agg, more) => [lines({ x: 'x', y: 'y', agg, ...more })];
  test.each([
    ...[count(), any(), by('k'), by('k', any())].map((agg) => [nameOf(agg), line(agg)]),
    ['in groups', line(count(), { group: 'k', isolated: true })],
  ])('%s on the CPU', (_, steps) =>
    checkWalks('cpu', steps, 2, { x: ['linear', 'time', 'log'], y }, 300_000),
  );

  test.each([count(), any(), by('k')])('$type on WebGPU', (agg) =>
    checkWalks('webgpu', line(agg), 1, { x: ['time'], y: ['float32'] }, 200_000),
  );
});
