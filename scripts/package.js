import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { bundle, ONE_FILE } from './bundle.js';

/** The entry points for bundlers and Node, whose dependencies stay imports. */
export async function buildPackage(outdir) {
  await bundle({
    entryPoints: {
      index: 'src/index.ts',
      elements: 'src/elements/index.ts',
      auto: 'src/standalone.ts',
      react: 'src/hosts/react.ts',
      cli: 'src/hosts/cli/main.ts',
    },
    packages: 'external',
    external: ['node:*'],
    outdir,
  });
  // For React's server components. On the first line as it is, so that the source map holds.
  const react = join(outdir, 'react.js');
  await writeFile(react, `'use client';${await readFile(react, 'utf8')}`);
}

/** anywidget sends its module to the page as text, so it can load no parts. */
export const buildWidget = (outdir) =>
  bundle({ entryPoints: ['src/hosts/anywidget.ts'], ...ONE_FILE, outdir });
