// The quicker ways to draw dense points, lines and meshes, in their one shape for SwiftShader and two for all other adapters.
// Each engine's CPU twin, which gets there another way, must give the same result.
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { anyViews, holds, nameOf, seeds, VALUE_KINDS } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';

const tab = useHarness();

beforeAll(() =>
  tab.call(async () => {
    // Hardware shapes run on the real device, which only gives another name.
    const disguised = async (requiredFeatures) => {
      const device = await (await navigator.gpu.requestAdapter()).requestDevice({ requiredFeatures });
      return Object.defineProperty(device, 'adapterInfo', { value: { vendor: 'hardware' } });
    };
    const devices = { software: pf.engine.device, workgroup: await disguised([]) };
    if ((await navigator.gpu.requestAdapter()).features.has('subgroups'))
      devices.subgroup = await disguised(['subgroups']);
    pf.shapes = {};
    for (const [shape, device] of Object.entries(devices))
      pf.shapes[shape] = await pf.crampedEngine({ device, chunkRows: 8192, maxBytes: 2 ** 17 });
    /** What an action gives, and the first shader and the workgroups of each of its dispatches. */
    pf.withDispatches = async (action) => {
      const { prototype } = GPUComputePassEncoder;
      const { setPipeline, dispatchWorkgroups } = prototype;
      const dispatches = [];
      let label;
      prototype.setPipeline = function (pipeline) {
        label = pipeline.label;
        setPipeline.call(this, pipeline);
      };
      prototype.dispatchWorkgroups = function (...groups) {
        dispatches.push([label.split(' ')[0], groups[0]]);
        dispatchWorkgroups.apply(this, groups);
      };
      const result = await action().finally(() =>
        Object.assign(prototype, { setPipeline, dispatchWorkgroups }),
      );
      return { result, dispatches, kernels: dispatches.map(([kernel]) => kernel) };
    };
    pf.oneByOne = await pf.cpuEngine({ workers: 0 });
  }),
);

const KINDS = {
  ...VALUE_KINDS,
  float32Ties: (random) => [-0, 0, -1, 2.5, -Infinity][Math.floor(random() ** 3 * 4.02)],
  float32Wide: (random) => Math.fround((random() - 0.5) * 2 ** Math.floor(random() * 80 - 40)),
  float32Tiny: (random) => Math.fround((random() - 0.5) * 1e-39),
  infinities: (random) => (random() < 0.001 ? (random() < 0.5 ? Infinity : -Infinity) : random() - 0.5),
};

/** Leaves in one pixel, across an edge, around a corner and over many pixels. Some points lie right on edges. */
function cloud(seed, { view, ...axes }, kind, rows = 20_011) {
  const random = seeded(seed);
  const clusters = [1.4, 0.3, 0.02, 0].map((size) => ({ size, x: random(), y: random() }));
  const picks = Array.from({ length: rows }, () => clusters[Math.floor(random() * clusters.length)]);
  const coordinate = (axis, bins) =>
    Float64Array.from(picks, (cluster) => {
      const place = cluster[axis] + cluster.size * (random() - 0.5);
      return axes[axis](random() < 0.02 ? Math.round(place * bins) / bins : place);
    });
  const column = (make) => Float64Array.from(picks, () => (random() < 0.1 ? NaN : make(random)));
  return {
    x: coordinate('x', view.width),
    y: coordinate('y', view.height),
    v: column(KINDS[kind]),
    k: column(() => Math.floor(random() ** 2 * 14)),
    f: column(random),
  };
}

async function expectSameInAllShapes(table, steps, view, shapes) {
  const { expected, ...results } = await tab.call(
    async (table, steps, view, shapes) => {
      const results = { expected: await pf.oneByOne.run(table, steps, view) };
      for (const shape of shapes.filter((each) => pf.shapes[each])) {
        await pf.shapes[shape].index(table, { x: 'x', y: 'y' });
        results[shape] = await pf.shapes[shape].run(table, steps, view);
        results[`${shape}'s twin`] = await pf.shapes[shape].twin.run(table, steps, view);
      }
      return results;
    },
    ...[table, steps, view, shapes],
  );
  for (const [name, result] of Object.entries(results)) {
    if (name.endsWith('twin')) expect(result, name).toEqual(expected);
    else expect(result, name).toEqual(results[shapes[0]]);
  }
}

