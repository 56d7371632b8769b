// The package as Node gets it, and a folder for each test file.
import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, inject } from 'vitest';

export const cli = join(inject('dist'), 'cli.js');
export const pf = await import(pathToFileURL(join(inject('dist'), 'index.js')).href);
export const engine = await pf.createEngine({ backend: 'cpu' });

export function useFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pixelfold-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

export const command = (args, env) =>
  new Promise((resolve) =>
    execFile(
      process.execPath,
      [cli, ...args, '--backend', 'cpu'],
      { env: { ...process.env, ...env } },
      (error, _, stderr) => resolve({ code: error?.code ?? 0, stderr }),
    ),
  );

export const failure = (promise) =>
  promise.then(
    () => ({ message: 'It did not fail.' }),
    ({ code, message }) => ({ code, message }),
  );

/** Every file under a folder, by its path with slashes. */
export function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = entries.map((entry) => join(entry.parentPath ?? entry.path, entry.name)).sort();
  return Object.fromEntries(
    paths.map((path) => [
      path.slice(folder.length + 1).replaceAll('\\', '/'),
      readFileSync(path).toString('base64'),
    ]),
  );
}
