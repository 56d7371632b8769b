// What bench/run.js calls in the browser.
import type { BackendName } from '../src/engine/backend.js';
import { measureBrushing } from './brush.js';
import { brushScenes } from './brush-scenes.js';
import { measureCategories } from './categories.js';
import { prepareFrames, runFrames } from './frames.js';
import { judgeBundling, measureBundling, measureLayout } from './graphs.js';
import { describeAdapter, measureSuite } from './measure.js';
import { measureModel } from './model.js';
import { measureFeel } from './page-feel.js';
import { pyramid } from './pyramid-page.js';
import { SUITES } from './workloads.js';
import { measureZoomingLine, measureZoomingPoints } from './zoom.js';

const lastFrames: ArrayLike<number>[] = [];

Object.assign(globalThis, {
  bench: {
    describeAdapter,
    measureFeel,
    measureBrushing,
    ...brushScenes,
    measureCategories,
    prepareFrames,
    runFrames,
    measureModel,
    measureBundling,
    judgeBundling,
    measureLayout,
    pyramid,
    measure(kind: keyof typeof SUITES, rows: number, only: string, backend: BackendName) {
      const suite = SUITES[kind](rows);
      const workloads = suite.workloads.filter(({ name }) => new RegExp(only).test(name));
      return measureSuite({ ...suite, workloads }, (_, values) => lastFrames.push(values), backend);
    },
    measureZoomingLine,
    async zoomPoints(rows: number) {
      const { all, comparisons } = await measureZoomingPoints(rows);
      return {
        all,
        workloads: comparisons.map(({ values, ...workload }) => (lastFrames.push(values), workload)),
      };
    },
    /** The last frame of a measurement, as a data URL of float64 values. */
    lastFrame: (index: number) =>
      new Promise((resolve) => {
        const reader = new FileReader();
        reader.onload = () => resolve(reader.result);
        reader.readAsDataURL(new Blob([new Float64Array(lastFrames[index])]));
      }),
  },
});
