import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { bundle, DATA, root } from './bundle.js';
import { buildDemoPyramid } from './demo-pyramid.js';
import { buildDemoTiles } from './demo-tiles.js';

export const DEMOS = join(root, 'demos');

/** Bundles the gallery's scripts into `outdir`, and returns it. */
export async function buildDemoScripts(outdir) {
  const scripts = readdirSync(DEMOS).filter((name) => name.endsWith('.ts'));
  await rm(outdir, { recursive: true, force: true });
  await bundle({
    entryPoints: [
      { in: 'src/standalone.ts', out: 'pixelfold' },
      ...scripts.map((name) => ({ in: `demos/${name}`, out: name.slice(0, -3) })),
    ],
    minify: true,
    outdir,
  });
  return outdir;
}

/** The server would only answer that there is no such file. */
function reportAndThrow(error) {
  console.error(`The gallery's pyramid could not be built. ${error.stderr || error.message}`);
  throw error;
}

/** Returns the folders that together make the site. */
export async function buildSite(outdir, dist) {
  await buildDemoScripts(outdir);
  let pyramid;
  return [
    // Built when its page first asks for it, so that the site starts no later.
    ['/galaxy/', () => (pyramid ??= buildDemoPyramid(dist).catch(reportAndThrow))],
    ['/data/', DATA],
    ['/tiles/', await buildDemoTiles(dist)],
    ['/', outdir],
    ['/', DEMOS],
  ];
}

/** The same site in one folder, with only the data that its pages name. Files of other names there are kept. */
export async function writeSite(folder, dist) {
  const scratch = await mkdtemp(join(tmpdir(), 'pixelfold-'));
  const texts = readdirSync(DEMOS)
    .filter((name) => /\.(html|ts|yaml)$/.test(name))
    .map((name) => readFileSync(join(DEMOS, name), 'utf8'));
  const isWanted = (from, path) =>
    from === DATA
      ? path === from || texts.some((text) => text.includes(`data/${basename(path)}`))
      : !/(tsconfig\.json|\.map)$/.test(path);
  for (const [prefix, mounted] of await buildSite(scratch, dist)) {
    const from = typeof mounted === 'function' ? await mounted() : mounted;
    await cp(from, join(folder, prefix), { recursive: true, filter: (path) => isWanted(from, path) });
  }
  await rm(scratch, { recursive: true });
  if (existsSync(join(dist, 'app.schema.json')))
    await cp(join(dist, 'app.schema.json'), join(folder, 'app.schema.json'));
}
