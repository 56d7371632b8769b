import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { makeCommunities, separation } from '../../demos/lib/communities.ts';
import { holds, seeds } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';

const tab = useHarness();

/** A table's columns as arrays. Each call has its own copy of the graph, so no cache answers. */
const columnsFrom = (graph, steps, engine = 'engine') =>
  tab.call(
    async (graph, steps, name) => {
      const engine = name === 'cpu' ? pf.engine.twin : (pf.alone ??= await pf.createEngine());
      const table = await engine.run(graph, steps);
      return Object.fromEntries(table.schema.fields.map(({ name }) => [name, [...table.getChild(name)]]));
    },
    graph,
    steps,
    engine,
  );
const failureOf = (graph, steps) => tab.fail(graph, steps, { width: 4, height: 4 });

/** Each edge's vertices, without the gap that must follow them. */
function split({ x, y, edge }) {
  const paths = [];
  edge.forEach((each, i) => (paths[each] ??= []).push([x[i], y[i]]));
  for (const path of paths) expect(path.pop()).toEqual([NaN, NaN]);
  return paths;
}
const apart = ([a, b], [c, d]) => Math.hypot(a - c, b - d);

/** With self-loops, repeated edges and isolated nodes. */
function randomGraph(seed, nodes, edges, at = (unit) => unit) {
  const random = seeded(seed);
  const column = (length, value) => Array.from({ length }, () => value(random()));
  const end = () => column(edges, (unit) => Math.floor(unit * nodes));
  return {
    nodes: { x: column(nodes, at), y: column(nodes, at) },
    edges: { source: end(), target: end(), weight: column(edges, (unit) => Math.floor(4 * unit)) },
  };
}

const NODES = [
  { id: 'a', x: 0, y: 0, kind: 'hub', since: new Date(0) },
  { id: 'b', x: 4, y: 0, kind: 'leaf', since: null },
  { id: 'c', x: 0, y: 3, kind: 'leaf', since: new Date(5) },
];
const EDGES = [
  { source: 'a', target: 'b', weight: 2 },
  { source: 'c', target: 'a', weight: 5 },
];
const CONNECT = [{ op: 'connect' }];

