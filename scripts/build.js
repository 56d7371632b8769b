import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { bundle, root } from './bundle.js';
import { buildPackage } from './package.js';

await rm(join(root, 'dist'), { recursive: true, force: true });

await buildPackage('dist');
// For a script tag: everything included.
await bundle({ entryPoints: { pixelfold: 'src/standalone.ts' }, minify: true, outdir: 'dist' });
