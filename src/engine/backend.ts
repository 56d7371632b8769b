// The seam between the engine and whatever does the arithmetic. Validation, planning and caching happen above it.
import type { StoredImage } from '../core/stored.js';
import type { Target } from '../core/target.js';
import type { RunOptions } from '../core/task.js';
import type { Job } from '../gpu/job.js';
import type { BackendName, Recording } from '../steps/operation.js';

export type { BackendName };

export interface BackendStats {
  /** Buffers in use: columns and cached results. */
  buffers: number;
  bytes: number;
  /** Memory kept for reuse. */
  pooledBytes: number;
  /** The most memory that was ever held at once. */
  peakBytes: number;
  /** Columns now held, and their share of `bytes`. */
  columns: number;
  columnBytes: number;
  /** Kernels compiled. */
  pipelines: number;
  /** This and the rest are totals since the engine was made. */
  uploadedBytes: number;
  buffersCreated: number;
  passes: number;
  submits: number;
  readbacks: number;
}

/** The work of one call to the engine. Its methods only record; `run` does it all. `S` is a block of storage. */
export interface Batch<S> extends Recording<S> {
  /** On WebGPU, for the work that only a GPU does. */
  readonly job?: Job;
  present(image: StoredImage<S>, target: Target): void;
  /** The function that this returns gives the bytes, once the batch has run. */
  read(store: S, offset: number, bytes: number): () => Promise<ArrayBuffer>;
  /** Set if batches can overlap. Once it has resolved and `run` has been called, the next batch may begin. */
  prepare?(): Promise<void>;
  run(options: RunOptions): Promise<void>;
  /** Frees all storage that the batch made, except `kept`. */
  end(kept: S[]): void;
}

export interface Backend<S> {
  readonly name: BackendName;
  /** The largest block of storage. */
  readonly maxBytes: number;
  /** Aborted, with an error as its reason, when the backend can do no more. What it was doing may never settle. */
  readonly lost: AbortSignal;
  /** For tests and profilers. */
  readonly device?: GPUDevice;
  begin(): Batch<S>;
  sizeOf(store: S): number;
  free(store: S): void;
  /** Drops its copies of these columns, or of all, and any spare memory. */
  release(columns: object[] | 'all'): void;
  stats(): BackendStats;
  destroy(): void;
}
