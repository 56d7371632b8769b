import { idOf } from '../core/util.js';
import type { Engine } from '../engine/engine.js';
import { PixelfoldError } from '../core/errors.js';
import type { Planes } from './draw-fields.gpu.js';
import type { Gpu } from '../gpu/gpu.js';
import type { Job } from '../gpu/job.js';
import type { Range } from '../core/options/types.js';
import { ResidentFields } from './resident-fields.js';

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
  #held?: { gpu: Gpu; planes: Planes };

  /** @internal */
  constructor(
    engine: Engine,
    owner: string,
    gpu: Gpu,
    planes: Planes,
    { steps, time }: { steps: number; time: number },
  ) {
    super(engine, owner);
    this.#owner = owner;
    this.#held = { gpu, planes };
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
    this.#held?.gpu.pool.release(this.#held.planes.buffer);
    this.#held = undefined;
  }

  /** @internal */
  protected recordPlanes(job: Job): Planes {
    if (this.#held?.gpu === job.gpu) return this.#held.planes;
    throw new PixelfoldError(
      'destroyed',
      `${this.#owner}: the snapshot of step ${this.steps} is no longer kept.`,
    );
  }
}
