import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyReductions, anyViews, holds, seeds, valueColumns } from '../support/arbitraries.js';
import { expectResult } from '../support/compare.js';
import { lattice, useGlyphHarness } from '../support/glyph-harness.js';
import { boxCentre, insideOnePixel, shapeRows } from '../support/glyph-models.js';
import { seeded } from '../support/random.js';

const tab = useGlyphHarness();
const COUNT = { type: 'count' };

function toMesh(corners, columns = {}) {
  const all = corners.flat();
  const index = (corner) => corners.map((_, i) => 3 * i + corner);
  return {
    vertices: { x: all.map(({ x }) => x), y: all.map(({ y }) => y) },
    triangles: { v0: index(0), v1: index(1), v2: index(2), ...columns },
  };
}

/** Shapes of very different sizes, in and around the view. */
function scatter(seed, axes, corners, { rows = 40, inside = false } = {}) {
  const random = seeded(seed);
  const shapes = Array.from({ length: rows }, () => {
    const size = 10 ** (-2.5 * random()) * (inside ? 1 : 2);
    const [x, y] = [0, 1].map(() => (inside ? random() * (1 - size) : random() * 1.2 - 0.1 - size / 2));
    return Array.from({ length: corners }, () => ({
      x: axes.x(x + size * random()),
      y: axes.y(y + size * random()),
    }));
  });
  return { shapes, table: valueColumns(rows, random) };
}

const closed = (ring) => [...ring, ring[0]].map(({ x, y }) => [x, y]);
const polygon = (...rings) => ({ type: 'Polygon', coordinates: rings });
const square = (x, y, size) => [
  [x, y],
  [x + size, y],
  [x + size, y + size],
  [x, y + size],
  [x, y],
];

/** Nodes `step` pixels apart that reach beyond the view, jittered by whole or half pixels or by any amount. */
function nodes(seed, { width, height }, step, snap) {
  const random = seeded(seed);
  const [columns, rows] = [width, height].map((size) => Math.ceil(size / step) + 3);
  const place = (i) => {
    const value = (i - 1 + (random() - 0.5) * 0.3) * step;
    return snap ? Math.round(2 * value) / 2 : value;
  };
  const x = Array.from({ length: columns * rows }, (_, i) => place(i % columns));
  return { columns, rows, x, y: x.map((_, i) => place(Math.floor(i / columns))), random };
}

function tiling(...args) {
  const { columns, rows, x, y, random } = nodes(...args);
  const corners = [];
  for (let a = 0; a < columns * (rows - 1); a++) {
    if (a % columns === columns - 1) continue;
    const [b, c, d] = [a + 1, a + columns + 1, a + columns];
    const pair =
      random() < 0.5
        ? [
            [a, b, c],
            [a, c, d],
          ]
        : [
            [a, b, d],
            [b, c, d],
          ];
    corners.push(...pair.map((triangle) => (random() < 0.5 ? triangle : triangle.reverse())));
  }
  return {
    vertices: { x, y },
    triangles: Object.fromEntries([0, 1, 2].map((i) => [`v${i}`, corners.map((triangle) => triangle[i])])),
  };
}

const tilings = [seeds, fc.integer({ min: 5, max: 260 }), fc.constantFrom(2.5, 4, 11, 150), fc.boolean()];

describe('trimesh', () => {
  test('agrees with the model for every reduction and axis', () =>
    holds(8, seeds, anyViews({ max: 50 }), anyReductions, async (seed, { view, ...axes }, agg) => {
      const { shapes, table } = scatter(seed, axes, 3);
      const pixels = shapeRows(
        shapes.map((corners) => [corners]),
        view,
        insideOnePixel,
      );
      await tab.expectRows(toMesh(shapes, table), { op: 'trimesh', agg }, view, table, pixels);
    }));

  test('a tiling mesh covers each pixel exactly once', () =>
    holds(40, ...tilings, async (seed, size, step, snap) => {
      const view = lattice(size, 90);
      const { data } = await tab.run(tiling(seed, view, step, snap), [{ op: 'trimesh' }], view);
      expect(new Set(data)).toEqual(new Set([1]));
    }));

  test('linear interpolation reproduces a plane, whatever its offset', () =>
    holds(6, ...tilings, fc.constantFrom(0, 1e9), async (seed, size, step, snap, offset) => {
      const view = lattice(size, 40);
      const { vertices, triangles } = tiling(seed, view, step, snap);
      const plane = (x, y) => offset + 0.3 * x - 0.7 * y;
      const z = vertices.x.map((x, i) => plane(x, vertices.y[i]));
      const data = Array.from({ length: size * 40 }, (_, i) =>
        plane((i % size) + 0.5, Math.floor(i / size) + 0.5),
      );
      for (const type of ['mean', 'first']) {
        const got = await tab.run(
          { vertices: { ...vertices, z }, triangles },
          [{ op: 'trimesh', agg: { type, column: 'z' } }],
          view,
        );
        expectResult(got, { kind: 'grid', data }, { absolute: 1e-4 });
      }
    }));

  test.each([1e9, 1e12])('corners %d pixels outside the view', async (far) => {
    // The shared edge runs through the centres on the diagonal, which go to the triangle on its left.
    const mesh = {
      vertices: { x: [-far, far, far, -far], y: [-far, far, -far, far] },
      triangles: { v0: [0, 0], v1: [1, 1], v2: [2, 3], z: [1, 2] },
    };
    expect(
      await tab.sketch(mesh, { op: 'trimesh', agg: { type: 'sum', column: 'z' } }, lattice(5, 3)),
    ).toEqual(['22211', '22111', '21111']);
  });

  test('a wireframe draws each edge once', async () => {
    const mesh = {
      vertices: { x: [0.5, 4.5, 4.5, 0.5], y: [0.5, 0.5, 4.5, 4.5] },
      triangles: { v0: [0, 0], v1: [1, 2], v2: [2, 3] },
    };
    expect(await tab.sketch(mesh, { op: 'trimesh', wireframe: true }, lattice(5, 5))).toEqual([
      '21113',
      '1..11',
      '1.1.1',
      '11..1',
      '31112',
    ]);
  });
});

