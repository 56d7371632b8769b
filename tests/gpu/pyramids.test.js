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
/** Firefox would take minutes, and the cases in bands compile the one shader that is new here. */
const inFirefox = process.env.PIXELFOLD_BROWSER === 'firefox';

beforeAll(() =>
  tab.call(async () => {
    const gpu = new pf.Gpu(pf.engine.device, 32_768);
    const cramped = new pf.Gpu(pf.engine.device, 8000);
    cramped.pool.maxBytes = 2 ** 16;
    pf.engines = {
      banded: pf.gpuEngine(cramped),
      cpu: await pf.cpuEngine({ workers: 2, chunkItems: 8192 }),
      webgpu: pf.gpuEngine(gpu),
    };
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

describe.skipIf(inFirefox)('on the CPU', () => {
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
  const [float32, time] = ['float32', 'time'].map((x) => ({ x: [x], y: ['float32'] }));
  test
    .skipIf(inFirefox)
    .each([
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

  test.each([variance('v'), where(minN('v', 4))])('$type, with its state in bands', (agg) =>
    checkWalks('banded', [xy(agg)], 1, { ...float32, values: ['floats'], size: [3] }, 150_000),
  );
});

describe.skipIf(inFirefox)('a long line', () => {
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

describe.skipIf(inFirefox)('engine.pyramid', () => {
  beforeAll(() =>
    tab.call(() => {
      pf.rowsOf = (seed, rows = 60_000) =>
        pf.makeRows({ seed, rows, x: 'linear', y: 'linear', values: 'floats' }).table;
      pf.screen = { width: 17, height: 11, xRange: [-40, 60], yRange: [-40, 60] };
      pf.plain = [pf.points({ x: 'x', y: 'y' })];
      /** The blocks that a run takes from a pyramid. Each call has a view of its own, which no cache answers. */
      pf.foldedBy = async (pyramid, table, steps = pf.plain) => {
        const { cpu } = pf.engines;
        const before = cpu.stats().blocks.folded;
        const more = (pf.calls = (pf.calls ?? 0) + 1) * 8;
        const view = {
          width: 17 + more,
          height: 11,
          xRange: [-40, 60 + (100 * more) / 17],
          yRange: [-40, 60],
        };
        await cpu.run(table, steps, pyramid.snap(view));
        return cpu.stats().blocks.folded - before;
      };
    }),
  );

  test('serves only its own filter and states, until all have released it or its table is', async () => {
    const folded = await tab.call(async () => {
      const [{ cpu }, table] = [pf.engines, pf.rowsOf(1)];
      const [one, other] = await Promise.all([1, 2].map(() => cpu.pyramid(table, pf.plain, pf.screen)));
      const of = (agg) => [pf.points({ x: 'x', y: 'y', agg })];
      const folded = {
        any: await pf.foldedBy(one, table, of(pf.any())),
        mean: await pf.foldedBy(one, table, of(pf.mean('v'))),
        filtered: await pf.foldedBy(one, table, [pf.filter({ values: { k: [1] } }), ...pf.plain]),
      };
      one.release();
      one.release();
      folded.heldByOther = await pf.foldedBy(one, table);
      other.release();
      folded.released = await pf.foldedBy(one, table);
      const again = await cpu.pyramid(table, pf.plain, pf.screen);
      folded.again = await pf.foldedBy(again, table);
      await cpu.release(table);
      return { ...folded, withTable: await pf.foldedBy(again, table) };
    });
    const served = Object.keys(folded).filter((name) => folded[name] > 0);
    expect(served).toEqual(['any', 'heldByOther', 'again']);
  });

  test('a live table stays equal to a fresh scan as rows are appended', () =>
    holds(
      3,
      seeds,
      fc.array(fc.integer({ min: 1, max: 9000 }), { minLength: 2, maxLength: 4 }),
      async (seed, sizes) => {
        const outcome = await tab.call(
          async (seed, sizes) => {
            const [{ cpu }, all] = [pf.engines, pf.rowsOf(seed, 90_000)];
            const rows = (from, to) => ({ x: all.x.slice(from, to), y: all.y.slice(from, to) });
            const first = rows(0, 50_000);
            const view = (await cpu.pyramid(first, pf.plain, pf.screen)).snap(pf.screen);
            const live = new pf.LiveTable(first);
            const outcome = { differences: 0, bytes: 0 };
            let end = 50_000;
            for (const size of sizes) {
              live.append(rows(end, (end += size)));
              outcome.bytes += (await cpu.pyramid(live, pf.plain, pf.screen)).bytes;
              const [own, scan] = await Promise.all(
                [live, rows(0, end)].map((each) => cpu.run(each, pf.plain, view)),
              );
              outcome.differences += pf.differences(own, scan);
            }
            return outcome;
          },
          seed,
          sizes,
        );
        expect(outcome).toEqual({ differences: 0, bytes: 0 });
      },
    ));

  test('evenly spaced values are served in bins that fit their step', async () => {
    const outcome = await tab.call(async () => {
      const [{ cpu }, random] = [pf.engines, pf.seeded(3)];
      const [x, y] = [0, 1].map(() => Float32Array.from({ length: 80_000 }, () => Math.floor(30 * random())));
      const view = { width: 10, height: 30, xRange: [-0.5, 29.5], yRange: [29.5, -0.5] };
      const scan = await cpu.run({ x: x.slice(), y: y.slice() }, pf.plain, view);
      await cpu.pyramid({ x, y }, pf.plain, view);
      const before = cpu.stats().blocks.drawn;
      const differences = pf.differences(await cpu.run({ x, y }, pf.plain, view), scan);
      return { differences, drawn: cpu.stats().blocks.drawn - before };
    });
    expect(outcome).toEqual({ differences: 0, drawn: 0 });
  });

  test('says what it cannot do, and can be cancelled', async () => {
    const outcome = await tab.call(async () => {
      const [{ cpu }, table] = [pf.engines, pf.rowsOf(2)];
      const bytesOf = async (input, agg) =>
        (await cpu.pyramid(input, [pf.points({ x: 'x', y: 'y', agg })], pf.screen)).bytes;
      const pyramid = await cpu.pyramid(table, pf.plain, pf.screen);
      const controller = new AbortController();
      const cancelled = cpu.pyramid(pf.rowsOf(4), pf.plain, pf.screen, {
        signal: controller.signal,
        onProgress: () => controller.abort(),
      });
      return {
        cancelled: await pf.failure(cancelled),
        area: await pf.failure(cpu.pyramid(table, [pf.area({ x: 'x', y: 'y' })], pf.screen)),
        list: await pf.failure(cpu.pyramid([table, table], pf.plain, pf.screen)),
        otherScale: pyramid.snap({ width: 9, height: 9, yRange: [1, 7], yScale: 'log' }),
        wideSums: await bytesOf({ ...table, v: table.v.map((_, i) => 2 ** ((i % 400) - 200)) }, pf.sum('v')),
        noRows: await bytesOf({ x: new Float32Array(), y: new Float32Array() }),
        oneRow: await bytesOf({ x: [1], y: [2] }),
      };
    });
    expect(outcome).toMatchObject({
      cancelled: { code: 'aborted' },
      area: { code: 'invalid-step', message: expect.stringContaining('points() or lines()') },
      list: { code: 'invalid-step' },
      otherScale: { width: 9, height: 9, xRange: [-40, 60], yRange: [1, 7] },
      wideSums: 0,
      noRows: 0,
      oneRow: 0,
    });
  });
});
