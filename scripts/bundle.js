import { build } from 'esbuild';
import { readdir } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { wgslPlugin } from './wgsl-plugin.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const DATA = join(root, 'node_modules', 'vega-datasets', 'data');

export const ONE_FILE = {
  splitting: false,
  sourcemap: false,
  minify: true,
  logOverride: { 'empty-import-meta': 'silent' },
};

const sources = new Map();

const OFFLINE = join('src', 'hosts', 'offline.ts');
/** Its data is always Arrow, and these readers would be over a third of it. */
const NOT_OFFLINE =
  /^yaml$|\/(in-worker|parquet|parquet\/load|groups|shapefile|projection|geotiff|netcdf[34]|zarr|cf-reader|esri)\.js$/;
/** The offline bundle can export itself again, and so reads its own text from the page. */
const OWN_TEXT = { contents: "export default document.getElementById('pixelfold').textContent" };

/** The modules that match are not bundled, and importing one on demand fails with this message. */
export function leaveOut(builder, filter, message) {
  builder.onResolve({ filter }, ({ kind }) =>
    kind === 'dynamic-import' ? { path: 'reader', namespace: 'left-out' } : undefined,
  );
  builder.onLoad({ filter: /./, namespace: 'left-out' }, () => ({
    contents: `throw new Error(${JSON.stringify(message)})`,
  }));
}

/** `import source from './x.js?source'` gives that module, bundled alone, as a string. `around` are those being bundled. */
const sourcePlugin = (around) => ({
  name: 'source',
  setup(builder) {
    builder.onResolve({ filter: /\?source$/ }, ({ path, resolveDir }) => ({
      path: relative(root, join(resolveDir, path.replace(/\.js\?source$/, '.ts'))),
      namespace: 'source',
    }));
    if (around.includes(OFFLINE)) leaveOut(builder, NOT_OFFLINE, 'here, only Arrow can be read.');
    builder.onLoad({ filter: /./, namespace: 'source' }, async ({ path }) => {
      if (around.includes(path)) return OWN_TEXT;
      const options = { entryPoints: [path], format: 'iife', ...ONE_FILE, write: false };
      if (!sources.has(path)) sources.set(path, bundle(options, [...around, path]));
      return { contents: (await sources.get(path)).outputFiles[0].text, loader: 'text' };
    });
  },
});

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

/** `import './folder/**\/*.ending?glob'` imports every file with that ending, at any depth, for its effects. */
const globPlugin = {
  name: 'glob',
  setup(builder) {
    builder.onResolve({ filter: /\?glob$/ }, ({ path, resolveDir }) => ({
      path: relative(root, join(resolveDir, path.replace(/\?glob$/, ''))),
      namespace: 'glob',
    }));
    builder.onLoad({ filter: /./, namespace: 'glob' }, async ({ path }) => {
      const [folder, ending] = path.split(/[\\/]\*\*[\\/]\*/);
      const resolveDir = join(root, folder);
      const files = (await readdir(resolveDir, { recursive: true })).filter((name) => name.endsWith(ending));
      const imports = files.sort().map((name) => `import ${JSON.stringify(`./${name}`)};`);
      return { contents: imports.join('\n'), resolveDir };
    });
  },
};

/** Bundles ES modules for browsers. Dynamic imports become chunks that load on demand. */
export function bundle({ plugins = [], ...options }, around = []) {
  return build({
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    splitting: true,
    sourcemap: true,
    chunkNames: 'chunks/[name]-[hash]',
    plugins: [...plugins, wgslPlugin, sourcePlugin(around), evaluatedPlugin, globPlugin],
    logLevel: 'warning',
    ...options,
  });
}