describe('connect', () => {
  test('gives each edge with its own columns and those of its ends, on both backends', async () => {
    const thrice = (...values) => values.flatMap((value) => [value, value, value]);
    const edges = EDGES.map((edge, i) => ({ ...edge, x: `own ${i}` }));
    for (const engine of ['engine', 'cpu']) {
      expect(await columnsFrom({ nodes: NODES, edges }, CONNECT, engine)).toMatchObject({
        x: [0, 4, NaN, 0, 0, NaN],
        y: [0, 0, NaN, 3, 0, NaN],
        edge: thrice(0, 1),
        weight: thrice(2, 5),
        source: thrice('a', 'c'),
        'edge.x': thrice('own 0', 'own 1'),
        'source.kind': thrice('hub', 'leaf'),
        'target.since': thrice(null, 0),
      });
    }
  });

  test('the sum of weight by the source’s category is one lines step', async () => {
    const agg = { type: 'by', column: 'source.kind', reduction: { type: 'sum', column: 'weight' } };
    const view = { width: 4, height: 3, xRange: [0, 4], yRange: [0, 3] };
    const grid = await tab.run(
      { nodes: NODES, edges: EDGES },
      [...CONNECT, { op: 'lines', x: 'x', y: 'y', agg }],
      view,
    );
    const at = (column, row) => [...grid.data.subarray(2 * (4 * row + column)).subarray(0, 2)];
    expect([grid.categories, at(0, 0), at(2, 0), at(0, 2)]).toEqual([
      ['hub', 'leaf'],
      [2, 5],
      [2, NaN],
      [NaN, 5],
    ]);
  });

  test('ids, row numbers and other column names give the same paths', () =>
    holds(10, seeds, fc.integer({ min: 1, max: 30 }), fc.nat(40), async (seed, count, edgeCount) => {
      const { nodes, edges } = randomGraph(seed, count, edgeCount);
      const expected = edges.source.map((source, i) =>
        [source, edges.target[i]].map((n) => [nodes.x[n], nodes.y[n]]),
      );
      expect(split(await columnsFrom({ nodes, edges }, CONNECT))).toEqual(expected);
      for (const idOf of [(row) => `node ${row}`, (row) => 100 - 3 * row]) {
        const named = {
          nodes: { key: nodes.x.map((_, row) => idOf(row)), lon: nodes.x, lat: nodes.y },
          links: { from: edges.source.map(idOf), to: edges.target.map(idOf) },
        };
        const step = { op: 'connect', id: 'key', source: 'from', target: 'to', x: 'lon', y: 'lat' };
        expect(split(await columnsFrom(named, [step]))).toEqual(expected);
      }
    }));

  test('ids too long for a float64 stay apart, and Arrow batches may be read in any order', async () => {
    const x = await tab.call(async () => {
      const { tableFromArrays } = pf.arrow;
      const id = (...offsets) => BigInt64Array.from(offsets, (offset) => 2n ** 60n + BigInt(offset));
      const [first, second] = [0, 1].map((row) =>
        tableFromArrays({ id: id(row), x: Int32Array.of(7 + row), y: [0] }),
      );
      const edges = { source: id(1, 0), target: id(0, 1) };
      return [
        ...(await pf.engine.run({ nodes: first.concat(second), edges }, [pf.connect()])).getChild('source.x'),
      ];
    });
    expect(x).toEqual([8, 8, 8, 7, 7, 7]);
  });

  test.each([
    [
      { edges: [...EDGES, { source: 'a', target: 'z' }] },
      'in row 2 of the edges, "target" is "z", but no node has that "id".',
    ],
    [{ edges: [{ source: null, target: 'a' }] }, 'in row 0 of the edges, "source" is missing.'],
    [{ edges: [{ source: 0, target: 3 }] }, '"target" is 3, but the nodes have rows 0 to 2.'],
    [{ edges: [{ from: 0, to: 1 }] }, 'in the edges: no column "source"'],
    [{ nodes: [...NODES, NODES[1]] }, 'rows 1 and 3 of the nodes have the same "id", "b".'],
    [{ nodes: [{ name: 'a' }] }, "Name the nodes' column of ids"],
    [{ nodes: undefined }, 'the nodes have no positions'],
  ])('%j is refused', async (change, message) => {
    expect((await failureOf({ nodes: NODES, edges: EDGES, ...change }, CONNECT)).message).toContain(message);
  });

  test('a negative weight is refused only where weights count', async () => {
    const graph = { nodes: NODES, edges: [{ ...EDGES[0], weight: -1 }] };
    expect((await columnsFrom(graph, CONNECT)).weight).toEqual([-1, -1, -1]);
    expect((await failureOf(graph, [{ op: 'bundle' }])).message).toContain(
      'in row 0 of the edges, "weight" is -1',
    );
  });

  test('steps in the wrong place, or on the wrong input, say what to do', async () => {
    const graph = { nodes: NODES, edges: EDGES };
    const messageOf = async (...args) => (await failureOf(...args)).message;
    expect(await messageOf(EDGES, CONNECT)).toContain('pass { edges }');
    expect(await messageOf(graph, [...CONNECT, { op: 'bundle' }])).toContain(
      'only layouts can come before it',
    );
    expect(await messageOf(graph, [{ op: 'lines', x: 'x', y: 'y' }])).toContain(
      'connect() or bundle() before it',
    );
  });

  test('tables with columns called nodes and edges are still tables, and GeoJSON with links is GeoJSON', async () => {
    const step = { op: 'lines', x: 'nodes', y: 'edges' };
    const view = { width: 2, height: 1, xRange: [0, 2], yRange: [0, 1] };
    expect([...(await tab.run({ nodes: [0, 2], edges: [0, 1] }, [step], view)).data]).toEqual([1, 1]);
    expect([...(await tab.run({ nodes: [], edges: [] }, [step], view)).data]).toEqual([0, 0]);
    const geometry = {
      type: 'LineString',
      coordinates: [
        [0, 0],
        [2, 1],
      ],
    };
    for (const [input, options] of [
      [{ edges: [geometry] }, { geometry: 'edges' }],
      [{ type: 'Feature', geometry, properties: {}, links: [{ rel: 'self' }] }, {}],
    ])
      expect([...(await tab.run(input, [{ op: 'lines', ...options }], view)).data]).toEqual([1, 1]);
  });
});

