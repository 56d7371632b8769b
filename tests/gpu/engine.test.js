import { beforeEach, describe, expect, test } from 'vitest';
import { useHarness } from '../support/page.js';

const tab = useHarness();

beforeEach(() =>
  tab.call(async () => {
    const random = pf.seeded(1);
    const column = () => Float32Array.from({ length: 1000 }, random);
    pf.table = { x: column(), y: column(), v: column(), unused: column() };
    pf.view = { width: 20, height: 10, xRange: [0, 1], yRange: [0, 1] };
    pf.steps = [pf.points({ x: 'x', y: 'y' }), pf.shade()];
    pf.fresh?.destroy();
    pf.fresh = await pf.createEngine();
  }),
);

test('a new colour map does not aggregate again, and a repeat runs nothing', async () => {
  const [second, third] = await tab.call(async () => {
    const { fresh, table, view, steps } = pf;
    await fresh.run(table, steps, view);
    await fresh.run(table, [steps[0], pf.shade({ cmap: 'fire' })], view);
    const second = fresh.stats();
    await fresh.run({ ...table }, JSON.parse(JSON.stringify(steps)), { ...view });
    return [second, fresh.stats()];
  });
  expect(second.steps).toEqual({ points: 1, shade: 2 });
  expect(third.passes).toBe(second.passes);
});

test('only the columns in use are uploaded, once', async () => {
  const uploaded = await tab.call(async () => {
    const { fresh, table, view } = pf;
    const bytes = [];
    for (const [i, agg] of [pf.count(), pf.count(), pf.mean('v'), pf.where(pf.max('v'), 'x')].entries()) {
      await fresh.run({ ...table }, [pf.points({ x: 'x', y: 'y', agg })], { ...view, width: 20 + i });
      bytes.push(fresh.stats().uploadedBytes);
    }
    return bytes;
  });
  expect(uploaded).toEqual([8000, 8000, 12_000, 12_000]);
});

test('a whole pipeline is one submit, and a run of frames stops allocating', async () => {
  const [before, after] = await tab.call(async () => {
    const frames = async (from, to) => {
      for (let i = from; i < to; i++)
        await pf.fresh.run(pf.table, [...pf.steps, pf.dynspread()], { ...pf.view, xRange: [0, 1 + i] });
      return pf.fresh.stats();
    };
    return [await frames(0, 30), await frames(30, 40)];
  });
  expect(after.submits - before.submits).toBe(10);
  expect(after).toMatchObject({
    buffersCreated: before.buffersCreated,
    pipelines: before.pipelines,
    bytes: before.bytes,
  });
});

test('results are copies, and concurrent runs keep apart', async () => {
  const totals = await tab.call(async () => {
    const run = (length) =>
      pf.fresh.run({ x: pf.table.x.slice(0, length) }, [pf.points({ x: 'x', y: 'x' })], pf.view);
    const grids = await Promise.all([10, 200, 30].map(run));
    (await pf.fresh.run(pf.table, [pf.steps[0]], pf.view)).data.fill(0);
    grids.push(await pf.fresh.run(pf.table, [pf.steps[0]], pf.view));
    return grids.map(({ data }) => data.reduce((a, b) => a + b));
  });
  expect(totals).toEqual([10, 200, 30, 1000]);
});

test('release frees an input, and destroy frees everything', async () => {
  const { released, destroyed, pending, later } = await tab.call(async () => {
    const { fresh, table, view, steps } = pf;
    await fresh.run(table, steps, view);
    await fresh.release(table);
    const released = fresh.stats();
    const running = pf.failure(fresh.run(table, steps, view));
    await new Promise((resolve) => setTimeout(resolve));
    fresh.destroy();
    return {
      released,
      pending: await running,
      later: await pf.failure(fresh.run(table, steps, view)),
      destroyed: fresh.stats(),
    };
  });
  for (const stats of [released, destroyed])
    expect(stats).toMatchObject({ buffers: 0, bytes: 0, pooledBytes: 0, columns: 0 });
  expect(later.code).toBe('destroyed');
  expect([undefined, 'destroyed']).toContain(pending.code);
});

test('a long run reports progress, can be cancelled, and leaves the engine sound', async () => {
  const { error, progress, total } = await tab.call(async () => {
    const x = new Float32Array(26_000_000);
    const args = [{ x }, [pf.points({ x: 'x', y: 'x' })], { ...pf.view, xRange: [0, 1] }];
    const controller = new AbortController();
    const error = await pf.failure(
      pf.fresh.run(...args, { signal: controller.signal, onProgress: () => controller.abort() }),
    );
    const progress = [];
    const { data } = await pf.fresh.run(...args, {
      onProgress: ({ loaded, total }) => progress.push(loaded / total),
    });
    return { error, progress, total: data[0] };
  });
  expect(error.code).toBe('aborted');
  expect(progress).toEqual([1, 2, 3, 4, 5, 6, 7].map((done) => done / 7));
  expect(total).toBe(26_000_000);
});

