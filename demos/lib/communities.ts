import { seededUniform } from './random.js';

export interface Communities {
  nodes: { community: Uint8Array };
  edges: { source: Uint32Array; target: Uint32Array };
}

/**
 * Each node joins `links` earlier ones, a `mixing` share of them in any community and the rest in its own. Early nodes
 * are picked more often, so there are hubs.
 */
export function makeCommunities(
  length: number,
  { count = 10, links = 3, mixing = 0.04, seed = 1 } = {},
): Communities {
  const random = seededUniform(seed);
  const members = Array.from({ length: count }, (): number[] => []);
  const community = new Uint8Array(length);
  const [source, target]: number[][] = [[], []];
  const pick = (choices: number): number => Math.floor(choices * random() ** 1.5);
  for (let node = 0; node < length; node++) {
    const own = members[(community[node] = node < count ? node : pick(count))];
    for (let k = 0; k < links && own.length > 0; k++) {
      source.push(node);
      target.push(random() < mixing ? pick(node) : own[pick(own.length)]);
    }
    own.push(node);
  }
  return {
    nodes: { community },
    edges: { source: Uint32Array.from(source), target: Uint32Array.from(target) },
  };
}

/** The share of nodes that lie nearer to their own community's centre than to any other's. */
export function separation(community: ArrayLike<number>, x: ArrayLike<number>, y: ArrayLike<number>): number {
  const centres: { x: number; y: number; size: number }[] = [];
  for (let node = 0; node < x.length; node++) {
    const centre = (centres[community[node]] ??= { x: 0, y: 0, size: 0 });
    centre.size++;
    centre.x += (x[node] - centre.x) / centre.size;
    centre.y += (y[node] - centre.y) / centre.size;
  }
  let right = 0;
  for (let node = 0; node < x.length; node++) {
    const distances = centres.map((centre) => Math.hypot(x[node] - centre.x, y[node] - centre.y));
    right += Number(distances.indexOf(Math.min(...distances)) === community[node]);
  }
  return right / x.length;
}
