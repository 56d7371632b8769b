import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'rolldown';
import { bundle } from './bundle.js';

/** What a first picture needs on WebGPU. With all that it imports, it would otherwise be over a dozen files. */
const FIRST_KERNELS = /[\\/](aggregate|shade|spread)\.gpu-\w+\.js$/;

/** Minifiers leave the text of Lit's templates alone. */
const compactStyles = {
  name: 'compact-styles',
  transform: (code, id) =>
    id.includes('draft')
      ? code.replace(/\bcss\d*`[^`]*`/g, (styles) =>
          styles.replace(/\/\*.*?\*\//gs, '').replace(/\s*([{};,])\s+|(:) /g, '$1$2'),
        )
      : null,
};

/**
 * For a script tag: the package with its dependencies included. esbuild would cut the first download into dozens of
 * files, which compress badly, so Rolldown does the cutting.
 */
export async function buildScripts(outdir) {
  const draft = join(outdir, 'draft');
  await bundle({
    entryPoints: { pixelfold: 'src/standalone.ts' },
    packages: 'external',
    sourcemap: false,
    outdir: draft,
  });
  await build({
    input: { pixelfold: join(draft, 'pixelfold.js') },
    plugins: [compactStyles],
    // Otherwise the entry would also export what its parts share, under minified names.
    preserveEntrySignatures: 'strict',
    output: {
      dir: outdir,
      minify: true,
      comments: { legal: true, annotation: false, jsdoc: false },
      codeSplitting: {
        groups: [
          // All that the entry imports at once goes into one part, which compresses as a whole.
          { name: 'first', tags: ['$initial'], priority: 1 },
          { name: 'webgpu', test: FIRST_KERNELS },
        ],
      },
      chunkFileNames: 'parts/[hash].js',
    },
  });
  await rm(draft, { recursive: true });
}
