// Edge bundling, and ForceAtlas2 beside graphology's.
import { tableFromArrays, type Table } from 'apache-arrow';
import { MultiGraph } from 'graphology';
import forceAtlas2 from 'graphology-layout-forceatlas2';
import { makeCommunities, separation, type Communities } from '../demos/lib/communities.js';
import { bundlingQuality, contiguousRoutes, ROUTE_COLUMNS } from '../demos/lib/routes.js';
import { bundle, connect, createEngine, createForceLayout } from '../src/index.js';
import { typical } from './timing.js';

export interface BundlingSpeed {
  firstMs: number;
  ms: number;
  /** Beside those of straight edges. */
  pixels: number;
  length: number;
  /** For a peer: the ends of each edge. */
  ends: number[][];
}

export interface LayoutSpeed {
  nodes: number;
  edges: number;
  /** For one iteration, by what took it. */
  ms: Record<string, number>;
  separation?: number;
}

const ROUNDS = 5;
const SETTLING = 100;
/** Larger graphs are timed early, and without the peer. */
const MAX_SETTLED = 1e5;
const THETA = 1.2;

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function measureBundling(): Promise<BundlingSpeed> {
  const engine = await createEngine({ backend: 'webgpu' });
  const times: number[] = [];
  let graph!: { nodes: Table; edges: Table };
  let paths!: Table;
  for (let round = 0; round <= ROUNDS; round++) {
    // New tables, so that no cache answers.
    graph = await contiguousRoutes(engine, '/data');
    times.push(await timed(async () => (paths = await engine.run(graph, [bundle(ROUTE_COLUMNS)]))));
  }
  const straight = await engine.run(graph, [connect(ROUTE_COLUMNS)]);
  const ends = ['x', 'y'].map((axis) => [...straight.getChild(axis)!].filter(Number.isFinite));
  const quality = await bundlingQuality(engine, straight, paths);
  engine.destroy();
  return { firstMs: times[0], ms: typical(times.slice(1)), ...quality, ends };
}

/** The same measures for a peer's paths, in which null is a gap. */
export async function judgeBundling([x, y]: (number | null)[][]): Promise<{
  pixels: number;
  length: number;
}> {
  const engine = await createEngine();
  const straight = await engine.run(await contiguousRoutes(engine, '/data'), [connect(ROUTE_COLUMNS)]);
  const column = (values: (number | null)[]): Float64Array =>
    Float64Array.from(values, (value) => value ?? NaN);
  return bundlingQuality(engine, straight, tableFromArrays({ x: column(x), y: column(y) }));
}

/** A function that times one of graphology's iterations, without the copying that each call does first. */
function graphologyFrom({ edges }: Communities, x: Float32Array, y: Float32Array): () => Promise<number> {
  const graph = new MultiGraph();
  const side = 30 * Math.sqrt(x.length);
  x.forEach((_, node) => graph.addNode(node, { x: side * (x[node] - 0.5), y: side * (y[node] - 0.5) }));
  edges.source.forEach((source, edge) => graph.addEdge(source, edges.target[edge]));
  const settings = { barnesHutOptimize: true, barnesHutTheta: THETA, scalingRatio: 2 };
  const run = (iterations: number): Promise<number> =>
    timed(() => forceAtlas2(graph, { iterations, settings }));
  return async () => ((await run(6)) - (await run(1))) / 5;
}

export async function measureLayout(nodes: number): Promise<LayoutSpeed> {
  const engine = await createEngine({ backend: 'webgpu' });
  const graph = makeCommunities(nodes);
  const layout = await createForceLayout(engine, graph, { theta: THETA });
  await layout.step(nodes > MAX_SETTLED ? 5 : SETTLING);
  const table = await layout.read();
  const [x, y] = ['x', 'y'].map((axis) => table.getChild(axis)!.toArray() as Float32Array);
  const peer = nodes <= MAX_SETTLED ? graphologyFrom(graph, x, y) : undefined;
  const count = Math.max(4, 4e5 / nodes);
  const [ours, theirs]: number[][] = [[], []];
  // In turns, so that a slow spell of the machine falls on both alike.
  for (let round = 0; round < ROUNDS; round++) {
    ours.push((await timed(() => layout.step(count))) / count);
    if (peer) theirs.push(await peer());
  }
  engine.destroy();
  return {
    nodes,
    edges: graph.edges.source.length,
    ms: { Pixelfold: typical(ours), ...(peer && { graphology: typical(theirs) }) },
    separation: peer && separation(graph.nodes.community, x, y),
  };
}
