import * as arrow from 'apache-arrow';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FileNames } from '../../src/io/app/file-names.ts';
import { holds, seeds } from '../support/arbitraries.js';
import { engine, failure, pf } from '../support/node.js';
import { seeded } from '../support/random.js';

const DOCUMENT = {
  version: 1,
  title: '</script>',
  views: { a: { layers: [{ type: 'points', x: 'x', y: 'y' }] } },
};
const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());
const reopened = async (data) =>
  (await pf.openArchive(await pf.saveArchive({ document: DOCUMENT, data: { own: data } }))).load('own');
const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

async function zipOf(files) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const [name, content] of Object.entries(files))
    await writer.add(
      name,
      new Uint8ArrayReader(
        new TextEncoder().encode(typeof content === 'string' ? content : JSON.stringify(content)),
      ),
    );
  return writer.close();
}

test('what is saved, opened and saved again has the same bytes', async () => {
  const data = {
    typed: { x: Float32Array.of(0.1, NaN, -0), y: BigInt64Array.of(2n ** 62n, 1n, -1n) },
    '../rows': [{ x: 1, when: new Date(5), name: 'é\0"', flag: true }, { x: null }],
    Typed: await pf.loadTable(fixture('types-zstd.parquet')),
    batches: await pf.loadTable(fixture('dictionaries.arrows')),
    grid: { kind: 'grid', width: 2, height: 1, data: Float64Array.of(1, NaN) },
  };
  const first = await pf.saveArchive({ document: DOCUMENT, data, metadata: { by: ['me'] } });
  const { document, metadata, entries, load } = await pf.openArchive(first);
  expect([document, metadata]).toMatchObject([DOCUMENT, { by: ['me'] }]);
  expect(entries.map(({ name }) => name)).toEqual([
    'pixelfold.json',
    'app.json',
    'data/typed.arrow',
    'data/rows.arrow',
    'data/Typed-2.arrow',
    'data/batches.arrows',
    'data/grid.arrow',
    'data/grid.json',
  ]);
  const loaded = Object.fromEntries(
    await Promise.all(Object.keys(data).map(async (name) => [name, await load(name)])),
  );
  expect(await bytesOf(await pf.saveArchive({ document, data: loaded, metadata }))).toEqual(
    await bytesOf(first),
  );
  expect(['x', 'y'].map((name) => loaded.typed.getChild(name).toArray())).toEqual(Object.values(data.typed));
  for (const name of ['Typed', 'batches'])
    expect(arrow.tableToIPC(loaded[name])).toEqual(arrow.tableToIPC(data[name]));
  expect(loaded['../rows'].toArray().map((row) => row.toJSON())).toEqual([
    { x: 1, when: 5, name: 'é\0"', flag: true },
    { x: null, when: null, name: null, flag: null },
  ]);
});

const SHAPE = {
  type: 'Polygon',
  coordinates: [
    [
      [0, 0],
      [1, 0.1],
      [0, 1],
      [0, 0],
    ],
  ],
};
const IMAGE = { kind: 'image', width: 1, height: 1, data: Uint8ClampedArray.of(1, 2, 3, 4) };

test.each([
  {
    type: 'FeatureCollection',
    features: [
      {
        type: 'Feature',
        geometry: SHAPE,
        properties: { v: NaN, day: new Date(9), big: 2n ** 60n, $date: 'mine', $ref: { $number: 1 } },
      },
    ],
  },
  [{ shape: SHAPE, v: -Infinity }],
  {
    kind: 'grids',
    grids: {
      a: {
        kind: 'grid',
        width: 2,
        height: 1,
        noData: -1,
        xRange: [new Date(0), new Date(5)],
        x: Float32Array.of(1, 3),
        data: [null, 2],
      },
    },
  },
  [IMAGE, IMAGE],
])('an input that is no plain table comes back as it was: %#', async (input) =>
  expect(await reopened(input)).toEqual(input),
);

test.each([
  [
    { vertices: { x: [0, 1, 0], y: [0, 0, 1], z: [1, 2, 3] }, triangles: [{ v0: 0, v1: 1, v2: 2 }] },
    [pf.trimesh()],
  ],
  [
    { nodes: [{ id: 'a' }, { id: 'b' }, { id: 'c' }], links: [{ source: 'a', target: 'c' }] },
    [pf.circularLayout(), pf.connect(), pf.lines({ x: 'x', y: 'y' })],
  ],
  [{ x: [[0, 1, 2]], y: [[1, 0, 1]] }, [pf.lines({ x: 'x', y: 'y' })]],
  [new pf.LiveTable({ x: [1, 2, 3], y: [3, 1, 2] }, { window: 2 }), [pf.points({ x: 'x', y: 'y' })]],
])('it draws the same pixels: %#', async (input, steps) => {
  const view = { width: 9, height: 9 };
  expect(await engine.run(await reopened(input), steps, view)).toEqual(await engine.run(input, steps, view));
});

