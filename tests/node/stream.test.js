import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { decode } from 'fast-png';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { serve } from '../../scripts/serve.js';
import { holds, seeds } from '../support/arbitraries.js';
import { expectResult } from '../support/compare.js';
import { command, engine, failure, pf, useFolder } from '../support/node.js';
import { seeded } from '../support/random.js';
import {
  duckDbOf,
  expectSame,
  itAnswersAsTheEngine,
  KIND,
  points,
  ROWS,
  V,
  VIEW,
  X,
  Y,
} from '../support/sources.js';

const path = useFolder();
mkdirSync(path('parts'));
const { connection } = await duckDbOf();
for (const [name, rows, codec] of [
  ['a', 'id < 4500', 'zstd'],
  ['b', 'false', 'snappy'],
  ['c', 'id >= 4500', 'snappy'],
]) {
  const options = `ROW_GROUP_SIZE 2048, COMPRESSION ${codec}`;
  await connection.run(
    `COPY (FROM "the ""rows""" WHERE ${rows}) TO '${path('parts', `${name}.parquet`)}' (${options})`,
  );
}
const PARQUET = readdirSync(path('parts')).map((name) => readFileSync(path('parts', name)));

/** Arrow bytes of some columns, in batches of these lengths. */
function arrowOf(columns, lengths, format = 'file') {
  const typeOf = (values) => {
    const value = values.find((each) => each !== null);
    return typeof value === 'string'
      ? new arrow.Utf8()
      : value instanceof Date
        ? new arrow.TimestampMillisecond()
        : new arrow.Float64();
  };
  let end = 0;
  const batches = lengths.map((length) => {
    end += length;
    const vectors = Object.entries(columns).map(([name, values]) => [
      name,
      arrow.vectorFromArray(values.slice(end - length, end), typeOf(values)),
    ]);
    return new arrow.Table(Object.fromEntries(vectors));
  });
  return arrow.tableToIPC(batches[0].concat(...batches.slice(1)), format);
}

/** A file that notes how many bytes are read of it. */
function counted(bytes) {
  const file = {
    size: bytes.length,
    bytesRead: 0,
    read: async (start, end) => ((file.bytesRead += end - start), bytes.slice(start, end)),
  };
  return file;
}

const parquet = await pf.streamSource(PARQUET.map((bytes) => new Blob([bytes])));
const halves = [0, 3000].map((from) =>
  Object.fromEntries(Object.entries(ROWS).map(([name, values]) => [name, values.slice(from)])),
);
const batches = await pf.streamSource([
  arrowOf(halves[0], [1, 1, 998, 2000]),
  arrowOf(halves[1], [2500, 500], 'stream'),
]);

describe('Parquet files', () => itAnswersAsTheEngine(() => parquet, { relative: 0, spread: 2 ** -50 }));
describe('Arrow files and streams', () =>
  itAnswersAsTheEngine(() => batches, { relative: 0, spread: 2 ** -50 }));

test.each([
  pf.where(pf.min('whole')),
  pf.where(pf.lastN(undefined, 3)),
  pf.maxN(V, 4),
  pf.by(KIND, pf.firstN('whole', 2)),
])('rows keep their numbers and ties: %j', (agg) =>
  expectSame(parquet, [pf.filter({ not: { rows: [3, 2047, 2048, 5999] } }), points(agg)], VIEW),
);

test('sums do not depend on how the rows are cut, even where they cancel', () =>
  holds(
    25,
    seeds,
    fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1, maxLength: 6 }),
    async (seed, lengths) => {
      const random = seeded(seed);
      const halfOf = Array.from(
        { length: lengths.reduce((a, b) => a + b) },
        () => (random() < 0.3 ? 1e20 : 1) * (random() - 0.5),
      );
      const v = [...halfOf, ...halfOf.map((value) => (Math.abs(value) > 1 ? -value : value))];
      const rows = { x: v.map(() => 1), v };
      const source = await pf.streamSource(arrowOf(rows, [...lengths, ...lengths]));
      const steps = [
        pf.points({
          x: 'x',
          y: 'x',
          agg: pf.summary({ sum: pf.sum('v'), mean: pf.mean('v'), std: pf.std('v') }),
        }),
      ];
      const [got, expected] = await Promise.all(
        [source, rows].map((input) => engine.run(input, steps, { width: 1, height: 1 })),
      );
      expectResult(got, expected, { relative: 2 ** -51 });
    },
  ));

