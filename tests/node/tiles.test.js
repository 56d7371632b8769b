import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { decode } from 'fast-png';
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { PMTiles } from 'pmtiles';
import S3rver from 's3rver';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cli, command, engine, failure, filesIn, pf, useFolder } from '../support/node.js';
import { seeded } from '../support/random.js';

const path = useFolder();
const LIMIT = 85.0511287798066;
const WORLD = { xRange: [-180, 180], yRange: [-LIMIT, LIMIT], yScale: 'mercator' };

/** Clouds across the tiles' borders, points right on those borders, and some that are nowhere. */
const ROWS = ((random) => {
  const near = (middle, spread) => middle + spread * (random() + random() + random() - 1.5);
  const rows = [
    ...Array.from({ length: 30_000 }, (_, i) => [
      near([0, -90, 130][i % 3], 30),
      near([0, 41, -66][i % 3], 12),
    ]),
    ...[-180, -135, -90, 0, 45, 180].flatMap((lon) =>
      [-LIMIT, 0, 66.51326044311186, LIMIT].map((lat) => [lon, lat]),
    ),
    ...[
      [NaN, 0],
      [190, 0],
      [0, 89],
      [0, -90],
    ],
  ];
  const column = (make) => Float64Array.from(rows, make);
  return {
    lon: column(([lon]) => lon),
    lat: column(([, lat]) => lat),
    v: column(() => random() ** 8),
    kind: rows.map(([lon]) => (lon > 100 ? 'east' : random() < 0.5 ? 'a' : 'b')),
  };
})(seeded(3));
const points = (agg) => pf.points({ x: 'lon', y: 'lat', agg });
const STEPS = [points(), pf.shade({ cmap: 'fire' }), pf.spread({ px: 2 })];
const tileNames = (names) => [...names].filter((name) => name.endsWith('.png')).sort();

async function tilesOf(input, steps, options) {
  const out = new Map();
  await pf.renderTiles(engine, input, steps, { out, supertile: 2, ...options });
  return out;
}

/** A level as one image. A tile that is there must have something in it. */
function stitched(tiles, zoom) {
  const side = 256 * 2 ** zoom;
  const whole = new Uint32Array(side * side);
  for (const name of tileNames(tiles.keys()).filter((each) => each.startsWith(`${zoom}/`))) {
    const [[, x, y], { data, width, height }] = [
      name.split(/\D/).map(Number),
      decode(tiles.get(name), { checkCrc: true }),
    ];
    const pixels = new Uint32Array(data.slice().buffer);
    expect([width, height, pixels.some(Boolean)]).toEqual([256, 256, true]);
    for (let row = 0; row < 256; row++)
      whole.set(pixels.subarray(256 * row, 256 * row + 256), (256 * y + row) * side + 256 * x);
  }
  return whole;
}

/** How many pixels differ from those of one large render, and how many that has. */
async function compared(tiles, input, steps, zoom, world = WORLD) {
  const { data } = await engine.run(input, steps, {
    ...world,
    width: 256 * 2 ** zoom,
    height: 256 * 2 ** zoom,
  });
  const [expected, got] = [new Uint32Array(data.buffer), stitched(tiles, zoom)];
  let [different, filled] = [0, 0];
  for (let i = 0; i < got.length; i++) {
    if (expected[i] >= 2 ** 24) filled++;
    if (got[i] !== (expected[i] >= 2 ** 24 ? expected[i] : 0)) different++;
  }
  expect(filled).toBeGreaterThan(100);
  return different;
}

