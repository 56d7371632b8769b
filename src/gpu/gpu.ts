import { PixelfoldError } from '../core/errors.js';
import { BufferPool } from './buffer-pool.js';
import { Pipelines } from './pipelines.js';
import { ResidentColumns } from './resident-columns.js';

/** Small enough for a binding at default limits. Any multiple of 64 will do. */
const CHUNK_ROWS = 2 ** 22;

/** A device, and everything that lives as long as it does. */
export class Gpu {
  readonly device: GPUDevice;
  readonly pool: BufferPool;
  readonly pipelines: Pipelines;
  readonly columns: ResidentColumns;
  readonly chunkRows: number;
  readonly counts = { passes: 0, submits: 0, readbacks: 0 };
  /** A profiler can ask for each pass to be timed. */
  timePass?: (name: string) => GPUComputePassTimestampWrites | undefined;
  /** Aborted, with an error as its reason, when the device is lost. */
  readonly lost: AbortSignal;

  constructor(device: GPUDevice, chunkRows = CHUNK_ROWS) {
    this.device = device;
    this.chunkRows = chunkRows;
    this.pool = new BufferPool(device);
    this.pipelines = new Pipelines(device);
    this.columns = new ResidentColumns(device, this.pool);
    const loss = new AbortController();
    this.lost = loss.signal;
    void device.lost.then(({ message }) =>
      loss.abort(
        new PixelfoldError('device-lost', `The GPU device was lost (${message}). Create a new engine.`),
      ),
    );
  }

  /** Runs synchronous calls to the device, and resolves to the error that they raised, if any. */
  async watch(calls: () => void): Promise<GPUError | undefined> {
    this.device.pushErrorScope('validation');
    this.device.pushErrorScope('out-of-memory');
    const pop = (): Promise<GPUError | null> => this.device.popErrorScope().catch(() => null);
    let scopes;
    try {
      calls();
    } finally {
      scopes = [pop(), pop()];
    }
    return (await Promise.all(scopes)).find((error) => error !== null);
  }
}

/** Subgroups, and any other `features`, are asked for where the adapter has them. */
export async function requestDevice(features: GPUFeatureName[] = []): Promise<GPUDevice> {
  const api = typeof navigator === 'undefined' ? undefined : navigator.gpu;
  const powerPreference = 'high-performance';
  // A GPU that has only OpenGL ES or Direct3D 11 is offered only in compatibility mode, which is enough.
  const adapter =
    (await api?.requestAdapter({ powerPreference })) ??
    (await api?.requestAdapter({ powerPreference, featureLevel: 'compatibility' }));
  if (!adapter) {
    let cause = 'navigator.gpu is missing';
    if (api) cause = 'the browser offers no adapter';
    else if (globalThis.isSecureContext === false) cause = 'it needs https or localhost';
    throw new PixelfoldError('no-webgpu', `WebGPU is not available: ${cause}.`);
  }
  // Everything works at the default limits. Higher ones only allow larger grids.
  const { maxBufferSize, maxStorageBufferBindingSize, maxTextureDimension2D } = adapter.limits;
  return adapter.requestDevice({
    label: 'pixelfold',
    requiredFeatures: [...features, 'subgroups' as const].filter((feature) => adapter.features.has(feature)),
    requiredLimits: { maxBufferSize, maxStorageBufferBindingSize, maxTextureDimension2D },
  });
}
