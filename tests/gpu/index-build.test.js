// Where an index is built: in workers, on a GPU that passes for hardware, and wherever is left when those fail.
import { beforeAll, expect, test } from 'vitest';
import { useGlyphHarness } from '../support/glyph-harness.js';
import { CLOUDS } from '../support/indexes.js';

const tab = useGlyphHarness();

beforeAll(() =>
  tab.call(async () => {
    pf.asHardware = async () =>
      Object.defineProperty(await pf.defaultDevice(), 'adapterInfo', { value: { vendor: 'acme' } });
    pf.hardware = await pf.asHardware();
    pf.uncaptured = [];
    pf.hardware.onuncapturederror = ({ error }) => pf.uncaptured.push(error.message);

    /** Builds an index, and tells who did the work. `onTask` is called as a worker is given a task. */
    pf.build = async (cloud, length, { device, onTask, ...options } = {}) => {
      const source = pf.indexes.CLOUDS[cloud](length, pf.seeded(1));
      const [x, y] = [source.x, source.y].map((values) => ({ values, length }));
      const outcome = { started: 0, running: 0, sortedInWorkers: 0 };
      const Original = Worker;
      globalThis.Worker = class extends Original {
        constructor(...args) {
          super(...args);
          outcome.started++;
          outcome.running++;
        }
        postMessage(message, transfer) {
          const { batch } = message.task;
          if (batch) outcome.sortedInWorkers += batch.end - batch.start;
          super.postMessage(onTask?.(message.task) ?? message, transfer);
        }
        terminate() {
          outcome.running--;
          super.terminate();
        }
      };
      try {
        const index = await pf.buildIndex({ kind: 'points', x, y }, device, options);
        const sorted = { x: index.x.values, y: index.y.values, rows: index.rows.values };
        const boxesHold = ['x', 'y'].every((axis) =>
          index.blocks[axis].low.every((low, block) => {
            const values = sorted[axis].subarray(4096 * block, 4096 * (block + 1));
            return low === Math.min(...values) && index.blocks[axis].high[block] === Math.max(...values);
          }),
        );
        const fault = pf.indexes.faultOf(source, sorted) ?? (boxesHold ? null : 'A block has a wrong box.');
        return { ...outcome, fault, isTight: pf.indexes.looseness(sorted) < 2, left: source.x.length };
      } catch (error) {
        return { ...outcome, code: error.code ?? error.message };
      } finally {
        globalThis.Worker = Original;
      }
    };
  }),
);

const VALID = { fault: null, isTight: true, running: 0 };

test('beside a software GPU, workers sort everything, and leave the caller its arrays', async () => {
  const { outcome, cores } = await tab.call(async () => ({
    outcome: await pf.build('clusters', 1_100_000, { device: pf.engine.device }),
    cores: navigator.hardwareConcurrency,
  }));
  expect(outcome).toEqual({
    ...VALID,
    started: Math.min(cores, 3),
    sortedInWorkers: 1_100_000,
    left: 1_100_000,
  });
});

test.each(Object.keys(CLOUDS))(
  'hardware sorts what its keys can tell apart, and workers the rest: %s',
  async (cloud) => {
    const outcome = await tab.call((name) => pf.build(name, 150_001, { device: pf.hardware }), cloud);
    expect(outcome).toMatchObject(VALID);
    expect(outcome.sortedInWorkers).toBe(cloud === 'specks' ? 150_001 : 0);
  },
);

