import config, { LONG } from './vitest.config.js';

export default { ...config, test: { ...config.test, include: LONG, exclude: [] } };
