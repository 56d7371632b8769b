import { idOf } from '../core/util.js';
import type { Engine } from '../engine/engine.js';
import { PixelfoldError } from '../core/errors.js';
import type { Planes } from './draw-fields.gpu.js';
import type { Gpu } from '../gpu/gpu.js';
import type { Job } from '../gpu/job.js';
import type { Range } from '../core/options/types.js';
import { ResidentFields } from './resident-fields.js';

/** Where a snapshot's values are. */
export type Held = { gpu: Gpu; buffer: GPUBuffer } | Float32Array;

/** A model's fields as they were after some step. It is data for the same layers as the model. */
export class Snapshot<Name extends string = string> extends ResidentFields<Name> {
  readonly steps: number;
  readonly time: number;
  readonly width: number;
  readonly height: number;
  readonly xRange: Range;
  readonly yRange: Range;
  /** @internal */
  readonly names: readonly Name[];
  /** @internal */
  readonly key = `snapshot ${idOf(this)}`;
  readonly #owner: string;
  #held?: Held;

  /** @internal */
  constructor(
    engine: Engine,
    owner: string,
    held: Held,
    planes: Omit<Planes, 'buffer'>,
    { steps, time }: { steps: number; time: number },
  ) {
    super(engine, owner);
    this.#owner = owner;
    this.#held = held;
    this.steps = steps;
    this.time = time;
    this.names = planes.names as Name[];
    this.width = planes.width;
    this.height = planes.height;
    this.xRange = planes.xRange;
    this.yRange = planes.yRange;
  }

  /** @internal */
  free(): void {
    if (this.#held && 'gpu' in this.#held) this.#held.gpu.pool.release(this.#held.buffer);
    this.#held = undefined;
  }

  /** @internal */
  protected get hostValues(): Float32Array | undefined {
    if (!this.#held) throw this.#dropped();
    return this.#held instanceof Float32Array ? this.#held : undefined;
  }

  /** @internal */
  protected recordPlanes(job: Job): Planes {
    const held = this.#held;
    if (held && 'gpu' in held && held.gpu === job.gpu) {
      const { names, width, height, xRange, yRange } = this;
      return { names, width, height, xRange, yRange, buffer: held.buffer };
    }
    throw this.#dropped();
  }

  #dropped(): PixelfoldError {
    return new PixelfoldError(
      'destroyed',
      `${this.#owner}: the snapshot of step ${this.steps} is no longer kept.`,
    );
  }
}
