// Builds a pyramid of generated clusters, and measures what a page fetches from it.
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { serve } from '../scripts/serve.js';
import { runDatashader } from './peers/datashader.js';

const ROWS_A_FILE = 10e6;
const LATENCY_MS = 50;
const FRAMES = 60;
const HOVERED = { frames: [0, 20, 40], shares: [0.35, 0.45, 0.55, 0.65] };
/** The frames whose counts are compared with Datashader's. */
const COMPARED = [0, 25, 45];
/** About what the command gives DuckDB by default. */
const DUCKDB_MEMORY = '1.9GB';

const quoted = (path) => `'${path.replaceAll("'", "''")}'`;
const sizesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => statSync(join(folder, name)))
    .filter((each) => each.isFile())
    .map(({ size }) => size);
const total = (numbers) => numbers.reduce((sum, each) => sum + each, 0);

async function withDuckDb(folder, work) {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const instance = await DuckDBInstance.create(':memory:', {
    memory_limit: DUCKDB_MEMORY,
    temp_directory: join(folder, 'spill'),
  });
  const connection = await instance.connect();
  return work(connection).finally(() => [connection, instance].forEach((each) => each.closeSync()));
}

/** The distribution of demos/lib/clusters.ts. Files that are there already stay. */
async function writeClusters(duckdb, folder, rows) {
  const uniform = (which) => `((CAST(hash(4 * i + ${which}) >> 11 AS DOUBLE) + 5e-1) / 9007199254740992e0)`;
  const byCluster = (...values) =>
    `CASE i % 5 ${values.map((value, k) => `WHEN ${k} THEN ${value}e0`).join(' ')} END`;
  mkdirSync(folder, { recursive: true });
  for (let from = 0; from < rows; from += ROWS_A_FILE) {
    const [draft, path] = ['.draft', `${String(from).padStart(12, '0')}.parquet`].map((name) =>
      join(folder, name),
    );
    if (existsSync(path)) continue;
    await duckdb.run(`COPY (
      SELECT CAST(${byCluster(2, 2, -2, -2, 0)} + radius * cos(angle) AS FLOAT) AS x,
        CAST(${byCluster(2, -2, -2, 2, 0)} + radius * sin(angle) AS FLOAT) AS y,
        CAST(10 * (i % 5) + 4 + 6 * (${uniform(2)} + ${uniform(3)}) AS FLOAT) AS value, CAST(i % 5 + 1 AS UTINYINT) AS cluster
      FROM (SELECT i, ${byCluster(0.03, 0.1, 0.5, 1, 3)} * sqrt(-2 * ln(${uniform(0)})) AS radius, 2 * pi() * ${uniform(1)} AS angle
        FROM range(${from}, ${Math.min(from + ROWS_A_FILE, rows)}) AS t(i))
    ) TO ${quoted(draft)} (FORMAT parquet)`);
    renameSync(draft, path);
  }
}

/** DuckDB's own copy of the rows in the order of a Z curve, with the same memory. */
async function timeSortedCopy(duckdb, input, output) {
  const cell = (name) => `CAST(floor((CAST(${name} AS DOUBLE) + 32) * 16777216) AS BIGINT)`;
  let query = `SELECT *, ${cell('x')} AS u, ${cell('y')} AS v FROM ${quoted(join(input, '*.parquet'))}`;
  for (const bits of [16, 8, 4, 2, 1]) {
    const mask = (2n ** 64n - 1n) / (2n ** BigInt(bits) + 1n);
    const spread = (name) => `(${name} | ${name} * ${2 ** bits}) & ${mask} AS ${name}`;
    query = `SELECT * REPLACE (${spread('u')}, ${spread('v')}) FROM (${query})`;
  }
  const start = performance.now();
  await duckdb.run(`COPY (SELECT * EXCLUDE (u, v) FROM (${query}) ORDER BY u | v * 2) TO ${quoted(output)}`);
  const ms = performance.now() - start;
  rmSync(output);
  return ms;
}

