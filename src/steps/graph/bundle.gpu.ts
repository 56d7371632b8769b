// The passes of edge bundling.
import advect from '../../../shaders/graph/bundle/advect.wgsl';
import blur from '../../../shaders/graph/bundle/blur.wgsl';
import resample from '../../../shaders/graph/bundle/resample.wgsl';
import slope from '../../../shaders/graph/bundle/slope.wgsl';
import smooth from '../../../shaders/graph/bundle/smooth.wgsl';
import splat from '../../../shaders/graph/bundle/splat.wgsl';
import type { Job } from '../../gpu/job.js';
import { dispatchInBatches } from '../../gpu/dispatch-batches.js';
import { checkFit, heavy } from './device.js';
import {
  boxOfVariance,
  climbSteps,
  gridSide,
  SMOOTHING_PASSES,
  STEPS_AT_ONCE,
  type Climb,
  type Strands,
} from './strands.js';

export const VERTEX_BYTES = 16;

/** Strands on the device, for as long as one job lasts. */
export class StrandPasses {
  readonly count: number;
  source: GPUBuffer;
  #spare: GPUBuffer;
  readonly #job: Job;
  readonly #edges: number;
  readonly #starts: GPUBuffer;

  /** Resamples the strands to the lengths that `starts` gives. */
  constructor(job: Job, old: Strands, starts: Uint32Array) {
    this.#job = job;
    this.#edges = starts.length - 1;
    this.count = starts[this.#edges];
    checkFit(job, 'bundle', this.count, VERTEX_BYTES, 'vertices', ' Use longer segments.');
    this.#starts = job.upload(starts);
    this.source = job.upload(old.vertices);
    this.#spare = job.buffer(VERTEX_BYTES * this.count);
    this.#resample(job.upload(old.starts));
    this.#spare = job.buffer(VERTEX_BYTES * this.count);
  }

  climb({ accuracy, sigma, distance }: Climb): void {
    const job = this.#job;
    const side = gridSide(accuracy);
    const slopes = this.#slopes(side, sigma);
    const steps = climbSteps({ accuracy, sigma, distance });
    for (let done = 0; done < steps; done += STEPS_AT_ONCE) {
      if (done > 0) this.#resample(this.#starts);
      const climb = {
        steps: Math.min(STEPS_AT_ONCE, steps - done),
        stride: distance / steps,
        limit: accuracy,
      };
      dispatchInBatches(
        job,
        heavy(advect),
        { side, climb, slopes, source: this.source },
        this.count,
        climb.steps,
      );
    }
  }

  smooth(tension: number): void {
    for (let pass = 0; tension > 0 && pass < SMOOTHING_PASSES; pass++)
      dispatchInBatches(this.#job, heavy(smooth), { tension, ...this.#swap() }, this.count, 2);
  }

  #swap(): { source: GPUBuffer; result: GPUBuffer } {
    const [source, result] = [this.source, this.#spare];
    [this.source, this.#spare] = [result, source];
    return { source, result };
  }

  #resample(oldStarts: GPUBuffer): void {
    const bindings = { oldStarts, starts: this.#starts, ...this.#swap() };
    dispatchInBatches(this.#job, heavy(resample), bindings, this.#edges, (3 * this.count) / this.#edges);
  }

  #slopes(side: number, sigma: number): GPUBuffer {
    const [job, cells] = [this.#job, side * side];
    let [density, other] = [job.zeroed(4 * cells), job.buffer(4 * cells)];
    dispatchInBatches(job, heavy(splat), { side, source: this.source, density }, this.count, 1);
    const box = { side, ...boxOfVariance((sigma * sigma) / 3) };
    for (let pass = 0; pass < 6; pass++) {
      const kernel = heavy(blur, { CELLS: pass === 0 ? 'vec4u' : 'vec4f', TRANSPOSES: pass % 3 === 2 });
      dispatchInBatches(job, kernel, { blur: box, source: density, result: other }, side / 4, 3 * side);
      [density, other] = [other, density];
    }
    dispatchInBatches(job, heavy(slope), { side, density, slopes: other }, cells, 2);
    return other;
  }
}