test('hardware sorts several batches, and an engine on it gives the same aggregates', async () => {
  const { outcome, plain, indexed, sorts, last, uncaptured } = await tab.call(async () => {
    const outcome = await pf.build('clusters', 1_060_000, { device: pf.hardware });
    const engine = await pf.createEngine({ device: pf.hardware });
    const table = pf.indexes.CLOUDS['outliers and gaps'](140_000, pf.seeded(2));
    const view = { width: 20, height: 20, xRange: [0.1, 0.9], yRange: [0, 0.7] };
    const runAll = (each) =>
      Promise.all(
        [pf.count(), pf.where(pf.last())].map((agg) =>
          each.run(table, [pf.points({ x: 'x', y: 'y', agg })], view),
        ),
      );
    let sorts = 0;
    let last;
    const { createShaderModule } = GPUDevice.prototype;
    pf.hardware.createShaderModule = function (descriptor) {
      if (descriptor.label === 'sort-scatter') sorts++;
      return createShaderModule.call(this, descriptor);
    };
    await engine.index(table, { x: 'x', y: 'y' }, { onProgress: (progress) => (last = progress) });
    const [plain, indexed] = [await runAll(pf.engine), await runAll(engine)];
    return { outcome, plain, indexed, sorts, last, uncaptured: pf.uncaptured };
  });
  expect(outcome).toMatchObject({ ...VALID, sortedInWorkers: 0 });
  expect(indexed).toEqual(plain);
  expect([sorts, last.loaded, uncaptured]).toEqual([1, last.total, []]);
});

test.each(['is lost', 'refuses a buffer', 'cannot compile'])(
  'workers take over if the GPU %s',
  async (failure) => {
    const outcome = await tab.call(async (failure) => {
      const device = await pf.asHardware();
      const { createBuffer, createShaderModule } = GPUDevice.prototype;
      if (failure === 'is lost') device.queue.submit = () => device.destroy();
      else if (failure === 'cannot compile')
        device.createShaderModule = (given) => createShaderModule.call(device, { ...given, code: 'broken' });
      else {
        device.createBuffer = (given) =>
          createBuffer.call(
            device,
            given.size > 1e6 ? { ...given, size: 2 * device.limits.maxBufferSize } : given,
          );
      }
      return pf.build('clusters', 150_000, { device }).finally(() => device.destroy());
    }, failure);
    expect(outcome).toMatchObject({ ...VALID, sortedInWorkers: 150_000 });
  },
);

test.each(['count', 'distribute', 'sort'])(
  "the page's thread takes over if a worker fails to %s",
  async (kind) => {
    const outcome = await tab.call(
      (kind) =>
        pf.build('clusters', 150_000, { onTask: (task) => (task.kind === kind ? { task } : undefined) }),
      kind,
    );
    expect(outcome).toMatchObject({ ...VALID, started: 1 });
  },
);

test('cancelling ends the workers, and so does destroying the engine', async () => {
  const { cancelled, destroyed } = await tab.call(async () => {
    const controller = new AbortController();
    const onTask = ({ kind }) => void (kind === 'distribute' && controller.abort());
    const cancelled = await pf.build('clusters', 600_000, { onTask, signal: controller.signal });
    const engine = await pf.cpuEngine({ workers: 0 });
    const table = pf.indexes.CLOUDS.clusters(150_000, pf.seeded(3));
    let reports = 0;
    const onProgress = () => (reports++, engine.destroy());
    const { code } = await pf.failure(engine.index(table, { x: 'x', y: 'y' }, { onProgress }));
    return { cancelled, destroyed: { code, reports } };
  });
  expect(cancelled).toMatchObject({ code: 'aborted', running: 0, sortedInWorkers: 0 });
  expect(destroyed).toEqual({ code: 'destroyed', reports: 1 });
});

// Last, since a page cannot take a policy back.
test("the page's thread sorts if its policy forbids workers", async () => {
  const outcome = await tab.call(() => {
    const policy = { httpEquiv: 'Content-Security-Policy', content: "worker-src 'none'" };
    document.head.append(Object.assign(document.createElement('meta'), policy));
    return pf.build('clusters', 150_000);
  });
  expect(outcome).toMatchObject({ ...VALID, sortedInWorkers: 0 });
  // Firefox reports the refusal as an error of the page.
  expect(tab.problems.splice(0).filter((problem) => !problem.includes('worker-src'))).toEqual([]);
});
