// Views in which x is a longitude.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds, seeds } from '../support/arbitraries.js';
import { useGlyphHarness } from '../support/glyph-harness.js';
import { seeded } from '../support/random.js';

const tab = useGlyphHarness();

/** A pixel for each degree from 170 to 190. */
const PACIFIC = { width: 20, height: 1, xRange: [170, 190], yRange: [0, 1], wrap: true };
const THIRTEEN = ['...1111111111111....'];
const ANY = { type: 'any' };

test('points are drawn as if each were given once for every turn', () =>
  holds(
    4,
    seeds,
    fc.integer({ min: -700, max: 500 }),
    fc.constantFrom(16, 512, -1024),
    async (seed, from, span) => {
      const random = seeded(seed);
      // Off every pixel's edge, and exact after a shift.
      const x = Array.from({ length: 300 }, () => Math.floor(540 * random()) - 180 + 0.25);
      const rows = { x, y: x.map(() => random()), v: x.map(() => Math.floor(100 * random())) };
      const turns = [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4];
      const repeated = {
        x: turns.flatMap((turn) => x.map((each) => each + 360 * turn)),
        y: turns.flatMap(() => rows.y),
        v: turns.flatMap(() => rows.v),
      };
      const view = { width: 16, height: 2, xRange: [from, from + span], yRange: [0, 1] };
      for (const agg of [{ type: 'count' }, { type: 'mean', column: 'v' }]) {
        const steps = [{ op: 'points', x: 'x', y: 'y', agg }];
        expect(await tab.run(rows, steps, { ...view, wrap: true })).toEqual(
          await tab.run(repeated, steps, view),
        );
      }
    },
  ));

const mesh = (x) => ({ vertices: { x, y: [0.4, 0.4, 1e4] }, triangles: { v0: [0], v1: [1], v2: [2] } });
const cells = (x) => ({ kind: 'grid', width: 13, height: 1, data: Array(13).fill(1), x, yRange: [0, 1] });
const CENTRES = Array.from({ length: 13 }, (_, i) => ((173.5 + i + 180) % 360) - 180);

test.each([
  ['a triangle', mesh([173, -174, 179]), { op: 'trimesh' }],
  ['a polygon', { geometry: ['POLYGON ((-174 0, -174 1, 173 1, 173 0, -174 0))'] }, { op: 'polygons' }],
  ['a line', { x: [173.5, 180, -180, -174.5], y: [0.5, 0.5, 0.5, 0.5] }, { op: 'lines', agg: ANY }],
  ['an outline', { geometry: ['POLYGON ((173.5 0, -174.5 0, 179 1, 173.5 0))'] }, { op: 'lines', agg: ANY }],
  [
    'a rectangle',
    { x0: [173], x1: [-174], y0: [0], y1: [1] },
    { op: 'rectangles', x0: 'x0', x1: 'x1', y0: 'y0', y1: 'y1' },
  ],
  ['a row of cells', cells(CENTRES), { op: 'quadmesh' }],
  ['a regular grid', { ...cells(), xRange: [-187, -174] }, { op: 'regrid' }],
])('%s across the antimeridian stays 13° wide, on every turn', async (_, input, step) => {
  expect(await tab.sketch(input, step, PACIFIC)).toEqual(THIRTEEN);
  expect(await tab.sketch(input, step, { ...PACIFIC, xRange: [-550, -530] })).toEqual(THIRTEEN);
  expect(await tab.sketch(input, step, { ...PACIFIC, xRange: [-10, 10] })).toEqual(['.'.repeat(20)]);
});

test('the cells of a curved grid do not streak across the map', async () => {
  const x = [175, -175, 176, -176];
  const grid = { kind: 'grid', width: 2, height: 2, data: [1, 2, 3, 4], x, y: [0.5, 0.5, 1.5, 1.5] };
  const view = { width: 8, height: 2, xRange: [160, 200], yRange: [0, 2], wrap: true };
  expect(await tab.sketch(grid, { op: 'quadmesh' }, view)).toEqual(['..3344..', '..1122..']);
});

test.each([
  ['a band', 'POLYGON ((-180 -90, 180 -90, 180 -60, -180 -60, -180 -90))'],
  ['a ring round the pole', 'POLYGON ((0 -60, 120 -60, -120 -60, 0 -60))'],
])('%s fills the whole width', async (_, text) => {
  const view = { width: 5, height: 3, xRange: [-15, 485], yRange: [-90, 0], wrap: true };
  expect(await tab.sketch({ geometry: [text] }, { op: 'polygons' }, view)).toEqual([
    '.....',
    '.....',
    '11111',
  ]);
});

test('a line that circles on and on is drawn whole', async () => {
  const x = Array.from({ length: 121 }, (_, i) => ((90 * i + 15) % 360) - 180);
  const view = { width: 12, height: 1, xRange: [0, 360], yRange: [0, 1], wrap: true };
  const { data } = await tab.run({ x, y: x.map(() => 0.5) }, [{ op: 'lines' }], view);
  expect(Math.min(...data)).toBe(30);
});

test("a speck shows in each copy, whichever of them covers a pixel's centre", async () => {
  const speck = { geometry: ['POLYGON ((24 0, 26 0, 26 1, 24 1, 24 0))'] };
  const view = { width: 10, height: 1, xRange: [0, 500], yRange: [0, 1], wrap: true };
  expect(await tab.sketch(speck, { op: 'polygons' }, view)).toEqual(['1......1..']);
});

test.each([
  [{ x: [0, 5e5], y: [0, 1] }, {}, 'wrap needs x to be a longitude in degrees, but it runs from 0 to 500000'],
  [{ x: [1, 2], y: [0, 1] }, { xScale: 'log' }, 'wrap needs a linear x axis'],
  [
    { geometry: ['SRID=3857;POINT(1 2)'] },
    {},
    'in the CRS "EPSG:3857", but wrap needs longitude and latitude',
  ],
])('%j is refused', async (input, view, message) => {
  await expect(tab.run(input, [{ op: 'points' }], { ...PACIFIC, ...view })).rejects.toThrow(message);
});