test.each([
  pf.lines({ x: X, y: Y }),
  pf.lines({ x: 'id', y: [Y, 'whole'], agg: pf.by(KIND, pf.where(pf.maxN(V, 2))) }),
  pf.area({ x: X, y: Y, agg: pf.mean(V) }),
  pf.segments({
    x0: X,
    y0: Y,
    x1: Y,
    y1: X,
    agg: pf.summary({ last: pf.last(V), spread: pf.std('whole'), any: pf.any() }),
  }),
  pf.spikes({ x: X, y: Y }),
])('other glyphs are drawn a part at a time, and lines run on across parts: %j', async (step) => {
  await expectSame(batches, [step], { width: 60, height: 12 }, { relative: 1e-13 });
  await expectSame(
    parquet,
    [pf.filter({ ranges: { whole: [0, 50] } }), step],
    { ...VIEW, xRange: [9, 6] },
    { relative: 1e-13 },
  );
});

test('it reads only the columns in use, and no row group that statistics rule out', async () => {
  const file = counted(PARQUET[0]);
  const source = await pf.streamSource(file);
  const bytesFor = async (steps, view) => {
    file.bytesRead = 0;
    await engine.run(source, steps, view);
    return file.bytesRead;
  };
  const whole = await bytesFor([points()], { width: 9, height: 9 });
  expect(whole).toBeLessThan(0.7 * file.size);
  // The automatic ranges came from the statistics.
  expect(await bytesFor([points()], VIEW)).toBe(whole);
  expect(await bytesFor([points()], { ...VIEW, xRange: [7, 8] })).toBeLessThan(0.15 * whole);
  expect(
    await bytesFor(
      [pf.filter({ or: [{ ranges: { time: ['2025-01-01', null] } }, { values: { id: [-1] } }] }), points()],
      VIEW,
    ),
  ).toBe(0);

  const wide = counted(arrowOf(ROWS, [3000, 3000]));
  await engine.run(await pf.streamSource(wide), [points()], VIEW);
  expect(wide.bytesRead).toBeLessThan(0.35 * wide.size);
});

const fixtures = new URL('../fixtures/', import.meta.url);

test.each(readdirSync(fixtures).filter((name) => /\.(parquet|arrows?)$/.test(name)))(
  '%s, as other programs write it, streams as it loads',
  async (name) => {
    const bytes = readFileSync(new URL(name, fixtures));
    const [source, table] = [await pf.streamSource(bytes), await pf.loadTable(bytes)];
    const plainColumns = source.columns.filter(({ type }) => type !== 'other');
    expect(plainColumns.length).toBeGreaterThan(0);
    for (const { name: column, type } of plainColumns) {
      const step =
        type === 'text'
          ? pf.pivot({ x: column, y: column })
          : pf.points({ x: column, y: column, agg: pf.last(column) });
      const [got, expected] = await Promise.all(
        [source, table].map((input) =>
          engine.run(input, [step], { width: 9, height: 9 }).catch(({ code }) => code),
        ),
      );
      expect(got, column).toEqual(expected);
    }
  },
);

test('files on a server are read by ranges, and small ones also without', async () => {
  const ranged = await serve([['/', path('parts')]]);
  const plain = createServer((_, response) => response.end(PARQUET[2])).listen(0, '127.0.0.1');
  onTestFinished(() => (ranged.close(), plain.close(), plain.closeAllConnections()));
  await new Promise((resolve) => plain.once('listening', resolve));
  await expectSame(
    await pf.streamSource([`${ranged.url}/a.parquet`, `http://127.0.0.1:${plain.address().port}/`]),
    [points(pf.max(V))],
    VIEW,
  );
  expect(await failure(pf.streamSource(`${ranged.url}/z.parquet?token=secret`))).toEqual({
    code: 'load-failed',
    message: `streamSource: cannot read "${ranged.url}/z.parquet": the server answered 404 Not Found.`,
  });
});