describe('layouts', () => {
  test('nodes are inferred, and placed round a circle or at random', async () => {
    const edges = { from: ['d', 'b'], to: ['a', 'c'] };
    const named = { source: 'from', target: 'to' };
    expect(await columnsFrom({ edges }, [{ op: 'circularLayout', ...named }], 'cpu')).toEqual({
      id: ['a', 'b', 'c', 'd'],
      x: [1, 0.5, 0, 0.5].map((value) => expect.closeTo(value)),
      y: [0.5, 1, 0.5, 0].map((value) => expect.closeTo(value)),
    });
    const random = (seed, ...rest) =>
      columnsFrom({ edges }, [{ op: 'randomLayout', seed, ...named }, ...rest]);
    const [first, again, other] = [await random(1), await random(1), await random(2)];
    expect([again, other.x[0] === first.x[0]]).toEqual([first, false]);
    expect((await random(1, ...CONNECT)).x.slice(0, 2)).toEqual([first.x[3], first.x[0]]);
  });

  test.each([
    ['no nodes', { nodes: [], edges: [] }, 0],
    ['no edges given alone', { edges: [] }, 0],
    ['one node', { nodes: [{}], edges: [] }, 1],
    ['isolated nodes', { nodes: [{}, {}, {}], edges: [] }, 3],
    ['only a loop', { edges: [{ source: 'a', target: 'a' }] }, 1],
    ['weights of zero', { edges: { source: [0, 0, 1], target: [1, 1, 1], weight: [0, 0, 0] } }, 2],
  ])('%s can be laid out and bundled', async (_, graph, count) => {
    const layout = { op: 'forceLayout', iterations: 20 };
    const { x, y } = await columnsFrom(graph, [layout]);
    expect([...x, ...y].filter((value) => value >= 0 && value <= 1)).toHaveLength(2 * count);
    const paths = split(await columnsFrom(graph, [layout, { op: 'bundle', accuracy: 50 }]));
    expect([paths.length, paths.flat(2).every(Number.isFinite)]).toEqual([graph.edges.length ?? 3, true]);
  });

  // Separation is the share of nodes that lie nearer to their own community's centre than to any other's.
  test.each([
    [300, {}],
    [300, { linLog: true, iterations: 300 }],
    [3000, {}],
  ])('ForceAtlas2 separates ten communities among %d nodes, with %j', async (count, options) => {
    const graph = makeCommunities(count);
    const measure = async (step) => {
      const { x, y } = await columnsFrom(graph, [step]);
      return separation(graph.nodes.community, x, y);
    };
    expect(await measure({ op: 'randomLayout' })).toBeLessThan(0.2);
    expect(await measure({ op: 'forceLayout', iterations: 80, ...options })).toBeGreaterThan(0.9);
  });

  test('it repeats exactly for a seed, however it is stepped', async () => {
    const graph = makeCommunities(1500);
    const run = (seed) => columnsFrom(graph, [{ op: 'forceLayout', iterations: 12, seed }]);
    const stepped = await tab.call(async (graph) => {
      const layout = await pf.createForceLayout(await pf.createEngine(), graph, { seed: 7 });
      await layout.step(2);
      const [, , , table] = await Promise.all([
        layout.reset(),
        layout.step(),
        layout.step(11),
        layout.read(),
      ]);
      return [layout.iterations, [...table.getChild('x')]];
    }, graph);
    const first = await run(7);
    expect([await run(7), stepped]).toEqual([first, [12, first.x]]);
    expect((await run(8)).x).not.toEqual(first.x);
  });

  /** The first iteration in float64, with every pair of nodes, from nodes that fill the unit square. */
  function firstIteration({ nodes, edges }, { linLog, strongGravity, gravity, scaling }) {
    const side = 10 * Math.sqrt(nodes.x.length);
    const at = nodes.x.map((x, i) => [side * (x - 0.5), side * (nodes.y[i] - 0.5)]);
    const mass = at.map((_, i) => 1 + [...edges.source, ...edges.target].filter((end) => end === i).length);
    const forces = at.map(() => [0, 0]);
    const push = (i, from, strength) =>
      [0, 1].forEach((k) => (forces[i][k] += strength * (at[i][k] - from[k])));
    const mean = edges.weight.reduce((a, b) => a + b) / edges.weight.length;
    at.forEach((place, i) => {
      at.forEach(
        (other, j) => i !== j && push(i, other, (scaling * mass[i] * mass[j]) / apart(place, other) ** 2),
      );
      push(i, [0, 0], (-gravity * mass[i]) / (strongGravity ? 1 : Math.hypot(...place)));
    });
    edges.source.forEach((source, e) => {
      const [target, length] = [edges.target[e], apart(at[source], at[edges.target[e]])];
      const pull = (edges.weight[e] / mean) * (linLog && length ? Math.log1p(length) / length : 1);
      push(source, at[target], -pull);
      push(target, at[source], -pull);
    });
    // From rest, traction is half of swinging.
    const speed = Math.min(1.5, Math.max(1, Math.sqrt(at.length) / 20) / 2);
    return at.map((place, i) =>
      place.map(
        (value, k) =>
          value + (speed * forces[i][k]) / (1 + Math.sqrt(speed * mass[i] * Math.hypot(...forces[i]))),
      ),
    );
  }

  test('an iteration moves nodes as the sum over all pairs does, with or without the tree', () => {
    const laws = fc.record({
      linLog: fc.boolean(),
      strongGravity: fc.boolean(),
      gravity: fc.constantFrom(0, 1, 5),
      scaling: fc.constantFrom(0.5, 2, 20),
    });
    return holds(10, seeds, fc.constantFrom(5, 64, 401, 1025, 1111), laws, async (seed, count, options) => {
      const graph = randomGraph(seed, count, 2 * count);
      for (const axis of Object.values(graph.nodes)) axis.splice(0, 2, 0, 1);
      const { x, y } = await columnsFrom(graph, [
        { op: 'forceLayout', iterations: 1, x: 'x', y: 'y', ...options },
      ]);
      const expected = firstIteration(graph, options);
      const [xs, ys] = [0, 1].map((k) => expected.map((place) => place[k]));
      const span = Math.max(...[xs, ys].map((all) => Math.max(...all) - Math.min(...all)));
      const fitted = (all, i) => 0.5 + (all[i] - (Math.max(...all) + Math.min(...all)) / 2) / span;
      const side = 10 * Math.sqrt(count);
      const total = (of) => x.reduce((sum, _, i) => sum + of(i), 0);
      const error = total((i) => span * apart([x[i], y[i]], [fitted(xs, i), fitted(ys, i)]));
      const moved = total((i) =>
        apart(expected[i], [side * (graph.nodes.x[i] - 0.5), side * (graph.nodes.y[i] - 0.5)]),
      );
      expect(error / moved).toBeLessThan(0.03);
    });
  });

  test('a heavier edge is shorter, and nodes that start in one place part', async () => {
    const graph = {
      nodes: { x: [1, 1, 1], y: [2, 2, 2] },
      edges: { source: [0, 1], target: [1, 2], weight: [9, 1] },
    };
    const ratio = async (options) => {
      const { x, y } = await columnsFrom(graph, [
        { op: 'forceLayout', x: 'x', y: 'y', gravity: 0, ...options },
      ]);
      return Math.hypot(x[0] - x[1], y[0] - y[1]) / Math.hypot(x[2] - x[1], y[2] - y[1]);
    };
    expect(await ratio({})).toBeLessThan(0.4);
    expect(await ratio({ weight: false })).toBeCloseTo(1, 1);
  });
});

