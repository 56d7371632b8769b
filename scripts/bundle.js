import { build } from 'esbuild';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { wgslPlugin } from './wgsl-plugin.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const DATA = join(root, 'node_modules', 'vega-datasets', 'data');

/** `import source from './x.js?source'` gives that module, bundled alone, as a string. */
const sourcePlugin = {
  name: 'source',
  setup(builder) {
    builder.onResolve({ filter: /\?source$/ }, ({ path, resolveDir }) => ({
      path: relative(root, join(resolveDir, path.replace(/\.js\?source$/, '.ts'))),
      namespace: 'source',
    }));
    builder.onLoad({ filter: /./, namespace: 'source' }, async ({ path }) => {
      const options = {
        entryPoints: [path],
        format: 'iife',
        splitting: false,
        sourcemap: false,
        minify: true,
        write: false,
      };
      return { contents: (await bundle(options)).outputFiles[0].text, loader: 'text' };
    });
  },
};

/** `import value from './x.js?evaluated'` gives that module's default export, worked out by the build. */
export async function evaluated(path) {
  const { outputFiles } = await bundle({
    entryPoints: [path],
    splitting: false,
    sourcemap: false,
    write: false,
  });
  const module = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  return `export default ${JSON.stringify(module.default)}`;
}

const evaluatedPlugin = {
  name: 'evaluated',
  setup(builder) {
    builder.onLoad({ filter: /\.ts$/ }, async ({ path, suffix }) =>
      suffix === '?evaluated' ? { contents: await evaluated(path) } : undefined,
    );
  },
};

/** Bundles ES modules for browsers. Dynamic imports become chunks that load on demand. */
export function bundle(options) {
  return build({
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    splitting: true,
    sourcemap: true,
    chunkNames: 'chunks/[name]-[hash]',
    plugins: [wgslPlugin, sourcePlugin, evaluatedPlugin],
    logLevel: 'warning',
    ...options,
  });
}
