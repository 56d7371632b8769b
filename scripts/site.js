import { readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { bundle, DATA, root } from './bundle.js';
import { buildDemoTiles } from './demo-tiles.js';

/** Bundles the gallery's scripts into `outdir`, and returns the folders that together make the site. */
export async function buildSite(outdir, dist = join(root, 'dist')) {
  const scripts = readdirSync(join(root, 'demos')).filter((name) => name.endsWith('.ts'));
  await rm(outdir, { recursive: true, force: true });
  await bundle({
    entryPoints: [
      { in: 'src/standalone.ts', out: 'pixelfold' },
      ...scripts.map((name) => ({ in: `demos/${name}`, out: name.slice(0, -3) })),
    ],
    minify: true,
    outdir,
  });
  return [
    ['/data/', DATA],
    ['/tiles/', await buildDemoTiles(dist)],
    ['/', outdir],
    ['/', join(root, 'demos')],
  ];
}
