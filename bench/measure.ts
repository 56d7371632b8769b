// Runs a suite in the browser.
import type { BackendName } from '../src/engine/backend.js';
import { createEngine } from '../src/engine/create-engine.js';
import { Engine } from '../src/engine/engine.js';
import { Runner } from '../src/engine/runner.js';
import { WebGpuBackend } from '../src/engine/webgpu-backend.js';
import { Gpu, requestDevice } from '../src/gpu/gpu.js';
import type { Grid } from '../src/index.js';
import { countDifferences } from './agreement.js';
import { timeBareKernel } from './peers/bare-kernel.js';
import { plainLoops } from './peers/plain-loops.js';
import { profilePasses } from './profile.js';
import { timeFrames } from './timing.js';
import type { Columns, Suite, Workload } from './workloads.js';

export interface Measurement {
  name: string;
  indexed: boolean;
  /** A frame's time, readback included. */
  ms: number;
  firstMs: number;
  /** The same frame's time by others. */
  peers: Record<string, number>;
  /** By peer, how many of the last frame's values differ. */
  differences: Record<string, number>;
  /** The GPU's time by kernel in one more frame. */
  passes?: Record<string, number>;
}

export interface SuiteResult {
  name: string;
  rows: number;
  measurements: Measurement[];
  indexMs?: number;
  /** Of x and y with the index, after a count and a selector, which needs the row numbers too. */
  bytesPerRow?: number;
  peakBytes: number;
}

/** deck.gl takes seconds a frame on a software GPU, so it gets few rows and few frames. */
const MAX_DECK_ROWS = 1e6;

/** What a page would draw with. */
async function availableBackend(): Promise<BackendName> {
  const engine = await createEngine();
  engine.destroy();
  return engine.backend;
}

export async function describeAdapter(backend?: BackendName): Promise<string> {
  if ((backend ?? (await availableBackend())) === 'cpu') return 'the CPU';
  const device = await requestDevice();
  const { vendor, architecture, description } = device.adapterInfo;
  device.destroy();
  return [vendor, architecture, description].filter(Boolean).join(' ');
}

/** `onMeasured` also gets the last frame's values. */
export async function measureSuite(
  suite: Suite,
  onMeasured: (measurement: Measurement, values: ArrayLike<number>) => unknown,
  backend?: BackendName,
): Promise<SuiteResult> {
  const data = suite.make();
  const onCpu = (backend ?? (await availableBackend())) === 'cpu';
  const gpu = onCpu ? undefined : new Gpu(await requestDevice(['timestamp-query']));
  const engine = gpu
    ? new Engine(new Runner(new WebGpuBackend(gpu, true)))
    : await createEngine({ backend: 'cpu' });
  const result: SuiteResult = { name: suite.name, rows: suite.rows, measurements: [], peakBytes: 0 };
  const peers = new Map<Workload, Pick<Measurement, 'peers' | 'differences'>>();

  const measureAll = async (when: 'plain' | 'indexed'): Promise<void> => {
    for (const workload of suite.workloads.filter((each) => each.when.includes(when))) {
      const { name, steps, views } = workload;
      const { ms, firstMs, last } = await timeFrames(workload, (view) => engine.run(data, steps, view));
      const values = (last as Grid).data;
      const middle = views[views.length >> 1];
      const passes =
        gpu &&
        (await profilePasses(gpu, () => engine.run(data, steps, { ...middle, width: middle.width - 1 })));
      if (!peers.has(workload) && suite.kind === 'points')
        peers.set(workload, await measurePeers(gpu?.device, data as Columns, workload, values));
      const measurement = {
        name,
        indexed: when === 'indexed',
        ms,
        firstMs,
        passes,
        ...structuredClone(peers.get(workload) ?? { peers: {}, differences: {} }),
      };
      result.measurements.push(measurement);
      await onMeasured(measurement, values);
    }
  };

  try {
    await measureAll('plain');
    if (suite.kind !== 'line') {
      // Also empties the cache, which would otherwise answer for the same views.
      await engine.release(data);
      const start = performance.now();
      await engine.index(data, { x: 'x', y: 'y' });
      result.indexMs = performance.now() - start;
      if (suite.kind === 'points') {
        await engine.run(
          data,
          [{ op: 'points', x: 'x', y: 'y', agg: { type: 'where', selector: { type: 'first' } } }],
          { width: 900, height: 525 },
        );
        result.bytesPerRow = engine.stats().columnBytes / suite.rows;
      }
      await measureAll('indexed');
    }
    return { ...result, peakBytes: engine.stats().peakBytes };
  } finally {
    engine.destroy();
  }
}

async function measurePeers(
  device: GPUDevice | undefined,
  table: Columns,
  workload: Workload,
  ours: ArrayLike<number>,
): Promise<Pick<Measurement, 'peers' | 'differences'>> {
  const peers: Measurement['peers'] = {};
  const differences: Measurement['differences'] = {};
  const loop = plainLoops[workload.name];
  if (loop) {
    const { ms, last } = await timeFrames(workload, (view) => loop(table, view));
    peers['JavaScript loop'] = ms;
    differences['JavaScript loop'] = countDifferences(workload, ours, last);
  }
  if (device && workload.name === 'count')
    peers['bare kernel'] = await timeBareKernel(device, table, workload);
  if (device && workload.name === 'count' && table.x.length <= MAX_DECK_ROWS) {
    peers['deck.gl'] = await (
      await import('./peers/deck.js')
    ).timeDeck(table, { views: workload.views.slice(0, 3) });
  }
  return { peers, differences };
}