describe('polygons', () => {
  const toFeatures = (shapes, table) => ({
    type: 'FeatureCollection',
    features: shapes.map((rings, row) => ({
      type: 'Feature',
      properties: Object.fromEntries(Object.entries(table).map(([name, values]) => [name, values[row]])),
      geometry: polygon(...rings.map(closed)),
    })),
  });

  test('agree with the even-odd model, even when their rings cross', () =>
    holds(
      6,
      seeds,
      anyViews({ max: 50 }),
      anyReductions,
      fc.constantFrom(4, 9),
      async (seed, { view, ...axes }, agg, corners) => {
        const { shapes, table } = scatter(seed, axes, corners, { inside: true });
        const rings = shapes.map((ring) => [ring]);
        await tab.expectRows(
          toFeatures(rings, table),
          { op: 'polygons', agg },
          view,
          table,
          shapeRows(rings, view, boxCentre),
        );
      },
    ));

  test('holes stay empty, also when the view is inside one', async () => {
    const ring = polygon(square(0, 0, 5), square(1, 1, 3));
    expect(await tab.sketch(ring, { op: 'polygons' }, lattice(5, 5))).toEqual([
      '11111',
      '1...1',
      '1...1',
      '1...1',
      '11111',
    ]);
    expect(
      await tab.sketch(ring, { op: 'polygons' }, { width: 3, height: 1, xRange: [2, 3], yRange: [2, 3] }),
    ).toEqual(['...']);
  });
});

describe('rectangles', () => {
  const step = { op: 'rectangles', x0: 'x0', y0: 'y0', x1: 'x1', y1: 'y1' };

  test('cover the centres that they contain', () =>
    holds(15, seeds, anyViews({ max: 200 }), async (seed, { view, ...axes }) => {
      const random = seeded(seed);
      const ends = (at, size) => {
        const from = random() * 1.4 - 0.4;
        const pair = [at(from), at(from + 1.01 / size + random() ** 4)];
        return random() < 0.5 ? pair : pair.reverse();
      };
      const rows = Array.from({ length: 12 }, () => [
        ...ends(axes.x, view.width),
        ...ends(axes.y, view.height),
      ]).map(([x0, x1, y0, y1]) => ({ x0, x1, y0, y1 }));
      const shapes = rows.map(({ x0, x1, y0, y1 }) => [
        [
          { x: x0, y: y0 },
          { x: x1, y: y0 },
          { x: x1, y: y1 },
          { x: x0, y: y1 },
        ],
      ]);
      await tab.expectRows(rows, { ...step, agg: COUNT }, view, {}, shapeRows(shapes, view));
    }));

  test('a thin one keeps its length', async () => {
    const rows = [
      { x0: 0.1, x1: 0.2, y0: 0, y1: 3 },
      { x0: 2.6, x1: 2.7, y0: 1.6, y1: 1.7 },
      { x0: 4, x1: 4, y0: 3, y1: 3 },
    ];
    expect(await tab.sketch(rows, step, lattice(4, 3))).toEqual(['1..1', '1.1.', '1...']);
  });
});

