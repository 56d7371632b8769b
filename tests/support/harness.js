// What tests can reach in the page, as `pf`.
import * as arrow from 'apache-arrow';
import { fromReference, toReference } from '../../bench/reference-values.js';
import * as routes from '../../demos/lib/routes.js';
import { toTable } from '../../src/core/table/table.js';
import * as elements from '../../src/elements/index.js';
import { CpuBackend } from '../../src/engine/cpu-backend.js';
import { Engine } from '../../src/engine/engine.js';
import { Runner } from '../../src/engine/runner.js';
import { WebGpuBackend } from '../../src/engine/webgpu-backend.js';
import { Gpu } from '../../src/gpu/gpu.js';
import { Job } from '../../src/gpu/job.js';
import * as api from '../../src/index.js';
import { buildIndex } from '../../src/steps/glyphs/spatial/spatial-index.js';
import { asSteps } from '../../src/steps/table/filter-steps.js';
import roundLevels from '../../shaders/models/fields/levels.wgsl';
import float64Probe from '../gpu/float64-probe.wgsl';
import * as brushes from './brushes.js';
import { decode, encode } from './codec.js';
import * as indexes from './indexes.js';
import { pointRows } from './model.js';
import { seeded } from './random.js';
import { withTwin } from './twin.js';
import { idle, until } from './waits.js';
import * as walks from './walks.js';

/** A device at WebGPU's default limits. */
async function defaultDevice() {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error('No WebGPU adapter was found, and these tests need one.');
  return adapter.requestDevice();
}

const cpuEngine = async (options) => new Engine(new Runner(await CpuBackend.start(options)));

const gpuEngine = (gpu) => new Engine(new Runner(new WebGpuBackend(gpu, false)));

/** An engine that splits even small work into chunks and bands. It shares `pf.engine`'s device, and so its kernels. */
async function crampedEngine({ chunkRows, maxBytes = 2 ** 27, device = pf.engine.device }) {
  const gpu = new Gpu(device, chunkRows);
  const engine = gpuEngine(gpu);
  // Only now, so that the engine still accepts grids of any size.
  gpu.pool.maxBytes = maxBytes;
  return withTwin(engine, await cpuEngine({ workers: 3, chunkItems: chunkRows }));
}

/** The error that a promise rejects with, as data. */
const failure = (promise) =>
  promise.then(
    () => ({ message: 'It did not fail.' }),
    (error) => ({ name: error.name, code: error.code, message: error.message }),
  );

globalThis.pf = {
  ...api,
  ...elements,
  ...{
    arrow,
    routes,
    encode,
    decode,
    seeded,
    pointRows,
    toTable,
    asSteps,
    buildIndex,
    brushes,
    indexes,
    fromReference,
    toReference,
    defaultDevice,
    crampedEngine,
    cpuEngine,
    gpuEngine,
    ...walks,
    failure,
    until,
    idle,
    Gpu,
    Job,
    float64Probe,
    roundLevels,
  },
  async start() {
    pf.engine = withTwin(await api.createEngine({ backend: 'webgpu' }), await cpuEngine({ workers: 0 }));
  },
};
