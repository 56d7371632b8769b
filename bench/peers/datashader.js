// Runs Datashader on a suite's data, if Python can import it.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PYTHON = process.env.PYTHON ?? 'python3';
const script = (name) => fileURLToPath(new URL(name, import.meta.url));

export function datashaderVersion() {
  const { status, stdout } = spawnSync(PYTHON, ['-c', 'import datashader; print(datashader.__version__)'], {
    encoding: 'utf8',
  });
  return status === 0 ? stdout.trim() : undefined;
}

/** For each workload, the quicker of one core and Dask, its time for every frame, and the values of the last. */
export function runDatashader({ kind, make, workloads }) {
  const folder = mkdtempSync(join(tmpdir(), 'pixelfold-bench-'));
  const save = (columns = {}) =>
    Object.fromEntries(
      Object.entries(columns).map(([name, values]) => {
        writeFileSync(join(folder, name), values);
        return [name, values.constructor.name.replace('Array', '').toLowerCase()];
      }),
    );
  try {
    const data = make();
    writeFileSync(
      join(folder, 'job.json'),
      JSON.stringify({
        kind,
        workloads,
        table: save(data.vertices ?? data),
        triangles: save(data.triangles),
      }),
    );
    const reports = JSON.parse(
      execFileSync(PYTHON, [script('datashader_peer.py'), folder], { encoding: 'utf8' }),
    );
    return reports.map((report, i) => ({
      ...report,
      values: new Float64Array(new Uint8Array(readFileSync(join(folder, `result${i}`))).buffer),
    }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The time of each run and the last paths, or undefined without scikit-image, which Datashader's bundling needs. */
export function bundleWithDatashader(ends) {
  if (spawnSync(PYTHON, ['-c', 'import datashader, skimage']).status !== 0) return undefined;
  const options = { input: JSON.stringify(ends), encoding: 'utf8', maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(PYTHON, [script('datashader_bundling.py')], options));
}

/** Writes the tiles under `folder`, and returns the time that took. */
export function tileWithDatashader(folder, columns, job) {
  for (const [name, values] of Object.entries(columns)) writeFileSync(join(folder, name), values);
  const args = [script('datashader_tiles.py'), folder, JSON.stringify(job)];
  return Number(execFileSync(PYTHON, args, { encoding: 'utf8', stdio: 'pipe' }));
}
