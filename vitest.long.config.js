import config, { LONG } from './vitest.config.js';

export default { test: { ...config.test, include: LONG, exclude: [] } };