describe('bundle', () => {
  test('the air routes fill a quarter of the pixels, at one and a half times the length', async () => {
    const { edges, pixels, length } = await tab.call(async () => {
      const engine = await pf.createEngine();
      const { contiguousRoutes, bundlingQuality, ROUTE_COLUMNS } = pf.routes;
      const graph = await contiguousRoutes(engine, '/data');
      const [straight, bundled] = await Promise.all(
        [pf.connect, pf.bundle].map((step) => engine.run(graph, [step(ROUTE_COLUMNS)])),
      );
      return { edges: graph.edges.numRows, ...(await bundlingQuality(engine, straight, bundled)) };
    });
    expect(edges).toBe(5074);
    expect(pixels).toBeLessThanOrEqual(0.25);
    expect(length).toBeLessThanOrEqual(1.5);
  });

  test('ends never move, no segment is too long, and it repeats, at any offset', () =>
    holds(
      6,
      seeds,
      fc.integer({ min: 1, max: 60 }),
      fc.constantFrom(0, -1e12),
      async (seed, count, offset) => {
        const graph = randomGraph(seed, 12, count, (unit) => offset + 1000 * unit);
        const steps = [
          {
            op: 'bundle',
            accuracy: 101,
            initialBandwidth: 0.2,
            minSegmentLength: 0.02,
            maxSegmentLength: 0.04,
          },
        ];
        const table = await columnsFrom(graph, steps);
        const paths = split(table);
        expect(paths.map((path) => [path[0], path.at(-1)])).toEqual(split(await columnsFrom(graph, CONNECT)));
        const lengths = paths.flatMap((path) => path.slice(1).map((vertex, i) => apart(vertex, path[i])));
        expect(Math.max(...lengths)).toBeLessThan(40.1);
        expect(await columnsFrom(graph, steps)).toEqual(table);
      },
    ));

  test('near edges meet, a light one goes to a heavy one, and far or unplaced ones change nothing', async () => {
    const nodes = { x: [0, 1, 0, 1, 0, 1, 0, 1, null], y: [0.47, 0.47, 0.51, 0.51, 0, 0, 1, 1, 0.5] };
    const middles = async (weight) => {
      const edges = { source: [0, 2, 4, 6, 8], target: [1, 3, 5, 7, 0], weight };
      const paths = split(await columnsFrom({ nodes, edges }, [{ op: 'bundle' }]));
      return paths.slice(0, 4).map((path) => path[path.length >> 1][1]);
    };
    const near = (...values) => values.map((value) => expect.closeTo(value, 2));
    expect(await middles([1, 1, 1, 1, 1])).toEqual(near(0.49, 0.49, 0, 1));
    expect(await middles([1, 100, 1, 1, 1])).toEqual(near(0.51, 0.51, 0, 1));
  });

  test('it reports progress, can be cancelled, outlives a lost device, and is not repeated for another view', async () => {
    const outcome = await tab.call(
      async (graph) => {
        const engine = await pf.createEngine();
        const steps = [pf.bundle({ accuracy: 100 }), pf.lines({ x: 'x', y: 'y' })];
        const [controller, phases] = [new AbortController(), new Set()];
        const run = (width, options) => engine.run(graph, steps, { width, height: 9 }, options);
        const onProgress = ({ loaded }) => loaded === 1 && controller.abort();
        const { code } = await pf.failure(run(9, { signal: controller.signal, onProgress }));
        const { data } = await run(9, {
          onProgress: ({ phase, loaded }) => phase === 'bundle' && loaded === 1 && engine.device.destroy(),
        });
        await run(10, { onProgress: ({ phase }) => phases.add(phase) });
        await engine.release(graph);
        return [code, data.some(Boolean), [...phases], engine.stats().buffers];
      },
      randomGraph(1, 10, 20),
    );
    expect(outcome).toEqual(['aborted', true, ['compute'], 0]);
  });
});