describe('stitched tiles equal one large render', () => {
  test.each([
    STEPS,
    [points(pf.mean('v')), pf.shade({ rescaleDiscreteLevels: true })],
    [points(pf.by('kind')), pf.shade({ how: 'log' }), pf.dynspread({ threshold: 0.9 })],
    [
      pf.filter({ values: { kind: ['a'] } }),
      points(),
      pf.dynspread({ threshold: 0.8, maxPx: 4 }),
      pf.shade({ span: [1, 6] }),
    ],
    [points(pf.by('kind', pf.max('v'))), pf.spread({ px: 1, how: 'max' }), pf.shade()],
    [
      points(),
      pf.convolve({ sigma: 1 }),
      pf.normalize(),
      pf.threshold({ level: 0.1 }),
      pf.shade({ how: 'linear' }),
    ],
  ])('%j %j %j', async (...steps) => {
    const tiles = await tilesOf(ROWS, steps, { zoom: [0, 3] });
    for (const zoom of [0, 3]) expect(await compared(tiles, ROWS, steps, zoom)).toBe(0);
  });

  test('in metres, for a list that is stacked', async () => {
    const half = Math.PI * 6_378_137;
    const list = [1, -1].map((sign) => ({
      x: ROWS.lon.map((lon) => (sign * lon * half) / 180),
      y: ROWS.lat.map((lat) => lat * 1e5),
    }));
    const steps = [pf.points({ x: 'x', y: 'y' }), pf.shade({ cmap: 'red' }), pf.stack()];
    const tiles = await tilesOf(list, steps, { zoom: 2, units: 'meters' });
    expect(await compared(tiles, list, steps, 2, { xRange: [-half, half], yRange: [-half, half] })).toBe(0);
  });

  const ring = [
    [-100, -40],
    [95, -10],
    [20, 70],
    [-100, -40],
  ];
  const shapes = {
    type: 'FeatureCollection',
    features: [{ type: 'Feature', properties: {}, geometry: { type: 'Polygon', coordinates: [ring] } }],
  };
  const raster = {
    kind: 'grid',
    width: 3,
    height: 2,
    xRange: [-100, 20],
    yRange: [-30, 50],
    data: [1, 2, 3, 4, 5, 9],
  };
  test.each([
    [shapes, [pf.polygons(), pf.shade()]],
    [
      shapes,
      [pf.lines({ lineWidth: 5, agg: pf.any() }), pf.threshold(), pf.shade({ span: [0, 1], how: 'linear' })],
    ],
    [raster, [pf.regrid({ interpolate: 'nearest' }), pf.shade()]],
  ])('of shapes and rasters: %#', async (input, steps) => {
    expect(await compared(await tilesOf(input, steps, { zoom: 3 }), input, steps, 3)).toBe(0);
  });

  test('from streamed files, from DuckDB, and from a function that loads each supertile', async () => {
    const steps = [points(pf.by('kind')), pf.shade(), pf.spread()];
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const duckdb = await (await DuckDBInstance.create()).connect();
    const rows = Array.from(ROWS.lon, (lon, i) => `${lon},${ROWS.lat[i]},${ROWS.kind[i]}`);
    writeFileSync(path('rows.csv'), ['lon,lat,kind', ...rows].join('\n'));
    await duckdb.run(
      `CREATE TABLE t AS FROM read_csv('${path('rows.csv')}'); COPY t TO '${path('rows.parquet')}' (ROW_GROUP_SIZE 8192)`,
    );
    const load = ({ xRange, yRange }) =>
      engine.run(ROWS, [pf.filter({ ranges: { lon: xRange, lat: yRange } })]);
    const pngs = (tiles) => tileNames(tiles.keys()).map((name) => [name, tiles.get(name)]);
    const expected = pngs(await tilesOf(ROWS, steps, { zoom: [2, 3] }));
    for (const [input, options] of [
      [await pf.streamSource(readFileSync(path('rows.parquet')))],
      [await pf.sqlSource({ duckdb, table: 't' })],
      [null, { load }],
    ])
      expect(pngs(await tilesOf(input, steps, { zoom: [2, 3], ...options }))).toEqual(expected);
  });
});

const NEW_YORK = { lon: [-74.006], lat: [40.7128] };

test('New York is in tile 1/0/0, and empty space costs nothing down to level 22', async () => {
  const stream = await pf.streamSource(tableToIPC(tableFromArrays(NEW_YORK)));
  const load = vi.fn(() => NEW_YORK);
  for (const [input, options] of [[NEW_YORK], [stream], [null, { load }]]) {
    const names = tileNames(
      (await tilesOf(input, [points(), pf.shade()], { zoom: [0, 22], ...options })).keys(),
    );
    expect(names).toHaveLength(23);
    expect(names).toEqual(
      expect.arrayContaining(['0/0/0.png', '1/0/0.png', '10/301/385.png', '16/19295/24640.png']),
    );
  }
  expect(load.mock.calls.length).toBeLessThan(4 * 23);
});

