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

export const VERTEX_BYTES = 16;
/** Vertices crowd together as they climb, so after this many steps they are spread out again. */
const STEPS_AT_ONCE = 10;
/** A slope changes little within a part of the blur's width, so a step may be that long. */
const STEPS_A_SIGMA = 3;
const SMOOTHING_PASSES = 10;

/** Paths as the kernels have them: four floats a vertex, as in bundle/vertex.wgsl, and no gaps. */
export interface Strands {
  vertices: Float32Array;
  starts: Uint32Array;
}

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

  /** Moves the vertices `distance` cells up their own density, blurred by `sigma` cells. */
  climb(accuracy: number, sigma: number, distance: number): void {
    const job = this.#job;
    const side = 4 * Math.ceil((accuracy + 1) / 4);
    const slopes = this.#slopes(side, sigma);
    const steps = Math.ceil(distance / Math.max(1, sigma / STEPS_A_SIGMA));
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

/** The widest whole box within a variance, and the weight of the next two cells that makes up the rest. */
function boxOfVariance(variance: number): { radius: number; rim: number } {
  const radius = Math.floor((Math.sqrt(12 * variance + 1) - 1) / 2);
  const lacking = (2 * radius + 1) * (variance - (radius * (radius + 1)) / 3);
  return { radius, rim: lacking / (2 * ((radius + 1) ** 2 - variance)) };
}
