import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    globalSetup: 'tests/support/setup.js',
    // Compiling kernels takes one core and running them takes all, so a second file at a time pays and a third does not.
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 120_000,
  },
});
