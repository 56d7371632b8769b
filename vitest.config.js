import { defaultExclude, defineConfig } from 'vitest/config';
import { evaluated } from './scripts/bundle.js';

/** The files that work on millions of rows, or compile kernels for minutes. `npm run test:long` has them, so that `npm test` stays quick. */
export const LONG = [
  'gpu/large',
  'gpu/lines',
  'gpu/shapes',
  'gpu/spatial-index',
  'node/tiles',
  'pages/gallery',
  'pages/no-webgpu',
  'pages/responsive',
].map((name) => `tests/${name}.test.js`);

export default defineConfig({
  // For the tests that import the source as it is.
  plugins: [
    {
      name: 'evaluated',
      enforce: 'pre',
      load: (id) => (id.endsWith('?evaluated') ? evaluated(id.split('?')[0]) : null),
    },
  ],
  test: {
    exclude: [...defaultExclude, ...LONG, 'tests/cluster/**', 'tests/package/**'],
    globalSetup: 'tests/support/setup.js',
    // Compiling kernels takes one core and running them takes all, so a second file at a time pays and a third does not.
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 120_000,
  },
});
