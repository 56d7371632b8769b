// The suites that run in Node, on the CPU backend: streaming files, and a pyramid of tiles.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { tileWithDatashader } from './peers/datashader.js';

const ROWS_A_FILE = 25e6;
/** The clusters then cover about as much of the world as the United States do. */
const METRES_A_UNIT = 200_000;
const TILE_JOB = { maxZoom: 8, cmap: ['#00008b', '#ff0000', '#ffff00'], how: 'log' };

export async function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'pixelfold-bench-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

const pathsIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

/** x grows from row to row, as time does, so that a narrow view can skip row groups. */
async function writeParquet(folder, rows) {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const duckdb = await (await DuckDBInstance.create()).connect();
  for (let from = 0; from < rows; from += ROWS_A_FILE) {
    const path = join(folder, `${String(from).padStart(12, '0')}.parquet`).replaceAll("'", "''");
    await duckdb.run(
      `COPY (SELECT CAST(i / ${rows} AS FLOAT) AS x, CAST(hash(i) % 1000003 / 1000003 AS FLOAT) AS y, CAST(i % 97 AS FLOAT) AS v
      FROM range(${from}, ${Math.min(from + ROWS_A_FILE, rows)}) AS t(i)) TO '${path}' (ROW_GROUP_SIZE 1000000)`,
    );
  }
}

/** Each view is drawn by a process of its own, so that the peak of memory is that view's. */
export const measureStreaming = (dist, rows) =>
  inFolder(async (folder) => {
    await writeParquet(folder, rows);
    const child = fileURLToPath(new URL('stream-child.js', import.meta.url));
    const views = [
      ['count', { type: 'count' }, [0, 1]],
      ['mean', { type: 'mean', column: 'v' }, [0, 1]],
      ['count, 1% of x', { type: 'count' }, [0.5, 0.51]],
    ].map(([name, agg, xRange]) => {
      const job = JSON.stringify({ dist, paths: pathsIn(folder), agg, xRange });
      return { name, ...JSON.parse(execFileSync(process.execPath, [child, job], { encoding: 'utf8' })) };
    });
    return { rows, fileBytes: pathsIn(folder).reduce((sum, path) => sum + statSync(path).size, 0), views };
  });

export async function measureTiles(dist, clusters, withDatashader) {
  const pf = await import(pathToFileURL(join(dist, 'index.js')).href);
  const [x, y] = [clusters.x, clusters.y].map((values) =>
    Float64Array.from(values, (value) => value * METRES_A_UNIT),
  );
  const countTiles = (folder) => pathsIn(folder).filter((path) => path.endsWith('.png')).length;
  const { maxZoom, ...shading } = TILE_JOB;
  const ours = await inFolder(async (out) => {
    const start = performance.now();
    const engine = await pf.createEngine({ backend: 'cpu' });
    const steps = [pf.points({ x: 'x', y: 'y' }), pf.shade(shading)];
    await pf.renderTiles(engine, { x, y }, steps, { out, zoom: [0, maxZoom], units: 'meters' });
    engine.destroy();
    return { ms: performance.now() - start, tiles: countTiles(out) };
  });
  if (!withDatashader) return { Pixelfold: ours };
  const theirs = await inFolder(async (folder) => ({
    ms: tileWithDatashader(folder, { x, y }, TILE_JOB),
    tiles: countTiles(folder),
  }));
  return { Pixelfold: ours, Datashader: theirs };
}
