import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { bundle, leaveOut, ONE_FILE } from './bundle.js';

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

/** Each notebook would carry proj4, which these two need, although Python does their job. */
const withoutProjections = {
  name: 'without-projections',
  setup: (builder) =>
    leaveOut(
      builder,
      /^\.\/(shapefile|projection)\.js$/,
      'in a notebook, read shapefiles and reproject with GeoPandas.',
    ),
};

/** anywidget sends its module to the page as text, so it can load no parts. */
export const buildWidget = (outdir) =>
  bundle({ entryPoints: ['src/hosts/anywidget.ts'], ...ONE_FILE, plugins: [withoutProjections], outdir });
