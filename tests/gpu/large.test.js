import { expect, test } from 'vitest';
import { useHarness } from '../support/page.js';

const tab = useHarness();

test('40 million rows aggregate correctly at the default limits', async () => {
  const outcome = await tab.call(async () => {
    const device = await pf.defaultDevice();
    const engine = await pf.createEngine({ device });
    const [rows, width, height] = [40_000_000, 300, 200];
    const [x, y, v] = [0, 1, 2].map(() => new Float32Array(rows));
    const counts = new Uint32Array(width * height);
    const sums = new Float64Array(width * height);
    const tops = new Int32Array(width * height).fill(-1);
    const [sx, sy] = [width / 0.9, height / 0.7];
    for (let row = 0, state = 1; row < rows; row++) {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      x[row] = state / 2 ** 32;
      y[row] = (row * 0.6180339887) % 1;
      v[row] = (state >>> 7) % 5000;
      if (x[row] > 0.9 || y[row] > 0.7) continue;
      const pixel =
        Math.min(Math.trunc(y[row] * sy), height - 1) * width + Math.min(Math.trunc(x[row] * sx), width - 1);
      counts[pixel]++;
      sums[pixel] += v[row];
      if (tops[pixel] < 0 || v[row] > v[tops[pixel]]) tops[pixel] = row;
    }
    const agg = pf.summary({ counts: pf.count(), sums: pf.sum('v'), tops: pf.where(pf.max('v')) });
    const { grids } = await engine.run({ x, y, v }, [pf.points({ x: 'x', y: 'y', agg })], {
      width,
      height,
      xRange: [0, 0.9],
      yRange: [0, 0.7],
    });
    const wrong = Object.entries({ counts, sums, tops }).map(
      ([name, want]) => want.filter((value, i) => value !== grids[name].data[i]).length,
    );
    engine.destroy();
    return {
      wrong,
      lastRow: Math.max(...tops),
      columnBytes: x.byteLength,
      limit: device.limits.maxStorageBufferBindingSize,
    };
  });
  expect(outcome.limit).toBe(128 * 2 ** 20);
  expect(outcome.columnBytes).toBeGreaterThan(outcome.limit);
  expect(outcome.lastRow).toBeGreaterThan(39_000_000);
  expect(outcome.wrong).toEqual([0, 0, 0]);
});

test('20 million rows in one pixel', async () => {
  const rows = 20_000_000;
  const values = await tab.call(async (rows) => {
    const engine = await pf.createEngine({ device: await pf.defaultDevice() });
    const x = new Float32Array(rows).fill(0.5);
    const v = new Float64Array(rows).map((_, row) => row + 0.25);
    const agg = pf.summary({
      n: pf.count(),
      sum: pf.sum('v'),
      variance: pf.variance('v'),
      top: pf.where(pf.max('v')),
      last: pf.last('v'),
    });
    const { grids } = await engine.run({ x, v }, [pf.points({ x: 'x', y: 'x', agg })], {
      width: 3,
      height: 3,
      xRange: [0, 1],
      yRange: [0, 1],
    });
    engine.destroy();
    return Object.values(grids).map(({ data }) => data[4]);
  }, rows);
  expect(values).toEqual([
    rows,
    (rows * (rows - 1)) / 2 + rows / 4,
    (rows ** 2 - 1) / 12,
    rows - 1,
    rows - 0.75,
  ]);
});

test('a grid that no binding can hold is refused before anything is allocated', async () => {
  const { error, created } = await tab.call(async () => {
    const engine = await pf.createEngine({ device: await pf.defaultDevice() });
    const error = await pf.failure(
      engine.run({ x: [0] }, [pf.points({ x: 'x', y: 'x' })], { width: 30_000, height: 30_000 }),
    );
    return { error, created: engine.stats().buffersCreated };
  });
  expect(error).toMatchObject({ code: 'too-large', message: expect.stringContaining('128 MiB') });
  expect(created).toBe(0);
});
