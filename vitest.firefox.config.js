import config from './vitest.config.js';

// For the setup, and for the workers, which inherit it. A script in package.json cannot set it on every system.
process.env.PIXELFOLD_BROWSER = 'firefox';

/** These take minutes, and compile no shader that the other files leave out. A new file runs unless it is named here. */
const SLOW = ['binning', 'large', 'layouts', 'lines', 'shapes'];

export default {
  ...config,
  test: {
    ...config.test,
    include: ['tests/gpu/*.test.js', 'tests/pages/plot.test.js'],
    exclude: SLOW.map((name) => `tests/gpu/${name}.test.js`),
    // Firefox looks for finished GPU work every 100 ms, so its tests mostly wait.
    maxWorkers: 4,
  },
};