test('a lost device rejects with a code', async () => {
  const error = await tab.call(async () => {
    const device = await pf.defaultDevice();
    const engine = await pf.createEngine({ device });
    device.destroy();
    return pf.failure(engine.run(pf.table, pf.steps, pf.view));
  });
  expect(error.code).toBe('device-lost');
});

describe('errors name the step, the value and the cure', () => {
  const table = { latitude: [1, 2], longitude: [1, 2], name: ['1', 'two'] };
  const view = { width: 2, height: 2 };
  const points = (more) => ({ op: 'points', x: 'longitude', y: 'latitude', ...more });
  const byName = points({ agg: { type: 'by', column: 'name' } });
  const image = (width) => ({ kind: 'image', width, height: 1, data: Array(4 * width).fill(0) });

  test.each([
    [
      table,
      [points({ y: 'lattitude' })],
      view,
      'unknown-column',
      'points: no column "lattitude". Did you mean "latitude"?',
    ],
    [
      table,
      [points({ x: 'name' })],
      view,
      'column-type',
      'column "name" must hold numbers or times, but row 1 holds "two".',
    ],
    [table, [{ op: 'pionts' }], view, 'invalid-step', 'step 1: no op "pionts". Did you mean "points"?'],
    [table, [{ op: 'points', x: 'latitude' }], view, 'invalid-step', 'points: y is required.'],
    [
      table,
      [points({ agg: { type: 'meen' } })],
      view,
      'invalid-step',
      'agg.type cannot be "meen". Did you mean "mean"?',
    ],
    [table, [points({ agg: { type: 'first' } })], view, 'invalid-step', 'points: agg.column is required.'],
    [
      table,
      [points({ agg: { type: 'where', selector: { type: 'sum' } } })],
      view,
      'invalid-step',
      'agg.selector.type cannot be "sum"',
    ],
    [
      table,
      [points(), { op: 'shade', min_alpha: 3 }],
      view,
      'invalid-step',
      'no option "min_alpha". Did you mean "minAlpha"?',
    ],
    [table, [points(), { op: 'shade', cmap: 'virdis' }], view, 'invalid-step', 'Did you mean "viridis"?'],
    [
      table,
      [points(), { op: 'shade', cmap: ['red', 'blu'] }],
      view,
      'invalid-step',
      'shade: cmap[1] must be a CSS colour, not "blu".',
    ],
    [
      table,
      [byName, { op: 'shade', colorKey: { tow: 'red' } }],
      view,
      'invalid-step',
      'names none of the categories: there is no "tow". Did you mean "two"?',
    ],
    [
      table,
      [points(), { op: 'spread', how: 'over' }],
      view,
      'invalid-step',
      'how cannot be "over" for a grid',
    ],
    [table, [points(), { op: 'background', color: 'red' }], view, 'invalid-step', 'Put shade() before it.'],
    [table, [{ op: 'shade' }], view, 'invalid-step', 'Start with a step such as points().'],
    [table, [points()], null, 'invalid-view', 'this pipeline needs one'],
    [table, [points()], { ...view, width: 2.5 }, 'invalid-view', 'view: width must be a whole number'],
    [table, [points()], { ...view, xRange: [1, 1] }, 'invalid-view', 'two different values'],
    [table, [points()], { ...view, xRange: [0, 1], xScale: 'log' }, 'invalid-view', 'above 0 on a log axis'],
    [{ a: [1], b: [] }, [points()], view, 'invalid-input', '"a" has 1 rows and "b" has 0'],
    ['flights.csv', [points()], view, 'invalid-input', 'loadTable'],
    [{ ...image(2), data: [1] }, [{ op: 'spread' }], null, 'invalid-input', '= 8 values, not 1'],
    [
      [image(1), image(2)],
      [{ op: 'stack' }],
      null,
      'invalid-input',
      'image 2 is 2 × 1, but another is 1 × 1',
    ],
  ])('%#: $4', async (input, steps, given, code, message) => {
    expect(await tab.fail(input, steps, given)).toEqual({
      name: 'PixelfoldError',
      code,
      message: expect.stringContaining(message),
    });
  });
});