test('a point on a border or a corner is counted once', async () => {
  const corners = {
    lon: Float64Array.of(0, -90, 180, -180, 45),
    lat: Float64Array.of(0, 0, LIMIT, -LIMIT, 66.51326044311186),
  };
  for (const input of [corners, await pf.streamSource(tableToIPC(tableFromArrays(corners)))])
    expect(
      stitched(await tilesOf(input, [points(), pf.shade()], { zoom: 3, supertile: 1 }), 3).filter(Boolean),
    ).toHaveLength(5);
});

test('a background fills only the tiles that have data, and postProcess can change or drop a tile', async () => {
  const seen = [];
  const postProcess = (image, tile) => (
    seen.push(tile),
    tile.z === 0 ? null : void image.data.set([1, 2, 3, 4])
  );
  const tiles = await tilesOf(NEW_YORK, [points(), pf.shade(), pf.background({ color: 'red' })], {
    zoom: [0, 1],
    postProcess,
  });
  expect(seen).toEqual([
    { z: 0, x: 0, y: 0 },
    { z: 1, x: 0, y: 0 },
  ]);
  expect(tileNames(tiles.keys())).toEqual(['1/0/0.png']);
  expect([...decode(tiles.get('1/0/0.png')).data.subarray(0, 8)]).toEqual([1, 2, 3, 4, 255, 0, 0, 255]);
});

test('TileJSON and the preview describe the tiles, and keep text as text', async () => {
  const tiles = await tilesOf(NEW_YORK, STEPS, {
    zoom: [1, 4],
    name: '</title><script>',
    attribution: '<b>Us</b>',
    url: 'https://example.org/t',
  });
  const text = (name) => new TextDecoder().decode(tiles.get(name));
  expect(JSON.parse(text('tiles.json'))).toMatchObject({
    tilejson: '3.0.0',
    tiles: ['https://example.org/t/{z}/{x}/{y}.png'],
    tileSize: 256,
    minzoom: 1,
    maxzoom: 4,
    bounds: [-90, expect.closeTo(21.943, 3), -67.5, expect.closeTo(40.98, 2)],
  });
  expect(text('index.html').match(/<script>|<b>Us/g)).toEqual(['<script>']);
});

test('a template gets into the TileJSON as it is', async () => {
  const run = (url) => tilesOf(NEW_YORK, STEPS, { zoom: 0, url });
  const template = 'https://example.org/{z}/{x}/{y}.png?v=2';
  expect(JSON.parse(Buffer.from((await run(template)).get('tiles.json'))).tiles).toEqual([template]);
});

const readerOf = (file) => {
  const bytes = readFileSync(file);
  return new PMTiles({
    getKey: () => file,
    getBytes: async (offset, length) => ({
      data: Uint8Array.from(bytes.subarray(offset, offset + length)).buffer,
    }),
  });
};

describe('PMTiles', () => {
  test('the pmtiles package reads the archive', async () => {
    const options = { zoom: [0, 3], name: 'Clouds' };
    const tiles = await tilesOf(ROWS, STEPS, options);
    expect(
      await pf.renderTiles(engine, ROWS, STEPS, { ...options, supertile: 2, out: path('a.pmtiles') }),
    ).toEqual({ written: tileNames(tiles.keys()).length, existing: 0 });
    const reader = readerOf(path('a.pmtiles'));
    expect(await reader.getHeader()).toMatchObject({
      specVersion: 3,
      tileType: 2,
      minZoom: 0,
      maxZoom: 3,
      minLon: -180,
      maxLon: 180,
      clustered: true,
    });
    expect(await reader.getMetadata()).toMatchObject({ name: 'Clouds' });
    for (let i = 0; i < 64; i++) {
      const found = await reader.getZxy(3, i % 8, i >> 3);
      expect(found && new Uint8Array(found.data)).toEqual(tiles.get(`3/${i % 8}/${i >> 3}.png`));
    }
    expect(existsSync(path('a.pmtiles.parts'))).toBe(false);
    expect(
      (await pf.renderTiles(engine, ROWS, STEPS, { ...options, supertile: 2, out: path('a.pmtiles') }))
        .written,
    ).toBe(0);
  });

  test('also where it has leaf directories', async () => {
    // An earlier run has left many small files as tiles, which spares drawing them.
    const [out, random, places] = [path('many.pmtiles'), seeded(1), new Map()];
    const postProcess = vi.fn().mockRejectedValueOnce(new Error('Stopped.'));
    await failure(pf.renderTiles(engine, NEW_YORK, STEPS, { zoom: 14, out, postProcess }));
    for (let x = 0; x < 100; x++) mkdirSync(`${out}.parts/14/${x}`, { recursive: true });
    for (let i = 0; i < 9000; i++)
      places.set(`14/${i % 100}/${Math.floor(random() * 2 ** 14)}`, 'x'.repeat(1 + 300 * random()));
    for (const [name, content] of places) writeFileSync(`${out}.parts/${name}.png`, content);
    await pf.renderTiles(engine, NEW_YORK, STEPS, { zoom: 14, out, postProcess });
    const reader = readerOf(out);
    expect((await reader.getHeader()).leafDirectoryLength).toBeGreaterThan(0);
    for (const [name, content] of [...places].slice(0, 300))
      expect((await reader.getZxy(...name.split('/').map(Number))).data.byteLength).toBe(content.length);
  });
});

