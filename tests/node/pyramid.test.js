// Pyramids in files answer as a scan of all their rows does.
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { binningsOf } from '../../src/core/binning.ts';
import { cellOf, edgeOf } from '../../src/core/lattice.ts';
import { TRANSFORMS } from '../../src/core/view.ts';
import { axisKey } from '../../src/sources/keys.ts';
import { defaultSelector } from '../../src/steps/reductions/properties.ts';
import { holds } from '../support/arbitraries.js';
import { expectResult } from '../support/compare.js';
import { engine, failure, pf, useFolder } from '../support/node.js';
import { aggFlags, buildPyramid, inDuckDb } from '../support/pyramids.js';
import { seeded } from '../support/random.js';
import {
  duckDbOf,
  expectSame,
  itAnswersAsTheEngine,
  KIND,
  points,
  V,
  VIEW,
  X,
  Y,
} from '../support/sources.js';

const path = useFolder();
const { any, by, count, first, firstN, last, max, maxN, mean, min, std, sum, summary, where } = pf;

describe('a table with awkward names and values', async () => {
  const { instance, connection } = await duckDbOf();
  await connection.run(`COPY "the ""rows""" TO '${path('it[s].parquet')}'`);
  instance.closeSync();
  const flags = ['--x', X, '--y', Y, '--leaf-rows', '50', '--file-size', '50kB'];
  const source = await buildPyramid(
    path('awkward'),
    path('it[s].parquet'),
    ...flags,
    ...aggFlags([by(KIND), mean(V)]),
  );

  itAnswersAsTheEngine(() => source, { relative: 1e-12, spread: 1e-6 });

  test('rows keep their numbers', async () => {
    await expectSame(source, [points(where(first()))], VIEW);
    await expectSame(source, [pf.filter({ or: [{ rows: [5, 4000] }, { ranges: { id: [7, 8] } }] })]);
    await expectSame(source, [pf.points({ x: Y, y: X })], { width: 9, height: 14 });
  });

  test('a table of DuckDB gives the same, in its own order or in another', async () => {
    const { instance, connection } = await duckDbOf(path('rows.duckdb'));
    connection.closeSync();
    instance.closeSync();
    const ofTable = [path('rows.duckdb'), '--table', 'the "rows"'];
    const reversed = [
      path('rows.duckdb'),
      '--query',
      'FROM "the ""rows""" ORDER BY id DESC',
      '--order',
      'id',
    ];
    for (const [i, input] of [ofTable, reversed].entries())
      await expectSame(
        await buildPyramid(path(`duckdb-${i}`), ...input, ...flags),
        [points(where(first()))],
        VIEW,
      );
  });

  test('it draws only points', async () =>
    expect((await failure(engine.run(source, [pf.lines({ x: X, y: Y })], VIEW))).message).toContain(
      'a pyramid draws only points',
    ));
});

const STORED = [
  mean('value'),
  std('offset'),
  by('kind'),
  by('kind', max('value')),
  by('value', sum('offset'), { bins: { lower: -1, upper: 1, count: 3 } }),
  where(min('value'), 'offset'),
  maxN('value', 3),
  firstN('value', 2),
  where(last('kind')),
];
/** Those that the stored ones serve too, and one that only the rows do. */
const ASKED = [
  ...STORED,
  count(),
  any(),
  count('value'),
  sum('value'),
  where(first()),
  max('value'),
  first('value'),
];
ASKED.push(summary({ n: count(), top: by('kind', max('value')) }), max('offset'));

const ROWS = 6000;
const bell = (random) => random() + random() + random() - 1.5;
/** Each gives a row's coordinates. */
const SHAPES = {
  'clusters, a heap on one spot, and far outliers': {
    scales: {},
    at(random, row) {
      if (row % 500 === 0) return [[1e30, -3e300, -9999][row % 3], row % 1000 ? random() : 7e12];
      if (row % 4 === 0) return [0.25, -0.5];
      return [bell(random) * 10 ** -(row % 5), bell(random) * 10 ** -(row % 5)];
    },
  },
  'a town on a map, with rows at the poles and at 0, 0': {
    scales: { yScale: 'mercator' },
    at: (random, row) =>
      row % 20 ? [-74 + bell(random) / 20, 40.7 + bell(random) / 20] : [0, [0, 90, -91][row % 3]],
  },
  'times, and a log axis with values at and below 0': {
    scales: { yScale: 'log' },
    isTime: true,
    at: (random, row) => [
      Date.UTC(2024, 0, 1) + Math.round(1e5 * bell(random) ** 3),
      row % 10 ? 10 ** (3 * bell(random)) : -(row % 7),
    ],
  },
};

