// The passes of ForceAtlas2.
import attract from '../../../shaders/graph/layout/attract.wgsl';
import branches from '../../../shaders/graph/layout/branches.wgsl';
import keys from '../../../shaders/graph/layout/keys.wgsl';
import leaves from '../../../shaders/graph/layout/leaves.wgsl';
import move from '../../../shaders/graph/layout/move.wgsl';
import pace from '../../../shaders/graph/layout/pace.wgsl';
import repel from '../../../shaders/graph/layout/repel.wgsl';
import sortCount from '../../../shaders/graph/layout/sort-count.wgsl';
import sortScan from '../../../shaders/graph/layout/sort-scan.wgsl';
import sortScatter from '../../../shaders/graph/layout/sort-scatter.wgsl';
import totals from '../../../shaders/graph/layout/totals.wgsl';
import type { Bindings, Job } from '../../gpu/job.js';
import { dispatchInBatches } from '../../gpu/dispatch-batches.js';
import type { Shader } from '../../gpu/shader.js';
import type { forceSchema } from './shared-options.js';
import type { Checked } from '../../core/options/schema.js';
import { checkFit, heavy, type Read } from './device.js';
import type { Springs } from './springs.js';

export type ForceSettings = Checked<typeof forceSchema>;

/** All that one iteration hands to the next, as in layout/state.wgsl. */
export interface ForceState {
  bodies: Float32Array;
  pace: Float32Array;
  /** On the CPU each node has a speed of its own, in place of the graph's pace. */
  convergence?: Float32Array;
}

/** Up to here, it is quicker for every node to repel every other than to build a tree. */
const MAX_WITHOUT_TREE = 400;
const DIGITS = 256;
const MAX_PARTS = 1024;

export class ForcePasses {
  readonly #job: Job;
  readonly #settings: ForceSettings;
  readonly #nodes: number;
  readonly #springsEach: number;
  readonly #top: number;
  readonly #parts: number;
  readonly #sort: { pairs: number; runs: number; runLength: number };
  readonly #buffers: Record<string, GPUBuffer>;

  constructor(job: Job, { masses, starts, springs }: Springs, state: ForceState, settings: ForceSettings) {
    const nodes = masses.length;
    checkFit(job, 'forceLayout', nodes, 33, 'nodes');
    checkFit(job, 'forceLayout', springs.length / 4, 16, 'edges');
    const runLength = Math.max(DIGITS, Math.ceil(nodes / 4096));
    this.#job = job;
    this.#settings = settings;
    this.#nodes = nodes;
    this.#springsEach = starts[nodes] / nodes;
    this.#top = nodes > MAX_WITHOUT_TREE ? Math.ceil(Math.log2(nodes) / 2) - 1 : 0;
    this.#parts = Math.min(Math.ceil(Math.sqrt(nodes)), MAX_PARTS);
    this.#sort = { pairs: nodes, runs: Math.ceil(nodes / runLength), runLength };
    this.#buffers = {
      masses: job.upload(masses),
      starts: job.upload(starts),
      springs: job.upload(springs),
      bodies: job.upload(state.bodies),
      pace: job.upload(state.pace),
      pairs:
        this.#top > 0 ? job.buffer(8 * nodes) : job.upload(new Uint32Array(2 * nodes).map((_, i) => i >> 1)),
      sorted: job.buffer(8 * nodes),
      counts: job.buffer(this.#countBytes),
      groups: job.buffer(16 * (2 * nodes + this.#top + 1)),
      forces: job.buffer(16 * nodes),
      totals: job.buffer(8 * this.#parts),
    };
  }

  iterate(): void {
    const [nodes, parts, top] = [this.#nodes, this.#parts, this.#top];
    const { theta, scaling, gravity, strongGravity, linLog } = this.#settings;
    const tree = { nodes, top };
    if (top > 0) this.#sortAlongCurve();
    this.#run(leaves, { tree }, nodes);
    for (let level = 1; level <= top; level++)
      this.#run(branches, { tree, level }, Math.ceil(nodes / 4 ** level));
    const visits = top > 0 ? Math.min((50 * top) / theta ** 2, 2 * nodes) : nodes;
    this.#run(repel, { tree, opening: 2 / theta }, Math.ceil(nodes / 4), visits);
    const laws = { scaling, gravity, strongGravity };
    const pulling = heavy(attract, { LIN_LOG: linLog });
    dispatchInBatches(this.#job, pulling, { ...this.#buffers, laws }, nodes, 2 + this.#springsEach);
    // The size of its dispatch batch is its stride, so it must not be split.
    this.#job.dispatch(
      heavy(totals),
      { ...this.#buffers, nodes, dispatchBatch: { first: 0, count: parts } },
      parts,
      nodes,
    );
    this.#job.dispatch(
      heavy(pace),
      { ...this.#buffers, control: { parts, tolerance: toleranceFor(nodes) } },
      1,
    );
    this.#run(move, {}, nodes);
  }

  read(read: Read): () => Promise<ForceState> {
    const readers = [read(this.#buffers.bodies, 0, 16 * this.#nodes), read(this.#buffers.pace, 0, 8)];
    return async () => {
      const [bodies, pace] = await Promise.all(readers.map(async (each) => new Float32Array(await each())));
      return { bodies, pace };
    };
  }

  get #countBytes(): number {
    return 4 * DIGITS * (this.#sort.runs + 1);
  }

  #run(shader: Shader, bindings: Bindings, items: number, cost = 2): void {
    dispatchInBatches(this.#job, heavy(shader), { ...this.#buffers, ...bindings }, items, cost);
  }

  #sortAlongCurve(): void {
    const { runs, runLength } = this.#sort;
    let { pairs, sorted } = this.#buffers;
    this.#run(keys, {}, this.#nodes);
    for (let shift = 0; shift < 32; shift += 8) {
      const bindings = { sort: { ...this.#sort, shift }, pairs, sorted };
      this.#job.clear(this.#buffers.counts, this.#countBytes);
      this.#run(sortCount, bindings, runs, runLength);
      this.#run(sortScan, bindings, DIGITS, runs);
      this.#run(sortScatter, bindings, runs, 2 * runLength);
      [pairs, sorted] = [sorted, pairs];
    }
  }
}

/** Large graphs may swing more, or they would take too long to unfold. */
const toleranceFor = (nodes: number): number => Math.max(1, Math.sqrt(nodes) / 20);
