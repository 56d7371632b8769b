// The model's state on one device, and the passes that work on it.
import residual from '../../../shaders/models/residual.wgsl';
import stepLarge from '../../../shaders/models/step-large.wgsl';
import stepSmall from '../../../shaders/models/step-small.wgsl';
import unpack from '../../../shaders/models/unpack.wgsl';
import { PixelfoldError } from '../../core/errors.js';
import type { Gpu } from '../../gpu/gpu.js';
import { WORK_BUDGET } from '../../gpu/cost-model.js';
import type { Bindings, Job } from '../../gpu/job.js';
import { LANES } from '../../gpu/shader.js';
import { float32Word } from '../../gpu/uniforms.js';
import { heatingOf } from './heating.js';
import { OWNER, warningOf, type Settings } from './options.js';

/** The state buffer holds this many copies of u, v and p, which a step's stages read and write in turn. */
const SLOTS = 3;
/** A thread updates a strip of rows, four nodes wide. If that needs longer strips, the grid takes several workgroups. */
const MAX_SMALL_STRIP = 12;
/** Some drivers end a thread's loops after 65,535 iterations in all. This limit is a multiple of every scheme's period. */
const MAX_SMALL_STAGES = 3000;
const LARGE_STRIP = 16;
/** The cost of one stage for one node, where drawing one point costs 1. */
const COST = 0.25;

type Stage = { source: number; base: number; result: number; dt: number };

/** One cycle of stages, which starts with the state in `slot` and ends with it there again. */
function stagesOf({ scheme, dt }: Settings, slot: number): Stage[] {
  const next = (slot + 1) % SLOTS;
  const third = (slot + 2) % SLOTS;
  if (scheme === 'forward')
    return [slot, next, third].map((source) => ({ source, base: source, result: (source + 1) % SLOTS, dt }));
  // For a linear system, every three-stage scheme of third order is this one.
  return [
    { source: slot, base: slot, result: next, dt: dt / 3 },
    { source: next, base: slot, result: third, dt: dt / 2 },
    { source: third, base: slot, result: slot, dt },
  ];
}

export class Solver {
  readonly gpu: Gpu;
  /** The slot that holds the present state. */
  slot = 0;
  readonly #size: { columns: number; rows: number; quads: number; stripRows: number };
  readonly #isSmall: boolean;
  readonly #state: GPUBuffer;
  readonly #heating: GPUBuffer;

  /** At rest, and without heating. The job must keep `buffers`. */
  constructor(job: Job, { width, height }: Settings) {
    const columns = width - 2;
    const rows = height - 2;
    const quads = Math.ceil(columns / 4);
    const bytes = 16 * quads * rows;
    if (3 * SLOTS * bytes > job.gpu.pool.maxBytes) {
      const most = Math.floor(job.gpu.pool.maxBytes / (12 * SLOTS)).toLocaleString('en');
      throw new PixelfoldError(
        'too-large',
        `${OWNER}: ${width} × ${height} nodes are more than the ${most} that this GPU can hold. Use a greater dx or dy.`,
      );
    }
    const shortest = Math.ceil(rows / Math.floor(LANES / quads));
    this.gpu = job.gpu;
    this.#isSmall = shortest <= MAX_SMALL_STRIP;
    this.#size = { columns, rows, quads, stripRows: this.#isSmall ? shortest : LARGE_STRIP };
    this.#state = job.zeroed(3 * SLOTS * bytes);
    this.#heating = job.zeroed(bytes);
  }

  get buffers(): GPUBuffer[] {
    return [this.#state, this.#heating];
  }

  /** As many as a few submits hold, so that drawing and cancelling need not wait long. */
  stepsAtOnce({ scheme }: Settings): number {
    const stages = this.#isSmall
      ? 4 * MAX_SMALL_STAGES
      : Math.min((4 * WORK_BUDGET) / this.#stageCost, MAX_SMALL_STAGES);
    return Math.ceil(stages / (scheme === 'forward' ? 1 : 3));
  }

  recordHeating(job: Job, settings: Settings): void {
    const { columns, rows, quads } = this.#size;
    const at = heatingOf(settings);
    const values = new Float32Array(4 * quads * rows);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++)
        values[4 * quads * row + column] = at(column + 1, row + 1);
    }
    job.copy(job.upload(values), 0, this.#heating, 0, values.byteLength);
  }

  /** Returns the slot that will hold the result. */
  recordSteps(job: Job, settings: Settings, steps: number): number {
    const isForward = settings.scheme === 'forward';
    const stages = stagesOf(settings, this.slot);
    const common = this.#bindings(settings);
    const count = isForward ? steps : 3 * steps;
    const constants = {
      FORWARD: isForward,
      MAY_DIVERGE: warningOf(settings) !== undefined,
      ITEMS_PER_LANE: 1,
    };
    if (this.#isSmall) {
      const words = stages.flatMap(({ source, base, result, dt }) => [source, base, result, float32Word(dt)]);
      for (let done = 0; done < count; done += MAX_SMALL_STAGES) {
        const run = { period: stages.length, count: Math.min(count - done, MAX_SMALL_STAGES), stages: words };
        job.dispatch({ shaders: [stepSmall], constants }, { ...common, run }, 1, run.count * this.#stageCost);
      }
    } else {
      const cycle = stages.map((stage) => ({ ...common, stage }));
      job.repeat({ shaders: [stepLarge], constants }, cycle, count, this.#strips, this.#stageCost);
    }
    return isForward ? (this.slot + steps) % SLOTS : this.slot;
  }

  /** Two float32 values: the greatest rate of change, and the greatest value. */
  recordResidual(job: Job, settings: Settings): GPUBuffer {
    const greatest = job.zeroed(8);
    const bindings = { ...this.#bindings(settings), slot: this.slot, greatest };
    job.dispatch(
      { shaders: [residual], constants: { ITEMS_PER_LANE: 1 } },
      bindings,
      this.#strips,
      this.#stageCost,
    );
    return greatest;
  }

  /** u, v and p as plain grids. */
  recordPlanes(job: Job, settings: Settings, slot = this.slot): GPUBuffer {
    const nodes = settings.width * settings.height;
    const planes = job.buffer(12 * nodes);
    job.dispatch({ shaders: [unpack] }, { ...this.#bindings(settings), slot, planes }, nodes);
    return planes;
  }

  get #strips(): number {
    return this.#size.quads * Math.ceil(this.#size.rows / this.#size.stripRows);
  }

  get #stageCost(): number {
    return COST * this.#size.columns * this.#size.rows;
  }

  #bindings({ damping, scheme, dx, dy, ly }: Settings): Bindings {
    const model = {
      ...this.#size,
      damping: [damping.u, damping.v, damping.p],
      edge: scheme === 'forward' ? 1 : -1,
      perSpacing: [0.5 / dx, 0.5 / dy],
      latitude: [dy - ly, dy],
    };
    return { model, state: this.#state, heating: this.#heating };
  }
}