describe.each(Object.entries(SHAPES))('%s', async (name, { scales, isTime, at }) => {
  const random = seeded(11);
  const sometimes = (share, rare, usual) => (random() < share ? rare : usual);
  const places = Array.from({ length: ROWS }, (_, row) => at(random, row));
  const rows = {
    x: places.map(([x]) => sometimes(0.01, null, x)),
    y: places.map(([, y]) => sometimes(0.01, sometimes(0.5, Infinity, NaN), y)),
    value: places.map(() => sometimes(0.2, null, Math.round(20 * bell(random)) / 10 + 0)),
    offset: places.map(() => 1e9 + random() / 1000),
    kind: places.map(() => sometimes(0.1, null, 'abc'[Math.floor(3 * random())])),
  };
  if (isTime) rows.x = rows.x.map((x) => x && new Date(x));
  const out = path(name);
  const build = (...more) => {
    writeFileSync(`${out}.arrow`, tableToIPC(tableFromArrays(rows)));
    const flags = ['--y-scale', scales.yScale ?? 'linear', '--leaf-rows', '40', ...more];
    return buildPyramid(out, `${out}.arrow`, ...flags);
  };
  // A first build shows where the lattice lies. Some rows then move onto its edges, and to the floats beside those.
  await build();
  const lattice = JSON.parse(readFileSync(`${out}/pyramid.json`));
  for (let row = 1; row < ROWS; row += 6) {
    const axis = isTime || row % 4 === 1 ? 'y' : 'x';
    const { forward, inverse } = TRANSFORMS[lattice[axis].scale];
    const level = 3 + (row % 11);
    const edge = inverse(
      edgeOf(lattice[axis], level, cellOf(lattice[axis], level, forward(rows[axis][row]))),
    );
    if (Number.isFinite(edge)) rows[axis][row] = edge * (1 + ((row % 5) - 2) * 2 ** -52);
  }
  const source = await build('--overwrite', ...aggFlags(STORED));
  const table = await pf.loadTable(readFileSync(`${out}.arrow`));
  const centres = places
    .filter(([, y]) => (scales.yScale === 'log' ? y > 0 : Math.abs(y) < 85))
    .filter(([x]) => Math.abs(x) < 1e20);

  const views = fc
    .record({
      centre: fc.noBias(fc.nat(centres.length - 1)),
      zoom: fc.noBias(fc.integer({ min: -3, max: 16 })),
      skew: fc.integer({ min: -2, max: 2 }),
      width: fc.integer({ min: 1, max: 200 }),
      height: fc.integer({ min: 1, max: 120 }),
      isReversed: fc.boolean(),
    })
    .map(({ centre, zoom, skew, width, height, isReversed }) => {
      const [xRange, yRange] = ['x', 'y'].map((axis, i) => {
        const { forward, inverse } = TRANSFORMS[lattice[axis].scale];
        const half = Math.min(
          lattice[axis].span * 0.37 * 2 ** -(zoom + i * skew),
          i && scales.yScale ? 2 : Infinity,
        );
        return [-half, half].map((offset) => inverse(forward(centres[centre][i]) + offset));
      });
      return { width, height, xRange: isReversed ? xRange.reverse() : xRange, yRange, ...scales };
    });
  const reductions = fc.noBias(fc.constantFrom(...ASKED));
  const expectAsScan = async (steps, view) => {
    const [got, expected] = await Promise.all([source, table].map((input) => engine.run(input, steps, view)));
    const isExact = !/mean|std|sum"/.test(JSON.stringify(steps));
    expectResult(got, expected, isExact ? undefined : { relative: 1e-6, absolute: 1e-12 });
  };
  const pointsOf = (agg) => pf.points({ x: 'x', y: 'y', agg });

  test('the lattice stayed where it was, so that rows lie on its edges', () => {
    const { x, y } = JSON.parse(readFileSync(`${out}/pyramid.json`));
    expect([x, y]).toEqual([lattice.x, lattice.y]);
  });

  test('a snapped view covers the given one, and equals a scan', () =>
    holds(120, views, reductions, async (given, agg) => {
      const view = source.snap(given);
      for (const [axis, side] of Object.entries({ xRange: 'width', yRange: 'height' })) {
        expect(Math.min(...view[axis])).toBeLessThanOrEqual(Math.min(...given[axis]));
        expect(Math.max(...view[axis])).toBeGreaterThanOrEqual(Math.max(...given[axis]));
        expect(view[side]).toBeGreaterThanOrEqual(0.7 * given[side]);
        expect(view[side]).toBeLessThanOrEqual(1.42 * given[side] + 2);
      }
      await expectAsScan([pointsOf(agg)], view);
    }));

  test('so does any other view', () =>
    holds(25, views, reductions, (view, agg) => expectAsScan([pointsOf(agg)], view)));

  test('and the view of all rows, on any scale', async () => {
    for (const view of [source.snap({ width: 90, height: 50 }), { width: 90, height: 50 }])
      for (const agg of [count(), by('kind', max('value'))]) await expectAsScan([pointsOf(agg)], view);
  });

  test('a legend can hide categories, and their colours are mixed as in a table', () =>
    holds(10, views, (view) =>
      expectAsScan(
        [pf.filter({ not: { values: { kind: ['a', null] } } }), pointsOf(by('kind')), pf.shade()],
        source.snap(view),
      ),
    ));

  test('hover finds the row that a scan does', () =>
    holds(40, views, reductions, async (given, agg) => {
      const view = source.snap(given);
      const selector = defaultSelector(agg);
      const { data } = await engine.run(table, [pointsOf(where(selector))], {
        ...view,
        xRange: view.xRange.toSorted((a, b) => a - b),
      });
      const depth = selector.n ?? 1;
      const [across, up] = binningsOf(view);
      const keys = [axisKey('y', up), axisKey('x', across)];
      const task = await engine.taskFor('points', []);
      const filled = [...Array(view.width * view.height).keys()].filter((pixel) => data[pixel * depth] >= 0);
      for (const pixel of [0, ...filled.filter((_, i) => i % Math.ceil(filled.length / 4) === 0)]) {
        const found = await source.pick(
          keys,
          [Math.floor(pixel / view.width), pixel % view.width],
          selector,
          task,
        );
        const index = data[pixel * depth];
        const row = Object.fromEntries(
          Object.entries(rows).map(([column, values]) => [column, values[index]]),
        );
        expect(found).toEqual(index < 0 ? undefined : { index, row });
      }
    }));
});

