// Every way of giving the same shapes must give the same grid.
import { describe, expect, test } from 'vitest';
import { lattice, useGlyphHarness } from '../support/glyph-harness.js';

const tab = useGlyphHarness();
const VIEW = lattice(5, 4);
const agg = { type: 'sum', column: 'v' };
const feature = (type, coordinates, v) => ({
  type: 'Feature',
  properties: { v },
  geometry: { type, coordinates },
});
const collection = (...features) => ({ type: 'FeatureCollection', features });

/** Runs a step on an Arrow table of nested lists, in two batches with the first row sliced away. */
function onArrow(columns, step) {
  return tab.call(
    async (columns, step, view) => {
      const { Field, FixedSizeList, Float64, List, Struct, Table, vectorFromArray } = pf.arrow;
      const field = (name, type) => new Field(name, type, true);
      const typeOf = (value, inner) => {
        if (typeof value === 'number') return new Float64();
        if (!Array.isArray(value)) return new Struct([field('x', new Float64()), field('y', new Float64())]);
        return inner && typeof value[0] === 'number'
          ? new FixedSizeList(2, field('xy', new Float64()))
          : new List(field('item', typeOf(value[0], true)));
      };
      const toVector = ([first, ...rest]) =>
        vectorFromArray([first, first], typeOf(first))
          .slice(1)
          .concat(vectorFromArray(rest, typeOf(first)));
      const table = new Table(
        Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, toVector(values)])),
      );
      return pf.engine.run(table, [step], view);
    },
    columns,
    step,
    VIEW,
  );
}

describe.each([{ op: 'lines' }, { op: 'lines', lineWidth: 1.5, selfIntersect: false }, { op: 'area' }])(
  'two lines for %j',
  (base) => {
    const x = [0.5, 2.5, 4.5];
    const [a, b] = [
      [0.5, 3.5, 1.5],
      [2.5, 0.5, 3.5],
    ];
    const step = (options) => ({ ...base, agg, ...options });
    const expected = () => tab.run({ x: [x, x], y: [a, b], v: [1, 2] }, [step({ x: 'x', y: 'y' })], VIEW);
    const wide = {
      v: [1, 2],
      ...Object.fromEntries(
        x.flatMap((each, i) => [
          [`x${i}`, [each, each]],
          [`y${i}`, [a[i], b[i]]],
        ]),
      ),
    };
    const long = {
      id: ['b', 'a', 'b', 'a', 'b', 'a'],
      x: x.flatMap((each) => [each, each]),
      y: a.flatMap((each, i) => [each, b[i]]),
      v: [1, 2, 1, 2, 1, 2],
    };

    test.each([
      ['columns along rows', wide, { x: ['x0', 'x1', 'x2'], y: ['y0', 'y1', 'y2'], axis: 1 }],
      ['a shared x', wide, { x: new Float32Array(x), y: ['y0', 'y1', 'y2'], axis: 1 }],
      ['lists beside a shared x', { y: [a, null, b], v: [1, 5, 2] }, { x, y: 'y' }],
      ['an id column', long, { x: 'x', y: 'y', group: 'id' }],
    ])('as %s', async (_, input, options) => {
      expect(await tab.run(input, [step(options)], VIEW)).toEqual(await expected());
    });

    test('as Arrow lists', async () => {
      expect(
        await onArrow({ x: [x, null, x], y: [a, null, b], v: [1, 5, 2] }, step({ x: 'x', y: 'y', axis: 1 })),
      ).toEqual(await expected());
    });

    test('as column pairs', async () => {
      const counted = (input, options) => tab.run(input, [{ ...base, ...options }], VIEW);
      expect(await counted({ x, a, b }, { x: 'x', y: ['a', 'b'] })).toEqual(
        await counted(long, { x: 'x', y: 'y', group: 'id' }),
      );
    });
  },
);

