import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { wgslPlugin } from './wgsl-plugin.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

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
    plugins: [wgslPlugin],
    logLevel: 'warning',
    ...options,
  });
}