test('rows on one spot are counted from one tile, in any view', async () => {
  const query = 'SELECT 3.5 AS x, -2.0 AS y, i FROM range(200000) AS t(i)';
  const source = await buildPyramid(path('spot'), ':memory:', '--query', query, '--file-size', '200kB');
  const view = { width: 3, height: 1, xRange: [3.5 - 1e-12, 3.5 + 1e-12], yRange: [-3, 0] };
  expect([...(await engine.run(source, [pf.points()], view)).data]).toEqual([0, 200000, 0]);
  expect(source.stats().requests).toBe(3);
});

test.each(['LIMIT 0', 'LIMIT 1', 'WHERE i > 0'])(
  'a table of no rows with a place, or of one: %s',
  async (rest) => {
    const query = `SELECT CASE WHEN i = 0 THEN 5 END AS x, 1 AS y FROM range(9) AS t(i) ${rest}`;
    const source = await buildPyramid(path(rest), ':memory:', '--query', query);
    const { data } = await engine.run(source, [pf.points()], source.snap({ width: 5, height: 5 }));
    expect(data.reduce((a, b) => a + b)).toBe(Number(rest === 'LIMIT 1'));
  },
);

test('with too many distinct outliers for the upper tiles, views take those below', async () => {
  const x = 'CASE WHEN i % 5 = 0 THEN 1e9 + i ELSE hash(i) % 100003 / 1e5 END';
  await inDuckDb(
    `COPY (SELECT ${x} AS x, hash(-i) % 100003 / 1e5 AS y FROM range(200000) AS t(i)) TO '${path('far.parquet')}'`,
  );
  const source = await buildPyramid(path('far'), path('far.parquet'));
  const table = await pf.loadTable(readFileSync(path('far.parquet')));
  for (const xRange of [
    [0, 1],
    [0, 2e9],
    [1e9, 1e9 + 2e5],
  ]) {
    const view = source.snap({ width: 30, height: 20, xRange });
    const steps = [pf.points({ x: 'x', y: 'y', agg: summary({ n: count(), row: where(first()) }) })];
    expectResult(await engine.run(source, steps, view), await engine.run(table, steps, view));
  }
});
