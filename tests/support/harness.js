// What tests can reach in the page, as `pf`.
import * as arrow from 'apache-arrow';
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
import float64Probe from '../gpu/float64-probe.wgsl';
import { decode, encode } from './codec.js';
import * as indexes from './indexes.js';
import { pointRows } from './model.js';
import { seeded } from './random.js';
import { withTwin } from './twin.js';
import { idle, until } from './waits.js';

const ARROW_TYPES = {
  float32: arrow.Float32,
  float64: arrow.Float64,
  int32: arrow.Int32,
  int64: arrow.Int64,
  string: arrow.Utf8,
  timestamp: arrow.TimestampMillisecond,
};

const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));

/** An input as the reference files write it. */
function fromReference(value) {
  if (value.kind === 'list') return value.items.map(fromReference);
  if (value.kind === 'record') return mapValues(value.fields, fromReference);
  if (value.kind === 'geojson') return value.value;
  if (value.kind !== 'table') return value;
  const toVector = ({ type, values }) =>
    arrow.vectorFromArray(
      type === 'int64' ? values.map((each) => (each === null ? null : BigInt(each))) : values,
      new ARROW_TYPES[type](),
    );
  return new arrow.Table(mapValues(value.columns, toVector));
}

/** A result as the reference files write it. */
function toReference(value) {
  if (Array.isArray(value)) return { kind: 'list', items: value.map(toReference) };
  if (!value.schema) return value;
  const typeOf = (type) =>
    arrow.DataType.isTimestamp(type)
      ? 'timestamp'
      : /Utf8/.test(type)
        ? 'string'
        : String(type).toLowerCase();
  const columns = value.schema.fields.map(({ name, type }) => [
    name,
    { type: typeOf(type), values: [...value.getChild(name)] },
  ]);
  return { kind: 'table', columns: Object.fromEntries(columns) };
}

/** A device at WebGPU's default limits. */
async function defaultDevice() {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error('No WebGPU adapter was found, and these tests need one.');
  return adapter.requestDevice();
}

const cpuEngine = async (options) => new Engine(new Runner(await CpuBackend.start(options)));

/** An engine that splits even small work into chunks and bands. It shares `pf.engine`'s device, and so its kernels. */
async function crampedEngine({ chunkRows, maxBytes = 2 ** 27, device = pf.engine.device }) {
  const gpu = new Gpu(device, chunkRows);
  const backend = new WebGpuBackend(gpu, false);
  gpu.pool.maxBytes = maxBytes;
  return withTwin(new Engine(new Runner(backend)), await cpuEngine({ workers: 3, chunkItems: chunkRows }));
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
    indexes,
    fromReference,
    toReference,
    defaultDevice,
    crampedEngine,
    cpuEngine,
    failure,
    until,
    idle,
    Gpu,
    Job,
    float64Probe,
  },
  async start() {
    pf.engine = withTwin(await api.createEngine({ backend: 'webgpu' }), await cpuEngine({ workers: 0 }));
  },
};