describe('quadmesh', () => {
  const grid = { kind: 'grid', width: 3, height: 2, data: [1, 2, 3, 4, null, 6] };
  const step = { op: 'quadmesh' };

  test('regular, rectilinear and curvilinear forms of one grid agree', async () => {
    const [x, y] = [
      [0, 2, 4, 6],
      [0, 2, 4],
    ];
    const corners = { x: y.flatMap(() => x), y: y.flatMap((each) => x.map(() => each)) };
    const forms = [
      { xRange: [0, 6], yRange: [0, 4] },
      { x, y },
      { x: [1, 3, 5], y: [1, 3] },
      corners,
      { x: [1, 3, 5, 1, 3, 5], y: [1, 1, 1, 3, 3, 3] },
      { x, y: corners.y },
    ];
    for (const form of forms)
      expect(await tab.sketch({ ...grid, ...form }, step, { width: 6, height: 2 })).toEqual([
        '44..66',
        '112233',
      ]);
  });

  test('uneven and descending edges, and edges between centres on a log axis', async () => {
    expect(await tab.sketch({ ...grid, x: [6, 5, 1, 0], y: [0, 1, 2] }, step, lattice(6, 2))).toEqual([
      '6....4',
      '322221',
    ]);
    expect(
      await tab.sketch({ ...grid, x: [1, 10, 100] }, step, { width: 6, height: 2, xScale: 'log' }),
    ).toEqual(['44..66', '112233']);
  });

  test('a curved grid covers each pixel exactly once', () =>
    holds(25, ...tilings, async (seed, size, spacing, snap) => {
      const view = lattice(size, 60);
      const { columns, rows, x, y } = nodes(seed, view, spacing, snap);
      const input = {
        kind: 'grid',
        width: columns - 1,
        height: rows - 1,
        data: new Float32Array((columns - 1) * (rows - 1)),
        x,
        y,
      };
      expect(new Set((await tab.run(input, [{ ...step, agg: COUNT }], view)).data)).toEqual(new Set([1]));
    }));

  test.each([false, true])('cells finer than the pixels all count (curved: %s)', async (curved) => {
    const edges = (along) => Array.from({ length: 31 * 31 }, (_, i) => (along(i) % 31) / 10 + 0.01);
    const coordinates = curved
      ? { x: edges((i) => i), y: edges((i) => Math.floor(i / 31)) }
      : { xRange: [0.01, 3.01], yRange: [0.01, 3.01] };
    const fine = { kind: 'grid', width: 30, height: 30, data: new Float32Array(900), ...coordinates };
    expect([...(await tab.run(fine, [{ ...step, agg: COUNT }], lattice(3, 3))).data]).toEqual(
      Array(9).fill(100),
    );
  });
});

test('splitting shapes into chunks changes nothing', () =>
  holds(1, seeds, anyViews({ max: 60 }), async (seed, { view, ...axes }) => {
    const { shapes, table } = scatter(seed, axes, 3, { rows: 200 });
    const mesh = toMesh(shapes, table);
    mesh.vertices.z = mesh.vertices.x.map((_, i) => Math.sin(i));
    await tab.expectSameInChunks(mesh, [{ op: 'trimesh' }], view);
    const rows = shapes.map((ring, i) => ({
      geometry: polygon(closed(ring)),
      v: table.v[i],
      x0: ring[0].x,
      y0: ring[0].y,
      x1: ring[1].x,
      y1: ring[1].y,
    }));
    const agg = { type: 'where', selector: { type: 'max', column: 'v' } };
    await tab.expectSameInChunks(rows, [{ op: 'polygons', agg }], view);
    await tab.expectSameInChunks(
      rows,
      [{ op: 'rectangles', x0: 'x0', y0: 'y0', x1: 'x1', y1: 'y1', agg }],
      view,
    );
  }));

test('both backends cover the same pixels with corners a hair from centres and borders, or very far away', () => {
  const origins = fc.constantFrom(0.1, -17.3, 1.7e12, -3e15);
  const ops = fc.constantFrom('trimesh', 'trimesh', 'rectangles');
  return holds(40, seeds, origins, fc.constantFrom(1, 0.37, 4096), ops, async (seed, origin, pixel, op) => {
    const random = seeded(seed);
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const shapes = Array.from({ length: 600 }, () => {
      const size = pick(1, 1, 3, 9, 60);
      const [x, y] = [0, 1].map(() => Math.floor(random() * 36) - 2);
      const near = (centre) => {
        const hair = pick(0, 0, 1, -1) * 2 ** -pick(11, 12, 13, 20, 21, 22);
        const far = random() < 0.02 ? pick(1, -1) * 10 ** (random() * 14) : 0;
        return origin + pixel * (centre + Math.round((random() - 0.5) * 2 * size) / 2 + hair + far);
      };
      return [0, 1, 2].map(() => ({ x: near(x), y: near(y) }));
    });
    const at = (corner, axis) => shapes.map((shape) => shape[corner][axis]);
    const range = [origin, origin + 32 * pixel];
    const [gpu, cpu] = await tab.call(
      (...given) => Promise.all([pf.engine, pf.engine.twin].map((engine) => engine.run(...given))),
      op === 'trimesh' ? toMesh(shapes) : { x0: at(0, 'x'), x1: at(1, 'x'), y0: at(0, 'y'), y1: at(1, 'y') },
      [op === 'trimesh' ? { op } : { op, x0: 'x0', x1: 'x1', y0: 'y0', y1: 'y1' }],
      { width: 32, height: 32, xRange: range, yRange: range },
    );
    expect(cpu).toEqual(gpu);
  });
});