const of = (type, more) => ({ type, column: 'v', ...more });
const where = (selector) => ({ type: 'where', selector });
const by = (reduction) => ({ type: 'by', column: 'k', modulo: 14, reduction });
const KEEP = { op: 'filter', ranges: { f: [0.2, 0.9] } };
const ALL = ['software', 'workgroup', 'subgroup'];

/** The reduction, the kind of its values, whether there is a filter, and the shapes to compare. */
const CASES = [
  [{ type: 'count' }, 'float32', false, ALL],
  [{ type: 'any' }, 'float32', true, ['software']],
  [by({ type: 'count' }), 'float32', false, ALL],
  [by(of('count')), 'float64', true, ['software']],
  [of('mean'), 'float32', false, ALL],
  [of('sum'), 'float32Ties', true, ['software']],
  [of('sum'), 'float32Wide', false, ['software']],
  [of('sum'), 'float32Tiny', false, ['software']],
  [by(of('mean')), 'infinities', false, ['software']],
  [of('sum'), 'integers', false, ['software']],
  [of('sum'), 'magnitudes', false, ['software']],
  [of('variance'), 'float32', false, ['software']],
  [of('std'), 'offset', true, ['software', 'workgroup']],
  [where(of('max')), 'float32Ties', false, ['software', 'subgroup']],
  [where(of('min')), 'offset', true, ['software']],
  [of('minN', { n: 3 }), 'float32Ties', false, ['software']],
  [by(where(of('maxN', { n: 3 }))), 'ties', false, ['software']],
  [where({ type: 'first' }), 'float32', true, ['software']],
  [of('lastN', { n: 3 }), 'float64', false, ['software']],
];

describe('runs give what single points give', () => {
  test.each(CASES.map((each) => [nameOf(each[0]), each[1], ...each]))(
    'for %s of %s',
    async (_, __, agg, kind, filtered, shapes) => {
      // One view type for each case, since another would compile all its kernels again.
      const [{ x, y, view: first }] = fc.sample(anyViews({ linearOnly: true }), { seed: nameOf(agg).length });
      const sides = fc.noBias(fc.integer({ min: 1, max: 22 }));
      await holds(3, seeds, sides, sides, (seed, width, height) => {
        const view = { ...first, width, height };
        const steps = [...(filtered ? [KEEP] : []), { op: 'points', x: 'x', y: 'y', agg }];
        return expectSameInAllShapes(cloud(seed, { view, x, y }, kind), steps, view, shapes);
      });
    },
  );
});

test('hardware gets 16 points to a thread, and a selector reads only the marked points again', async () => {
  const passes = await tab.call(async () => {
    const random = pf.seeded(1);
    const [x, y, v] = [0, 1, 2].map(() => Float32Array.from({ length: 8192 }, random));
    const table = { x, y, v };
    const step = pf.points({ x: 'x', y: 'y', agg: pf.where(pf.max('v')) });
    const seen = {};
    for (const shape of ['software', 'workgroup']) {
      await pf.shapes[shape].index(table, { x: 'x', y: 'y' });
      const run = () => pf.shapes[shape].run(table, [step], { width: 4, height: 4 });
      seen[shape] = (await pf.withDispatches(run)).dispatches;
    }
    return seen;
  });
  const dispatches = (first, second) => [
    ['sorted-points', first],
    ['points-marked', second],
    ['select-finish', 1],
  ];
  expect(passes.workgroup).toEqual(dispatches(8192 / 16 / 64, 2));
  if (process.env.PIXELFOLD_BROWSER !== 'firefox') expect(passes.software).toEqual(dispatches(1, 1));
});

const runIn = (...args) =>
  tab.call((shape, ...given) => pf.withDispatches(() => pf.shapes[shape].run(...given)), ...args);