function timeBuild(dist, input, out, reductions) {
  const printPeak =
    'data:text/javascript,process.on("exit", () => console.log(1024 * process.resourceUsage().maxRSS))';
  const args = [
    'pyramid',
    input,
    '--out',
    out,
    '--overwrite',
    ...reductions.flatMap((each) => ['--agg', each]),
  ];
  const start = performance.now();
  const peak = execFileSync(process.execPath, ['--import', printPeak, join(dist, 'cli.js'), ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return { ms: performance.now() - start, peakBytes: Number(peak), reductions };
}

/** A request that starts after another's answer is one round trip further on. That includes waits for a connection. */
function roundTripsOf(starts) {
  let [trips, answered] = [0, -Infinity];
  for (const start of starts) {
    if (start < answered) continue;
    trips++;
    answered = start + LATENCY_MS;
  }
  return trips;
}

async function explore(inBrowser, folder, backend, latency) {
  const starts = [];
  const slowly = async () => (starts.push(performance.now()), latency && (await wait(latency)), folder);
  const server = await serve([['/', slowly]], 0, { 'access-control-allow-origin': '*' });
  const work = async (_, __, page) => {
    const call = (name, ...args) =>
      page.evaluate((method, given) => globalThis.bench.pyramid[method](...given), name, args);
    const open = () => call('open', `${server.url}/pyramid.json`, backend);
    const withTrips = async (...args) => {
      starts.length = 0;
      return { ...(await call(...args)), trips: latency ? roundTripsOf(starts) : undefined };
    };
    // This loads the code and compiles the kernels. Each `open` then starts with an empty cache.
    await open();
    for (const frame of [0, 20, FRAMES - 1]) await call('drawFrame', frame);
    const manifestBytes = await open();
    const first = await withTrips('drawAll');

    await open();
    const frames = await call('explore');
    const heap = await (await page.createCDPSession()).send('Runtime.getHeapUsage');
    const pageBytes = heap.totalSize + (heap.backingStorageSize ?? 0) + (await call('engineBytes'));
    const coldFrames = [];
    for (let frame = 0; frame < FRAMES && !latency; frame++)
      coldFrames.push(await open().then(() => call('drawFrame', frame)));
    const hovers = [];
    for (const frame of HOVERED.frames) {
      await open();
      await call('plotFrame', frame);
      for (const share of HOVERED.shares) hovers.push(await withTrips('hover', share));
    }
    return { latency, manifestBytes, first, frames, coldFrames, hovers, pageBytes };
  };
  return inBrowser(work).finally(server.close);
}

async function readColumns(duckdb, input, rows) {
  const columns = { x: new Float32Array(rows), y: new Float32Array(rows), cluster: new Uint8Array(rows) };
  const result = await duckdb.stream(`SELECT x, y, cluster FROM ${quoted(join(input, '*.parquet'))}`);
  for (let at = 0, chunk; (chunk = await result.fetchChunk())?.rowCount; at += chunk.rowCount)
    Object.values(columns).forEach((values, i) => values.set(chunk.getColumnValues(i), at));
  return columns;
}

/** Datashader draws the same snapped views, from the same rows in memory. */
async function compareWithDatashader(dist, folder, columns, boxes) {
  const pf = await import(pathToFileURL(join(dist, 'index.js')).href);
  const [source, engine] = [
    await pf.pyramidSource(join(folder, 'pyramid.json')),
    await pf.createEngine({ backend: 'cpu' }),
  ];
  const views = boxes.map((box) => source.snap(box));
  const counts = [pf.points({ x: 'x', y: 'y', agg: pf.count() })];
  const workloads = [
    { steps: [...counts, pf.shade(), pf.dynspread()], views },
    ...COMPARED.map((frame) => ({ steps: counts, views: [views[frame + 1], views[frame + 1]] })),
  ];
  const [{ times, way }, ...grids] = runDatashader({ kind: 'points', make: () => columns, workloads });
  let differences = 0;
  for (const [i, { values }] of grids.entries()) {
    const { data } = await engine.run(source, counts, views[COMPARED[i] + 1]);
    differences += values.filter((value, cell) => value !== data[cell]).length;
  }
  engine.destroy();
  return { ms: total(times.slice(1)) / FRAMES, way, differences };
}

/** With `keep`, the input, the pyramid and its build's figures stay in that folder, and a later run takes them from there. */
export async function measurePyramid(
  rows,
  { dist, inBrowser, boxes, backend, keep, reductions, withPeers, withDatashader },
) {
  const folder = keep ? join(keep, String(rows)) : mkdtempSync(join(tmpdir(), 'pixelfold-bench-'));
  const [input, out, record] = ['input', 'pyramid', 'build.json'].map((name) => join(folder, name));
  try {
    const build = existsSync(record) ? JSON.parse(readFileSync(record, 'utf8')) : {};
    const note = (figures) => writeFileSync(record, JSON.stringify(Object.assign(build, figures)));
    if (!build.ms) {
      await withDuckDb(folder, (duckdb) => writeClusters(duckdb, input, rows));
      note({ ...timeBuild(dist, input, out, reductions), inputBytes: total(sizesIn(input)) });
    }
    if (withPeers && !build.duckDbMs)
      note({
        duckDbMs: await withDuckDb(folder, (duckdb) =>
          timeSortedCopy(duckdb, input, join(folder, 'sorted.parquet')),
        ),
      });
    const passes = [];
    for (const latency of [0, LATENCY_MS]) passes.push(await explore(inBrowser, out, backend, latency));
    const columns =
      withPeers && withDatashader && (await withDuckDb(folder, (duckdb) => readColumns(duckdb, input, rows)));
    const datashader = columns ? await compareWithDatashader(dist, out, columns, boxes) : undefined;
    const sizes = sizesIn(out);
    return {
      rows,
      build: { ...build, outputBytes: total(sizes), largestBytes: Math.max(...sizes) },
      passes,
      datashader,
    };
  } finally {
    if (!keep) rmSync(folder, { recursive: true, force: true });
  }
}