test('it reports progress, and can be cancelled and run again', async () => {
  const [controller, seen] = [new AbortController(), []];
  const onProgress = ({ loaded, total }) => seen.push(loaded / total) === 3 && controller.abort();
  const view = { ...VIEW, width: 7 };
  expect(
    (await failure(engine.run(batches, [points()], view, { signal: controller.signal, onProgress }))).code,
  ).toBe('aborted');
  expect(seen).toEqual([0, 0.125, 0.25]);
  await expectSame(batches, [points()], view);
});

const named = (bytes, name) => new File([bytes], name);

test.each([
  [[], 'files must hold at least one file'],
  [[5], 'files[0] must be a URL, a Blob, bytes or { size, read }, not 5'],
  [[PARQUET[0], named('x,y\n1,2\n', 'b.csv')], 'cannot read "b.csv": it looks like CSV'],
  [
    [PARQUET[0], named(PARQUET[2].subarray(0, 5000), 'cut.parquet')],
    '"cut.parquet": the Parquet file has no footer',
  ],
  [
    [named(arrowOf(ROWS, [9], 'stream').subarray(0, -40), 'cut.arrows')],
    '"cut.arrows": the Arrow data ends inside a message',
  ],
  [
    [PARQUET[0], named(arrowOf({ [X]: [1] }, [1]), 'b.arrow')],
    `in "b.arrow", there is no column "y's north"`,
  ],
  [
    [PARQUET[0], named(arrowOf({ [X]: [1], [Y]: ['a'] }, [1]), 'b.arrow')],
    'is of type text, but in the first file of type number',
  ],
])('a file that does not fit is named: %#', async (files, message) => {
  const run = async () => engine.run(await pf.streamSource(files), [points()], VIEW);
  expect((await failure(run())).message).toContain(message);
});

test('a damaged file gives a grid or a clear error', () =>
  holds(150, seeds, fc.boolean(), async (seed, isArrow) => {
    const [bytes, random] = [Uint8Array.from(isArrow ? arrowOf(ROWS, [5, 5]) : PARQUET[2]), seeded(seed)];
    for (let i = 0; i < 3; i++)
      bytes[bytes.length - 1 - Math.floor(Math.min(1500, bytes.length) * random())] = 256 * random();
    const run = async () =>
      engine.run(await pf.streamSource(bytes), [pf.points({ x: 'id', y: 'whole' })], { width: 2, height: 2 });
    expect(
      await run().then(
        ({ kind }) => kind,
        ({ name }) => name,
      ),
    ).toMatch(/^(grid|PixelfoldError)$/);
  }));

test('what cannot be merged is refused', async () => {
  expect(
    (await failure(engine.run(parquet, [pf.lines({ x: X, y: Y, lineWidth: 1 })], VIEW))).message,
  ).toContain('Use lineWidth: 0');
  expect((await failure(engine.run([parquet, parquet], [points()], VIEW))).message).toContain(
    'cannot be part of a list',
  );
});

test('the command streams a folder, or several files', async () => {
  const expected = await engine.run(ROWS, [points(pf.mean(V)), pf.shade()], { width: 30, height: 20 });
  for (const files of [[path('parts')], ['a', 'c'].map((name) => path('parts', `${name}.parquet`))]) {
    const flags = [
      '--x',
      X,
      '--y',
      Y,
      '--agg',
      `mean("${V}")`,
      '--width',
      '30',
      '--height',
      '20',
      '--out',
      path('out.png'),
    ];
    expect(await command(['render', ...files, ...flags])).toMatchObject({ code: 0 });
    expect([...decode(readFileSync(path('out.png'))).data]).toEqual([...expected.data]);
  }
});

test('a file may lack a column that is not in use', async () => {
  const files = [{ x: [1], note: [7] }, { x: [2] }].map((columns) =>
    arrow.tableToIPC(arrow.tableFromArrays(columns)),
  );
  const rows = await engine.run(await pf.streamSource(files), [pf.filter({})]);
  expect(rows.toArray().map((row) => row.toJSON())).toEqual([
    { x: 1, note: 7 },
    { x: 2, note: null },
  ]);
});
