// The seam between the engine and whatever does the arithmetic. Validation, planning and caching happen above it.
import type { Joint, RowTest } from '../steps/table/filter/row-tests.js';
import type { Scene } from '../steps/glyphs/scene.js';
import type { CellOrder, Operand } from '../steps/grid/calculation.js';
import type { TaskOptions } from '../core/task.js';
import type { Job } from '../gpu/job.js';
import type { Target } from '../core/target.js';
import type { RegridPlan } from '../steps/image/regrid/regrid-plan.js';
import type { Paint } from '../steps/image/shade-plan.js';
import type { Operator, SpreadPlan } from '../steps/image/spread-plan.js';
import type { Rgba } from '../core/color/color.js';
import type { CheckedStep } from '../steps/registry.js';
import type { StoredGrid, StoredImage, StoredPixels } from '../core/stored.js';

export type BackendName = 'webgpu' | 'cpu';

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
export interface Batch<S> {
  /** On WebGPU, for the work that only a GPU does. */
  readonly job?: Job;
  upload(data: ArrayBufferView): S;
  /** The mask of the rows that pass. A polygon's test has `candidates`, the mask of its bounding box. */
  test(test: RowTest, candidates?: S): S;
  combine(how: Joint, masks: S[], rows: number): S;
  /** With a mask, only the primitives of its rows give samples. */
  aggregate(scene: Scene, mask?: S): S;
  regrid(plan: RegridPlan): S;
  calculate(order: CellOrder<S>): S;
  /** The range of some grids' finite values, for `normalize`. Cell i counts in slot `i % slots`. */
  extremes(operands: Operand<S>[], slots: number): S;
  shade(grid: StoredGrid<S>, step: CheckedStep<'shade'>, paint: Paint): { store: S; findings?: S };
  spread(source: StoredPixels<S>, plan: SpreadPlan): { store: S; findings: S };
  composite(top: StoredImage<S>, bottom: S | Rgba, how: Operator): S;
  present(image: StoredImage<S>, target: Target): void;
  /** The function that this returns gives the bytes, once the batch has run. */
  read(store: S, offset: number, bytes: number): () => Promise<ArrayBuffer>;
  run(options: TaskOptions): Promise<void>;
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
