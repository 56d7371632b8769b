import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'rolldown';
import { bundle } from './bundle.js';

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
 * files, which compress badly, so Rolldown does the cutting. `entries` are more entry points that share its chunks.
 */
export async function buildScripts(outdir, entries = {}) {
  const draft = join(outdir, 'draft');
  const entryPoints = { pixelfold: 'src/standalone.ts', ...entries };
  await bundle({ entryPoints, packages: 'external', sourcemap: false, outdir: draft });
  const input = Object.fromEntries(Object.keys(entryPoints).map((name) => [name, join(draft, `${name}.js`)]));
  const result = await build({
    input,
    plugins: [compactStyles],
    preserveEntrySignatures: 'allow-extension',
    output: { dir: outdir, minify: true, chunkFileNames: 'parts/[hash].js' },
  });
  await rm(draft, { recursive: true });
  return result;
}
