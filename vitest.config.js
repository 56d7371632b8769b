// `npx vitest run tests/gpu/filter.test.js` runs one file, with only the setup that its project needs.
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { evaluated } from './scripts/bundle.js';

const files = (...names) => names.map((name) => `tests/${name}.test.js`);

/** These work on millions of rows, or compile many kernels. `npm run test:long` has them, so that `npm test` stays quick. */
const LONG = files(
  'gpu/binning',
  'gpu/brush',
  'gpu/categories',
  'gpu/centering',
  'gpu/compatibility',
  'gpu/cpu-agreement',
  'gpu/index-build',
  'gpu/fast-paths',
  'gpu/graph',
  'gpu/large',
  'gpu/layouts',
  'gpu/line-rows',
  'gpu/lines',
  'gpu/model',
  'gpu/pyramids',
  'gpu/refused-kernels',
  'gpu/reductions',
  'gpu/scheduler',
  'gpu/shapes',
  'gpu/spatial-index',
  'gpu/wrap',
  'node/category-tiles',
  'node/centered-tiles',
  'node/grid-windows',
  'node/meanings',
  'node/pyramid',
  'node/pyramid-command',
  'node/parquet',
  'node/tiles',
  'pages/brush',
  'pages/categories',
  'pages/charts',
  'pages/composition',
  'pages/controls',
  'pages/fitted-bins',
  'pages/contour-surfaces',
  'pages/frameworks',
  'pages/filtered-layers',
  'pages/gallery',
  'pages/graph',
  'pages/grid-files',
  'pages/link',
  'pages/no-webgpu',
  'pages/origins',
  'pages/plot-frame',
  'pages/plot-scales',
  'pages/pyramid-gestures',
  'pages/pyramid',
  'pages/responsive',
  'pages/save',
  'pages/sources',
  'pages/values',
  'pages/viewers',
  'pages/wrap',
);

/** Firefox has no compatibility mode. The rest take minutes in it, and compile no shader that other files leave out. */
const NOT_IN_FIREFOX = files(
  'gpu/binning',
  'gpu/compatibility',
  'gpu/large',
  'gpu/layouts',
  'gpu/lines',
  'gpu/shapes',
);

/** Vitest starts with the largest files, and would leave these to run alone at the end. */
const SLOWEST = files(
  'gpu/reference',
  'gpu/reductions',
  'gpu/large',
  'gpu/line-rows',
  'gpu/lines',
  'gpu/shapes',
  'released/names',
);

class SlowestFirst extends BaseSequencer {
  async sort(specifications) {
    const isSlow = ({ moduleId }) => SLOWEST.some((path) => moduleId.endsWith(path));
    const sorted = await super.sort(specifications);
    return [...sorted.filter(isSlow), ...sorted.filter((each) => !isSlow(each))];
  }
}

const BUILD = 'tests/support/setup-package.js';
const SERVE = 'tests/support/setup-server.js';

/** For the tests that import the source as it is. */
const evaluatedPlugin = {
  name: 'evaluated',
  enforce: 'pre',
  load: (id) => (id.endsWith('?evaluated') ? evaluated(id.split('?')[0]) : null),
};

const project = (name, test) => ({
  plugins: [evaluatedPlugin],
  test: { name, testTimeout: 300_000, hookTimeout: 120_000, ...test },
});

const IN_NODE = files('cli/*', 'cpu/node', 'node/*', 'released/pyramid', 'released/tiles');
const WITHOUT_SETUP = files('unit/**/*', 'released/names');
const [PACKAGE, CLUSTER, WEBKIT] = [files('package/*'), files('cluster/*'), files('webkit/*')];

const PROJECTS = [
  project('unit', { include: WITHOUT_SETUP }),
  project('node', { include: IN_NODE, exclude: LONG, globalSetup: BUILD }),
  // A file that no other project names is in this one, which has every setup.
  project('browser', {
    include: files('**/*'),
    exclude: [...WITHOUT_SETUP, ...IN_NODE, ...LONG, ...PACKAGE, ...CLUSTER, ...WEBKIT],
    globalSetup: [BUILD, SERVE],
  }),
  project('long', { include: LONG, globalSetup: [BUILD, SERVE] }),
  project('package', { include: PACKAGE, globalSetup: 'tests/package/setup.js', testTimeout: 900_000 }),
  project('cluster', { include: CLUSTER, globalSetup: BUILD }),
  project('webkit', { include: WEBKIT, globalSetup: [BUILD, SERVE] }),
];

const FIREFOX = project('firefox', {
  include: files('gpu/*', 'pages/plot'),
  exclude: NOT_IN_FIREFOX,
  globalSetup: [BUILD, SERVE],
});

// Firefox repeats other projects' files. It is a mode, so that naming a file does not run it in both browsers.
export default defineConfig(({ mode }) => {
  const inFirefox = mode === 'firefox';
  // For the setup, and for the workers, which inherit it.
  if (inFirefox) process.env.PIXELFOLD_BROWSER = 'firefox';
  return {
    test: {
      projects: inFirefox ? [FIREFOX] : PROJECTS,
      // Compiling kernels takes one core and running them takes all, so a second file at a time pays and a third does
      // not. Firefox looks for finished GPU work every 100 ms, so its tests mostly wait.
      maxWorkers: inFirefox ? 4 : 2,
      sequence: { sequencer: SlowestFirst },
    },
  };
});