describe('geometries', () => {
  const box = (x, y, width, height) => [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
    [x, y],
  ];
  const asStructs = (value) =>
    typeof value[0] === 'number' ? { x: value[0], y: value[1] } : value.map(asStructs);
  const dots = [
    [0.5, 0.5],
    [2.5, 3.5],
  ];

  test.each([
    ['points', 'MultiPoint', [dots, [[4.5, 1.5]]], ['..1..', '.....', '....2', '1....']],
    [
      'lines',
      'LineString',
      [
        [
          [0.5, 0.5],
          [3.5, 3.5],
        ],
        [
          [4.5, 0.5],
          [4.5, 1.5],
        ],
      ],
      ['...1.', '..1..', '.1..2', '1...2'],
    ],
    [
      'lines',
      'MultiLineString',
      [
        [
          [
            [0.5, 0.5],
            [1.5, 0.5],
          ],
          [
            [3.5, 3.5],
            [4.5, 3.5],
          ],
        ],
        [
          [
            [0.5, 2.5],
            [1.5, 2.5],
          ],
        ],
      ],
      ['...11', '22...', '.....', '11...'],
    ],
    [
      'polygons',
      'Polygon',
      [[box(0, 0, 3, 3), box(1, 1, 1, 1)], [box(4.1, 3.1, 0.1, 0.1)]],
      ['....2', '111..', '1.1..', '111..'],
    ],
    [
      'polygons',
      'MultiPolygon',
      [[[box(0, 0, 1, 1)], [box(2, 2, 2, 2)]], [[box(3, 3, 2, 1)]]],
      ['..132', '..11.', '.....', '1....'],
    ],
  ])('%s from %s, as GeoJSON and as both forms of GeoArrow', async (op, type, geometries, picture) => {
    const geojson = collection(...geometries.map((coordinates, i) => feature(type, coordinates, i + 1)), {
      type: 'Feature',
      geometry: null,
    });
    expect(await tab.sketch(geojson, { op, agg }, VIEW)).toEqual(picture);
    for (const [first, second] of [geometries, asStructs(geometries)]) {
      expect(await onArrow({ geometry: [first, null, second], v: [1, 5, 2] }, { op, agg })).toEqual(
        await tab.run(geojson, [{ op, agg }], VIEW),
      );
    }
  });

  test('each step takes its own kind from a mixed collection, and lines outline polygons', async () => {
    const mixed = collection(feature('Point', [4.5, 3.5], 1), feature('Polygon', [box(0.5, 0.5, 2, 2)], 2));
    expect(await tab.sketch(mixed, { op: 'points', agg }, VIEW)).toEqual([
      '....1',
      '.....',
      '.....',
      '.....',
    ]);
    expect(await tab.sketch(mixed, { op: 'lines', agg: { type: 'any' } }, VIEW)).toEqual([
      '.....',
      '111..',
      '1.1..',
      '111..',
    ]);
  });
});

describe('errors name the row', () => {
  const vertices = { x: [0, 1, 0], y: [0, 0, 1] };
  const ring = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 0],
  ];
  const polygons = (broken) => collection(feature('Polygon', [ring]), feature('Polygon', [ring, broken]));

  test.each([
    [
      { vertices, triangles: { v0: [0, 0], v1: [1, 3], v2: [2, 2] } },
      { op: 'trimesh' },
      'row 1 of triangles has v1 = 3, but the 3 vertices are numbered from 0 to 2',
    ],
    [
      { vertices, triangles: { v0: [-1], v1: [1], v2: [2] } },
      { op: 'trimesh' },
      'row 0 of triangles has v0 = -1',
    ],
    [{ vertices, triangles: { v0: [0], v1: [null], v2: [2] } }, { op: 'trimesh' }, 'v1 = null'],
    [
      {
        x: [
          [1, 2],
          [1, 2],
        ],
        y: [[1, 2], [1]],
      },
      { op: 'lines', x: 'x', y: 'y' },
      'in row 1, x has 2 values but y has 1',
    ],
    [
      polygons([
        [0, 0],
        [1, 0],
        [0, 0],
      ]),
      { op: 'polygons' },
      'row 1 has a broken ring: ring 1 has 3 positions',
    ],
    [
      polygons([
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ]),
      { op: 'polygons' },
      'row 1 has a broken ring: ring 1 does not end where it starts',
    ],
    [
      polygons([
        [0, 0],
        [1, null],
        [1, 1],
        [0, 0],
      ]),
      { op: 'polygons' },
      'row 1 has a broken ring: ring 1 has a missing',
    ],
    [polygons([0, 0, 1, 1]), { op: 'polygons' }, 'row 1 has 0 where a position [x, y] belongs'],
    [collection(feature('Point', [0, 0])), { op: 'polygons' }, 'holds points, but no polygons'],
    [vertices, { op: 'trimesh' }, 'needs a mesh ({ vertices, triangles }), but gets a table'],
    [
      vertices,
      { op: 'lines', x: ['x', 'y'], y: ['x', 'y', 'x'] },
      'x names 2 columns, but another coordinate names 3',
    ],
    [
      vertices,
      { op: 'lines', x: 'x', y: 'y', lineWidth: 1, agg: { type: 'std', column: 'x' } },
      'antialiased lines have no std',
    ],
    [
      { kind: 'grid', width: 2, height: 1, data: [1, 2], x: [1] },
      { op: 'quadmesh' },
      'x has 1 values. Give 2 centres or 3 edges',
    ],
  ])('%#: $2', async (input, step, message) => {
    expect(await tab.fail(input, [step], VIEW)).toMatchObject({
      name: 'PixelfoldError',
      message: expect.stringContaining(message),
    });
  });
});

test('a layout is made and uploaded once, and released with its input', async () => {
  const [first, second, released] = await tab.call(async () => {
    const engine = await pf.createEngine();
    const columns = { x: [0, 1, 2], a: [0, 1, 0], b: [1, 0, 1] };
    const stats = [];
    for (const width of [4, 5]) {
      await engine.run({ ...columns }, [pf.lines({ x: 'x', y: ['a', 'b'], agg: pf.max('a') })], {
        width,
        height: 3,
        yScale: 'mercator',
      });
      stats.push(engine.stats());
    }
    await engine.release(columns);
    return [...stats, engine.stats()];
  });
  expect(second.uploadedBytes).toBe(first.uploadedBytes);
  expect(released).toMatchObject({ bytes: 0, columns: 0 });
});