test('an entry is read without the others', async () => {
  const large = { x: Float64Array.from({ length: 200_000 }, seeded(1)) };
  const bytes = await bytesOf(
    await pf.saveArchive({ document: DOCUMENT, data: { large, small: { x: [7] } } }),
  );
  let count = 0;
  const archive = await pf.openArchive({
    size: bytes.length,
    read: async (start, end) => ((count += end - start), bytes.slice(start, end)),
  });
  expect([...(await archive.load('small')).getChild('x')]).toEqual([7]);
  expect(count).toBeLessThan(bytes.length / 10);
  expect((await failure(archive.load('smal'))).message).toContain('Did you mean "small"?');
  expect((await failure(archive.read('app.jsn'))).message).toContain('Did you mean "app.json"?');
});

test('an archive of version 1 opens whole', async () => {
  const { document, metadata, load } = await pf.openArchive(fixture('archive-v1.pixelfold'));
  expect(metadata).toEqual({ note: 'Version 1' });
  expect(document.state).toEqual({
    ranges: { dots: { xRange: [0, 5] } },
    selection: { values: { kind: ['a'] } },
    parameters: { least: 2 },
  });
  expect((await load('rows')).toArray().map(({ x, kind }) => x + kind)).toEqual(['1a', '2b', '3a', '4a']);
  expect(await load('field')).toEqual({
    kind: 'grid',
    width: 2,
    height: 2,
    xRange: [new Date(0), new Date(8)],
    data: Float32Array.of(1, 2, NaN, 4),
  });
  expect((await load('shapes')).features[0]).toMatchObject({
    geometry: SHAPE,
    properties: { v: Infinity, id: 2n ** 60n },
  });
});

const MANIFEST = { format: 'pixelfold-archive', version: 1 };

test.each([
  [
    { 'pixelfold.json': { ...MANIFEST, version: 2 } },
    'archive.version is 2, but only 1 is known. Update Pixelfold.',
  ],
  [{ 'pixelfold.json': MANIFEST, 'app.json': { version: 7 } }, 'document.version is 7, but only 1 is known'],
  [{ 'notes.txt': 'Mine' }, 'it is a zip file, but no Pixelfold archive'],
  [{ 'pixelfold.json': MANIFEST }, 'it has no entry "app.json"'],
  [{ 'pixelfold.json': MANIFEST, 'app.json': '{"version": 1' }, '"app.json"'],
])('%j is refused', async (files, message) =>
  expect(await failure(pf.openArchive(await zipOf(files)))).toEqual({
    code: 'bad-file',
    message: expect.stringContaining(message),
  }),
);

test('a damaged archive gives its own rows or a clear error', () =>
  holds(100, seeds, async (seed) => {
    const [whole, random] = [Uint8Array.from(fixture('archive-v1.pixelfold')), seeded(seed)];
    const at = Math.floor(random() * whole.length);
    whole[at] ^= 1 << (8 * random());
    const outcome = await pf
      .openArchive(random() < 0.2 ? whole.subarray(0, at) : whole)
      .then(({ load }) => load('rows'))
      .then(
        (rows) => String([...rows.getChild('x')]),
        ({ name }) => name,
      );
    expect(outcome).toMatch(/^(1,2,3,4|PixelfoldError)$/);
  }));

test('a data source is refused', async () => {
  const rows = await pf.streamSource(fixture('types-zstd.parquet'));
  expect((await failure(pf.saveArchive({ document: DOCUMENT, data: { rows } }))).message).toContain(
    'data.rows is a data source',
  );
});

test('file names are safe and unique', () =>
  holds(
    200,
    fc.array(
      fc.oneof(
        fc.string({ unit: 'binary', maxLength: 300, size: 'max' }),
        fc.constantFrom('a', 'A', 'a-2', '..', '../x', 'C:\\x', 'nul', 'CON.x', ''),
      ),
    ),
    async (wanted) => {
      const names = new FileNames();
      const taken = wanted.map((name) => names.take(name, 'png'));
      expect(new Set(taken.map((name) => name.toLowerCase())).size).toBe(taken.length);
      for (const name of taken) {
        expect(name).toMatch(/^(?!\.|-|(nul|con)\.)[^/\\:*?"<>|\p{C}\s]+\.png$/iu);
        expect(Buffer.byteLength(name)).toBeLessThan(256);
      }
    },
  ));
