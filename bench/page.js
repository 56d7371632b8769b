// The part of the benchmark that runs in the browser.
import { makeClusters } from '../demos/lib/clusters.js';
import { Numbers } from '../src/data/numbers.js';
import { chunksOf } from '../src/gpu/chunks.js';
import { Gpu, requestDevice } from '../src/gpu/gpu.js';
import { Job } from '../src/gpu/job.js';
import { by, count, createEngine, max, mean, points, where } from '../src/index.js';
import { plainLoops } from './plain-loops.js';
import readOnly from './read-only.wgsl';

const REDUCTIONS = {
  count: count(),
  mean: mean('value'),
  'where(max)': where(max('value')),
  by: by('cluster'),
};
const REPEATS = 5;

/** Every frame has another view, so that no cache answers. */
const viewAt = (frame) => ({
  width: 900,
  height: 525,
  xRange: [-8 - frame / 100, 8],
  yRange: [-8, 8 + frame / 100],
});

/** The median time after one warm-up, and the last result. */
async function measure(action) {
  const times = [];
  let result = await action(0);
  for (let frame = 1; frame <= REPEATS; frame++) {
    const start = performance.now();
    result = await action(frame);
    times.push(performance.now() - start);
  }
  return { ms: times.sort((a, b) => a - b)[REPEATS >> 1], result };
}

async function measureBareKernel(device, table) {
  const gpu = new Gpu(device);
  const [x, y] = [new Numbers(table.x), new Numbers(table.y)];
  const { ms } = await measure(async () => {
    const job = new Job(gpu);
    const sink = job.buffer(4);
    for (const { length: count, of } of chunksOf(job, x.length))
      job.dispatch({ shaders: [readOnly] }, { count, xs: of(x), ys: of(y), sink }, count);
    await job.run({});
    job.end([]);
  });
  gpu.pool.destroy();
  return ms;
}

globalThis.bench = {
  async adapter() {
    const { vendor, architecture, description } = (await requestDevice()).adapterInfo;
    return [vendor, architecture, description].filter(Boolean).join(' ');
  },

  async points(rows) {
    const device = await requestDevice();
    const table = makeClusters(rows);
    const bare = await measureBareKernel(device, table);
    const engine = await createEngine({ device });
    const results = [];
    for (const [name, agg] of Object.entries(REDUCTIONS)) {
      const ours = await measure((frame) =>
        engine.run(table, [points({ x: 'x', y: 'y', agg })], viewAt(frame)),
      );
      const plain = await measure((frame) => plainLoops[name](table, viewAt(frame)));
      const agrees = plain.result.every(
        (want, i) => Object.is(want, ours.result.data[i]) || Math.abs(want / ours.result.data[i] - 1) < 1e-9,
      );
      results.push({ name, rows, ours: ours.ms, plain: plain.ms, bare, agrees });
    }
    device.destroy();
    return results;
  },
};
