import config from './vitest.config.js';

export default { test: { ...config.test, include: ['tests/cluster/*.test.js'], exclude: [] } };
