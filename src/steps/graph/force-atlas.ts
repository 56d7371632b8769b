// ForceAtlas2 without a GPU, by graphology's implementation.
// The package's main entry starts afresh at each call, and so cannot be stepped. This is what its own worker runs.
import iterate from 'graphology-layout-forceatlas2/iterate.js';
import type { ForceSettings, ForceState } from './force.gpu.js';
import type { Springs } from './springs.js';

export interface ForceTask {
  springs: Springs;
  state: ForceState;
  settings: Omit<ForceSettings, 'seed' | 'weightInfluence'>;
  iterations: number;
}

/** The library's numbers for a node. The first four are a body's: its place, and the force that last moved it. */
const NODE_SIZE = 10;
const MASS = 6;
const CONVERGENCE = 7;
/** Up to here, it is quicker for every node to repel every other than to build a tree. */
const MAX_WITHOUT_TREE = 400;

/** Yields after each iteration. */
export function* forceAtlas({
  springs,
  state,
  settings,
  iterations,
}: ForceTask): Generator<void, ForceState> {
  const count = springs.masses.length;
  const nodes = new Float32Array(NODE_SIZE * count);
  for (let node = 0; node < count; node++) {
    for (let i = 0; i < 4; i++) nodes[NODE_SIZE * node + i] = state.bodies[4 * node + i];
    nodes[NODE_SIZE * node + MASS] = springs.masses[node];
    nodes[NODE_SIZE * node + CONVERGENCE] = state.convergence?.[node] ?? 1;
  }
  const edges = edgeMatrix(springs);
  const options = {
    scalingRatio: settings.scaling,
    gravity: settings.gravity,
    strongGravityMode: settings.strongGravity,
    linLogMode: settings.linLog,
    barnesHutOptimize: count > MAX_WITHOUT_TREE,
    barnesHutTheta: settings.theta,
    // The stiffnesses have the weights' influence in them already.
    edgeWeightInfluence: 1,
    slowDown: 1,
  };
  for (let i = 0; i < iterations; i++) {
    iterate(options, nodes, edges);
    yield;
  }
  return {
    bodies: state.bodies.map((_, i) => nodes[NODE_SIZE * (i >> 2) + (i & 3)]),
    pace: state.pace,
    convergence: springs.masses.map((_, node) => nodes[NODE_SIZE * node + CONVERGENCE]),
  };
}

/** For each edge but loops: where its two nodes start among the nodes' numbers, and its stiffness. */
function edgeMatrix({ masses, starts, springs }: Springs): Float64Array {
  const stiffnesses = new Float32Array(springs.buffer);
  const edges = new Float64Array((3 * springs.length) / 4);
  let length = 0;
  for (let node = 0; node < masses.length; node++) {
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      if (springs[2 * i] <= node) continue;
      edges[length++] = NODE_SIZE * node;
      edges[length++] = NODE_SIZE * springs[2 * i];
      edges[length++] = stiffnesses[2 * i + 1];
    }
  }
  return edges.subarray(0, length);
}
