import { build } from 'esbuild';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const INCLUDE = /^#include "(.+)"$/gm;

/** Turns a .wgsl file into a Shader object. `#include "lib/x.wgsl"` names a file under shaders/. */
const wgsl = {
  name: 'wgsl',
  setup(builder) {
    builder.onLoad({ filter: /\.wgsl$/ }, async ({ path }) => {
      const text = await readFile(path, 'utf8');
      const includes = [...text.matchAll(INCLUDE)].map(([, file]) => file);
      const source = text
        .replace(INCLUDE, '')
        .replace(/\/\/.*$/gm, '')
        .replace(/\s*\n\s*/g, '\n');
      const imports = includes.map((file, i) => `import include${i} from ${JSON.stringify(`./${file}`)};`);
      const fields = `name: ${JSON.stringify(basename(path, '.wgsl'))}, source: ${JSON.stringify(source)}`;
      return {
        contents: `${imports.join('')} export default { ${fields}, includes: [${includes.map((_, i) => `include${i}`)}] };`,
        resolveDir: join(root, 'shaders'),
      };
    });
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
    plugins: [wgsl],
    logLevel: 'warning',
    ...options,
  });
}
