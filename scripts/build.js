import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { bundle, root } from './bundle.js';

await rm(join(root, 'dist'), { recursive: true, force: true });

// For bundlers and Node: dependencies stay imports.
await bundle({
  entryPoints: { index: 'src/index.ts', elements: 'src/elements/index.ts' },
  packages: 'external',
  outdir: 'dist',
});

// For a script tag: everything included.
await bundle({ entryPoints: { pixelfold: 'src/standalone.ts' }, minify: true, outdir: 'dist' });
