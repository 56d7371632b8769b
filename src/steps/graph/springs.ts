// A graph's edges by node, as the layout's kernels read them.
import { derive } from '../../core/derived.js';
import type { Network } from './network.js';
import { startsOf } from './paths.js';

export interface Springs {
  /** One more than each node's degree. */
  masses: Float32Array;
  starts: Uint32Array;
  /** For each end of each edge, the node at its other end and the bits of its stiffness. */
  springs: Uint32Array;
}

/** Only the ratios of weights matter, so stiffnesses are scaled to a mean of 1. */
function stiffnessesOf({ links, weight }: Network, influence: number): Float32Array {
  if (!weight) return new Float32Array(links.edgeCount).fill(1);
  const { values, extent } = weight.values;
  const powers = new Float64Array(values).map((value) => (value / (extent.max || 1)) ** influence);
  const mean = powers.reduce((sum, power) => sum + power, 0) / powers.length;
  return new Float32Array(powers.map((power) => power / (mean || 1)));
}

export function springsOf(network: Network, influence: number): Springs {
  const { links, weight } = network;
  return derive([links, ...(weight ? [weight.values] : [])], `springs ${influence}`, () => {
    const { degrees, source, target } = links;
    const starts = startsOf(links.nodeCount, (node) => degrees[node]);
    const stiffnesses = new Uint32Array(stiffnessesOf(network, influence).buffer);
    const [springs, next] = [new Uint32Array(4 * links.edgeCount), starts.slice()];
    const add = (node: number, other: number, edge: number): void => {
      springs[2 * next[node]] = other;
      springs[2 * next[node]++ + 1] = stiffnesses[edge];
    };
    for (let edge = 0; edge < links.edgeCount; edge++) {
      add(source.values[edge], target.values[edge], edge);
      add(target.values[edge], source.values[edge], edge);
    }
    return { masses: new Float32Array(degrees).map((degree) => degree + 1), starts, springs };
  });
}
