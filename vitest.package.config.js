import config from './vitest.config.js';

export default {
  test: {
    ...config.test,
    include: ['tests/package/*.test.js'],
    exclude: [],
    globalSetup: 'tests/package/setup.js',
    testTimeout: 900_000,
  },
};
