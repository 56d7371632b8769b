// Packs Pixelfold, and installs the tarball in a project outside the checkout.
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { findBrowser } from '../../scripts/browser.js';
import { root } from '../../scripts/bundle.js';
import { createProject, run } from './project.js';

const TOOLS = ['react', 'react-dom', '@types/react', 'vite', 'esbuild', 'typescript', '@duckdb/node-api'];

export default async function setup({ provide }) {
  const scratch = await mkdtemp(join(tmpdir(), 'pixelfold-'));
  await run('npm', ['pack', '--pack-destination', scratch], root);
  const tarball = join(scratch, (await readdir(scratch))[0]);
  const project = await createProject(join(scratch, 'app'), [
    tarball,
    ...TOOLS.map((name) => `${name}@${manifest.devDependencies[name]}`),
  ]);
  provide('tarball', tarball);
  provide('project', project);
  await findBrowser();
  return () => rm(scratch, { recursive: true, force: true });
}