describe('the command', () => {
  writeFileSync(path('rows.arrow'), tableToIPC(tableFromArrays(ROWS)));
  const args = (out, ...more) => [
    'tiles',
    path('rows.arrow'),
    '--lon',
    'lon',
    '--lat',
    'lat',
    '--zoom',
    '0-5',
    '--spread',
    '1',
    '--out',
    path(out),
    ...more,
  ];
  const whole = async () => (
    existsSync(path('whole')) || expect((await command(args('whole'))).code).toBe(0),
    filesIn(path('whole'))
  );

  test('a run that is killed resumes to the same bytes', async () => {
    const child = spawn(process.execPath, [cli, ...args('killed'), '--backend', 'cpu']);
    await vi.waitUntil(() => existsSync(path('killed', '4')), { interval: 2, timeout: 60_000 });
    await new Promise((resolve) => child.once('exit', resolve).kill('SIGKILL'));
    const left = filesIn(path('killed'));
    expect(left['tiles.json']).toBeUndefined();
    const [expected, { stderr }] = [await whole(), await command(args('killed'))];
    const [all, had] = [expected, left].map((files) => tileNames(Object.keys(files)).length);
    expect(stderr).toBe(`Wrote ${all - had} tiles to ${path('killed')}, which had ${had}.\n`);
    expect(filesIn(path('killed'))).toEqual(expected);
  });

  test('shards together equal one run, also as an archive', async () => {
    const runs = await Promise.all(
      ['1/3', '2/3', '3/3'].map((shard) => command(args('shards', '--shard', shard))),
    );
    expect(runs.map(({ stderr }) => /^Wrote [1-9]/.test(stderr))).toEqual([true, true, true]);
    expect(filesIn(path('shards'))).toEqual(await whole());
    for (const shard of ['0/2', '1/2']) {
      expect(existsSync(path('shards.pmtiles'))).toBe(false);
      await command(args('shards.pmtiles', '--shard', shard));
    }
    await command(args('whole.pmtiles'));
    expect(readFileSync(path('shards.pmtiles')).equals(readFileSync(path('whole.pmtiles')))).toBe(true);
  });

  test("another job's tiles are kept, unless it is told to overwrite them, and other files always are", async () => {
    await command(args('mixed', '--zoom', '0-2'));
    writeFileSync(path('mixed', 'notes.txt'), 'Mine.');
    const before = filesIn(path('mixed'));
    expect(await command(args('mixed', '--zoom', '0-2', '--cmap', 'fire'))).toEqual({
      code: 1,
      stderr: expect.stringContaining('holds other tiles'),
    });
    expect(filesIn(path('mixed'))).toEqual(before);
    await command(args('mixed', '--zoom', '0', '--overwrite'));
    expect(Object.keys(filesIn(path('mixed')))).toEqual([
      '0/0/0.png',
      'index.html',
      'notes.txt',
      'pixelfold/job.json',
      'pixelfold/scales-0.json',
      'tiles.json',
    ]);
  });

  test.each([
    [['--zoom', '3-1'], 'zoom must be a level, or the lowest and the highest'],
    [['--shard', '4/3'], 'shard must be such as "2/8"'],
    [['--x', 'lon'], 'give --lon and --lat, or for metres --x and --y'],
    [['--public'], '--public goes only with --out s3://'],
  ])('%j is misuse', async (more, message) =>
    expect(await command(args('unused', ...more))).toEqual({
      code: 2,
      stderr: expect.stringContaining(message),
    }),
  );

  test('it writes to S3, privately unless asked, and resumes there', async () => {
    const server = new S3rver({
      address: '127.0.0.1',
      port: 0,
      silent: true,
      directory: path('s3'),
      configureBuckets: [{ name: 'maps' }],
    });
    const endpoint = `http://127.0.0.1:${(await server.run()).port}`;
    const credentials = { accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' };
    const env = {
      AWS_ACCESS_KEY_ID: 'S3RVER',
      AWS_SECRET_ACCESS_KEY: 'S3RVER',
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_SESSION_TOKEN: '',
      AWS_PROFILE: '',
    };
    vi.stubEnv('AWS_EC2_METADATA_DISABLED', 'true');
    const client = new S3Client({ endpoint, credentials, region: 'us-east-1', forcePathStyle: true });
    onTestFinished(() => (client.destroy(), vi.unstubAllEnvs(), server.close()));
    const permissions = new Map();
    server.httpServer.on(
      'request',
      ({ method, url, headers }) =>
        method === 'PUT' && permissions.set(url.split('?')[0], headers['x-amz-acl']),
    );
    const run = (out, ...more) =>
      command([...args('', '--zoom', '0-2'), '--out', out, '--endpoint', endpoint, ...more], env);

    expect((await run('s3://maps/a b/')).code).toBe(0);
    await command(args('small', '--zoom', '0-2'));
    for (const [name, bytes] of Object.entries(filesIn(path('small')))) {
      const object = await client.send(new GetObjectCommand({ Bucket: 'maps', Key: `a b/${name}` }));
      expect([await object.Body.transformToString('base64'), object.ContentType === 'image/png']).toEqual([
        bytes,
        name.endsWith('.png'),
      ]);
    }
    expect(new Set(permissions.values())).toEqual(new Set([undefined]));
    expect((await run('s3://maps/a b')).stderr).toMatch(/Wrote 0 tiles .* which had \d+/);
    await run('s3://maps/open', '--public');
    expect(['0/0/0.png', 'pixelfold/job.json'].map((name) => permissions.get(`/maps/open/${name}`))).toEqual([
      'public-read',
      undefined,
    ]);
    const { tiles } = await (await fetch(`${endpoint}/maps/open/tiles.json`)).json();
    expect(tiles).toEqual([`${endpoint}/maps/open/{z}/{x}/{y}.png`]);
    expect((await run('s3://maps/open')).stderr).toContain('the other choice of public');
    expect((await run('s3://me:secret@maps/a')).stderr).toMatch(/^(?!.*secret).*takes no login/);

    // As AWS answers for a bucket whose ACLs are disabled, or whose public access is blocked.
    const [serve] = server.httpServer.listeners('request');
    for (const [status, code] of [
      [400, 'AccessControlListNotSupported'],
      [403, 'AccessDenied'],
    ]) {
      server.httpServer
        .removeAllListeners('request')
        .on('request', (request, response) =>
          request.headers['x-amz-acl']
            ? response.writeHead(status).end(`<Error><Code>${code}</Code><Message>No</Message></Error>`)
            : serve(request, response),
        );
      expect((await run(`s3://maps/${code}`, '--public')).stderr).toContain('Run again without public');
      expect((await run(`s3://maps/${code}`)).stderr).toMatch(/^Wrote [1-9]/m);
    }
    expect(await run('s3://absent/a')).toEqual({
      code: 1,
      stderr: expect.stringContaining('The specified bucket does not exist'),
    });
  });
});

test("of shards that start together, one measures each level's colours", async () => {
  const [out, measured] = [new Map(), []];
  const onProgress = ({ phase, loaded }) => phase === 'scales' && loaded === 1 && measured.push(phase);
  await Promise.all(
    ['1/2', '2/2'].map((shard) =>
      pf.renderTiles(engine, ROWS, STEPS, { out, zoom: [2, 3], supertile: 1, shard, onProgress }),
    ),
  );
  expect(measured).toHaveLength(2);
});

test.each([
  [[pf.histogram({ column: 'v' })], {}, 'needs a step that fills a view'],
  [[points()], {}, 'the steps must end in one image'],
  [[points(), pf.contours(), pf.lines(), pf.shade()], {}, 'contours: for tiles it needs a list of levels'],
  [STEPS, { load: () => ROWS }, 'needs either an input or load'],
  [STEPS, { zoom: 23 }, 'from 0 to 22'],
  [STEPS, { signal: AbortSignal.abort() }, 'Cancelled'],
])('%j with %j is refused', async (steps, options, message) =>
  expect((await failure(tilesOf(ROWS, steps, { zoom: 1, ...options }))).message).toContain(message),
);

describe('what is there already', () => {
  const steps = [pf.points({ x: 'lon', y: 'lat' }), pf.shade()];
  const NEW_YORK = { lon: [-74], lat: [40.7] };

  test("someone else's page and photos outlast overwrite", async () => {
    const site = new Map([['index.html', Uint8Array.of(1)]]);
    const { message } = await failure(
      pf.renderTiles(engine, NEW_YORK, steps, { out: site, zoom: 0, overwrite: true }),
    );
    expect([message, site.size]).toEqual([expect.stringContaining('has its own index.html'), 1]);
    const out = new Map([['2024/05/01.png', Uint8Array.of(1)]]);
    await pf.renderTiles(engine, NEW_YORK, steps, { out, zoom: 0, overwrite: true });
    expect(out.has('2024/05/01.png')).toBe(true);
  });

  test('another outline in the same tiles is not taken for a run to resume', async () => {
    const out = new Map();
    const render = (north) =>
      pf.renderTiles(
        engine,
        {
          type: 'Polygon',
          coordinates: [
            [
              [0, 0],
              [9, 0],
              [9, north],
              [0, 0],
            ],
          ],
        },
        [pf.polygons(), pf.shade()],
        { out, zoom: 0 },
      );
    await render(9);
    expect(await render(9)).toEqual({ written: 0, existing: 1 });
    expect((await failure(render(20))).message).toContain('holds other tiles');
  });

  test('a run that overwrites an archive can be stopped and resumed', async () => {
    const options = { out: path('again.pmtiles'), zoom: [0, 2] };
    await pf.renderTiles(engine, { lon: [5], lat: [5] }, steps, options);
    const stop = new AbortController();
    const onProgress = ({ phase }) => phase === 'tiles' && stop.abort();
    const stopped = pf.renderTiles(engine, NEW_YORK, steps, {
      ...options,
      overwrite: true,
      signal: stop.signal,
      onProgress,
    });
    expect((await failure(stopped)).code).toBe('aborted');
    expect(await pf.renderTiles(engine, NEW_YORK, steps, options)).toEqual({ written: 2, existing: 1 });
    expect(await pf.renderTiles(engine, NEW_YORK, steps, options)).toEqual({ written: 0, existing: 3 });
  });
});

test('load may give nothing', async () => {
  const load = ({ xRange, yRange }) =>
    xRange[0] < -74 && xRange[1] > -74 && yRange[1] > 41 ? { lon: [-74], lat: [40.7] } : null;
  const out = new Map();
  await pf.renderTiles(engine, null, [pf.points({ x: 'lon', y: 'lat' }), pf.shade(), pf.spread({ px: 1 })], {
    out,
    zoom: 1,
    supertile: 1,
    load,
  });
  expect([...out.keys()].filter((name) => name.endsWith('.png'))).toEqual(['1/0/0.png']);
});

test('a shade with a span needs no pass to measure, and gives the same tiles as one that has one', async () => {
  const shade = pf.shade({ how: 'log', span: [1, 20] });
  const render = async (agg) => {
    const [out, phases] = [new Map(), new Set()];
    await pf.renderTiles(engine, ROWS, [pf.points({ x: 'lon', y: 'lat', agg }), shade], {
      out,
      zoom: 1,
      onProgress: ({ phase }) => phases.add(phase),
    });
    return [[...phases], out.get('1/0/0.png')];
  };
  const [[plain, tile], [summary, same]] = [
    await render(pf.count()),
    await render(pf.summary({ n: pf.count() })),
  ];
  expect([plain, summary, tile]).toEqual([['tiles'], ['scales', 'tiles'], same]);
});