test('a line is counted by columns, with gaps, spikes, level parts and values on edges', () =>
  holds(6, seeds, anyViews({ max: 9, linearOnly: true }), async (seed, { view: small, ...axes }) => {
    const random = seeded(seed);
    const view = { ...small, height: small.height * 40 };
    let level = 0.5;
    const x = Float64Array.from({ length: 40_003 }, (_, i) => axes.x((1.2 * i) / 40_000 - 0.1));
    const y = x.map(() => {
      const luck = random();
      if (luck < 0.0001) return NaN;
      if (luck < 0.0004) return axes.y(3 * random() - 1);
      if (luck < 0.7) level += (random() - 0.5) * 0.03 - 0.003 * (level - 0.5);
      return axes.y(luck < 0.02 ? Math.round(level * view.height) / view.height : level);
    });
    const steps = [{ op: 'lines', x: 'x', y: 'y', agg: { type: 'count' } }];
    for (const shape of ['software', 'workgroup'])
      expect((await runIn(shape, { x, y }, steps, view)).kernels).toContain('column-counts');
  }));

describe('a mesh of tiny triangles, projected once', () => {
  /** Two sheets over each other, whose nodes lie on centres, on borders or anywhere. A few are missing or far away. */
  function sheets(seed, { view, ...axes }, side = 48) {
    const random = seeded(seed);
    const nodes = (side + 1) ** 2;
    const coordinate = (axis, bins, placeOf) =>
      Float64Array.from({ length: 2 * nodes }, (_, i) => {
        const place = (placeOf(i % nodes) + 0.6 * random()) / side;
        const along = i < nodes ? 1.6 * place - 0.3 : 0.3 * place + 0.2;
        if (i === 700) return NaN;
        if (i === 1) return axes[axis](-40);
        return axes[axis](random() < 0.2 ? Math.round(along * 2 * bins) / (2 * bins) : along);
      });
    const corner = (offsets) =>
      Int32Array.from({ length: 4 * side * side }, (_, i) => {
        const cell = (i >> 1) % (side * side);
        return (i < 2 * side * side ? 0 : nodes) + cell + Math.floor(cell / side) + offsets[i & 1];
      });
    return {
      vertices: {
        x: coordinate('x', view.width, (node) => node % (side + 1)),
        y: coordinate('y', view.height, (node) => Math.floor(node / (side + 1))),
        z: Float64Array.from({ length: 2 * nodes }, () => (random() < 0.01 ? NaN : 100 * random() - 30)),
      },
      triangles: { v0: corner([0, 0]), v1: corner([1, side + 2]), v2: corner([side + 2, side + 1]) },
    };
  }

  test.each([{ type: 'count' }, { type: 'mean', column: 'z' }, where({ type: 'last' })])('for %j', (agg) =>
    holds(3, seeds, anyViews({ max: 50 }), fc.boolean(), async (seed, axes, indexed) => {
      const { kernels } = await tab.call(
        async (mesh, agg, view, indexed) => {
          if (indexed) await pf.shapes.software.index(mesh, { x: 'x', y: 'y' });
          return pf.withDispatches(() => pf.shapes.software.run(mesh, [{ op: 'trimesh', agg }], view));
        },
        ...[sheets(seed, axes), agg, axes.view, indexed],
      );
      expect(kernels).toContain('triangles-tiny');
    }),
  );

  test('gives the same bits as the kernel for any small triangle', () =>
    holds(4, seeds, anyViews({ max: 50 }), async (seed, axes) => {
      const mesh = sheets(seed, axes);
      // Some triangles are then too large to be tiny.
      for (const node of [55, 70, 85]) mesh.vertices.x[node] = mesh.vertices.x[node + 9];
      // Vertices that outnumber the triangles are not worth projecting, though no triangle uses them.
      const padded = Object.entries(mesh.vertices).map(([name, values]) => [
        name,
        Float64Array.from({ length: 5 * values.length }, (_, i) => values[i % values.length]),
      ]);
      const draw = (vertices) =>
        tab.call(
          async (mesh, view) => {
            const steps = [{ op: 'trimesh', agg: pf.max('z') }];
            let grid;
            const run = async () => (grid = await pf.shapes.software.run(mesh, steps, view));
            return { kernels: (await pf.withDispatches(run)).kernels, data: grid.data };
          },
          ...[{ ...mesh, vertices }, axes.view],
        );
      const tiny = await draw(mesh.vertices);
      const small = await draw(Object.fromEntries(padded));
      expect(tiny.kernels).toContain('triangles-tiny');
      expect(small.kernels).not.toContain('triangles-tiny');
      expect(tiny.data).toEqual(small.data);
    }));
});
