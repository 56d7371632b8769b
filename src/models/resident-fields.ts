import { remember } from '../core/util.js';
import type { Engine, GpuTask } from '../engine/engine.js';
import {
  readExtremes,
  recordArrows,
  recordContours,
  recordExtremes,
  type Planes,
} from './draw-fields.gpu.js';
import type { Job } from '../gpu/job.js';
import { DeviceFields, type ArrowStyle, type ContourStyle, type FieldTarget } from '../core/device-fields.js';
import type { Range } from '../core/options/types.js';
import { frameOf } from '../core/stored.js';
import type { Grid, Grids } from '../core/values.js';

/** Hover reads this many nodes at a time, and keeps them until they change. */
const BAND = 2 ** 14;

const hostGrids = new WeakMap<Float32Array, Grids>();

/** `values` holds the grids one after another. */
function gridsOf<Name extends string>(
  frame: Omit<Planes, 'names' | 'buffer'>,
  names: readonly Name[],
  values: Float32Array,
): Grids<Name> {
  const nodes = frame.width * frame.height;
  const gridAt = (i: number): Grid => ({
    kind: 'grid',
    ...frameOf(frame),
    depth: 1,
    data: new Float64Array(values.subarray(i * nodes, (i + 1) * nodes)),
  });
  return {
    kind: 'grids',
    grids: Object.fromEntries(names.map((name, i) => [name, gridAt(i)])),
  } as Grids<Name>;
}

/** Grids on an engine's GPU, drawn there or read back when a program asks. On the CPU backend they are plain arrays. */
export abstract class ResidentFields<Name extends string> extends DeviceFields {
  /** @internal */
  abstract override readonly names: readonly Name[];
  readonly #engine: Engine;
  readonly #owner: string;
  #bands = { key: '', values: new Map<number, Promise<Float32Array[]>>() };

  /** @internal */
  constructor(engine: Engine, owner: string) {
    super();
    this.#engine = engine;
    this.#owner = owner;
  }

  /** Each node is the centre of a cell, so the ranges reach half a spacing beyond the first and the last. */
  async read(): Promise<Grids<Name>> {
    const { hostValues } = this;
    if (hostValues) return gridsOf(this, this.names, hostValues);
    return this.onGpu((job, read) => {
      const planes = this.recordPlanes(job);
      const bytes = read(planes.buffer, 0, 4 * planes.width * planes.height * this.names.length);
      return async () => gridsOf(planes, this.names, new Float32Array(await bytes()));
    });
  }

  /** @internal */
  get hostGrids(): Grids | undefined {
    const { hostValues } = this;
    if (!hostValues) return undefined;
    return remember(hostGrids, hostValues, () => gridsOf(this, this.names, hostValues));
  }

  /** @internal */
  drawContours(style: ContourStyle, target: FieldTarget): Promise<void> {
    return this.onGpu((job) => {
      recordContours(job, this.recordPlanes(job), style, target);
      return () => {};
    });
  }

  /** @internal */
  drawArrows(style: ArrowStyle, target: FieldTarget): Promise<void> {
    return this.onGpu((job) => {
      recordArrows(job, this.recordPlanes(job), style, target);
      return () => {};
    });
  }

  /** @internal */
  async valuesAt(node: number): Promise<Record<string, number>> {
    if (this.#bands.key !== this.key) this.#bands = { key: this.key, values: new Map() };
    const start = node - (node % BAND);
    const band = await remember(this.#bands.values, start, () =>
      this.onGpu((job, read) => {
        const { buffer, width, height } = this.recordPlanes(job);
        const count = Math.max(Math.min(BAND, width * height - start), 0);
        const parts =
          count > 0
            ? this.names.map((_, i) => read(buffer, 4 * (i * width * height + start), 4 * count))
            : [];
        return () => Promise.all(parts.map(async (bytes) => new Float32Array(await bytes())));
      }),
    );
    return Object.fromEntries(this.names.map((name, i) => [name, band[i]?.[node - start] ?? NaN]));
  }

  /** @internal */
  rangeOf(names: string[]): Promise<Range> {
    return this.onGpu((job, read) => {
      const bytes = read(recordExtremes(job, this.recordPlanes(job), names), 0, 8);
      return async () => readExtremes(await bytes());
    });
  }

  /**
   * The grids one after another, if they are on the host. New values come in a new array.
   * @internal
   */
  protected abstract readonly hostValues: Float32Array | undefined;

  /** @internal */
  protected abstract recordPlanes(job: Job): Planes;

  /** @internal */
  protected onGpu<T>(task: GpuTask<T>): Promise<T> {
    return this.#engine.onGpu(this.#owner, task);
  }
}
