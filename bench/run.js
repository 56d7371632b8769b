import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { launchBrowser } from '../scripts/browser.js';
import { bundle, DATA, root } from '../scripts/bundle.js';
import { buildPackage } from '../scripts/package.js';
import { serve } from '../scripts/serve.js';
import { bundleMosaic, dragBrush } from './brushing.js';
import { measureStreaming, measureTiles } from './large.js';
import { bundleWithDatashader, datashaderVersion, runDatashader } from './peers/datashader.js';
import { measurePyramid } from './pyramid.js';
import {
  printBrushing,
  printBundling,
  printCategories,
  printDrags,
  printFeel,
  printFrames,
  printLayouts,
  printModel,
  printPyramid,
  printRender,
  printStreaming,
  printSuite,
  printTiles,
  printZoom,
} from './report.js';
import { measureRender } from './render.js';
import { measureLineZoom, measureZoom } from './zooming.js';

const { values: options } = parseArgs({
  options: {
    suites: {
      type: 'string',
      default:
        'page,brush,histograms:1e8,mosaic:1e7,categories,frames:1e8,model,bundle,layout,points:1e6,points:1e7,points:1e8,line:1e7,mesh:1e6,zoom:1e8,line-zoom:1e8,tiles:1e7,stream:5e8,render:1e8,pyramid:1e8',
    },
    backend: { type: 'string', default: 'webgpu' },
    only: { type: 'string', default: '' },
    passes: { type: 'boolean', default: false },
    json: { type: 'string' },
    // For a pyramid: a folder to keep it in, what it holds besides the count, and whether to leave out the peers.
    keep: { type: 'string' },
    agg: { type: 'string', multiple: true, default: [] },
    'skip-peers': { type: 'boolean', default: false },
  },
});
/** For each backend, the browsers to try. The CPU's has no WebGPU, so that plots take the CPU too. */
const BROWSERS = { webgpu: ['own', 'software'], cpu: ['none'] };
if (!Object.hasOwn(BROWSERS, options.backend)) throw new Error('--backend is "webgpu" or "cpu".');

const NEEDS_WEBGPU = ['frames', 'model', 'bundle', 'layout'];

/** A pixel's centre within a millionth of a pixel of an edge may go to the other triangle. */
const MESH_DIFFERENCES = 20;

/** Both round to float32, in different places. */
const MODEL_DIFFERENCE = 1e-4;

const outdir = join(root, '.site', 'bench');
await bundle({
  entryPoints: ['page', 'workloads', 'agreement', 'timing'].map((name) => `bench/${name}.ts`),
  outdir,
});
const dist = join(outdir, 'package');
await buildPackage(dist);
const load = (name) => import(pathToFileURL(join(outdir, `${name}.js`)));
const [{ SUITES, exploration }, { countDifferences }, { typical }] = await Promise.all(
  ['workloads', 'agreement', 'timing'].map(load),
);
const mounts = [
  ['/data/', DATA],
  ['/demos/', join(root, 'demos')],
  ['/duckdb/', await bundleMosaic(outdir)],
  ['/', outdir],
  ['/', join(root, 'bench')],
];
const server = await serve(mounts);
/** DuckDB's threads share memory, which only such a page may do. */
const isolated = await serve(mounts, 0, {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
});

/** A new browser each time, so that no kernel is compiled already. It has the machine's own GPU if there is one. */
async function inBrowser(action, { url } = server) {
  for (const gpu of BROWSERS[options.backend]) {
    const browser = await launchBrowser(gpu);
    try {
      const page = await browser.newPage();
      await page.setViewport({ width: 1000, height: 700 });
      // Where a browser has WebGPU without any flags.
      if (gpu === 'none') await page.evaluateOnNewDocument(() => delete Navigator.prototype.gpu);
      await page.goto(url);
      const call = (name, ...args) =>
        page.evaluate((method, given) => globalThis.bench[method](...given), name, args);
      const adapter = await call('describeAdapter', options.backend).catch(() => undefined);
      if (adapter !== undefined)
        return await action(call, { adapter, browser: await browser.version() }, page);
    } finally {
      await browser.close();
    }
  }
  throw new Error('The browser has no WebGPU adapter.');
}

async function measure(kind, rows, withDatashader) {
  const frames = [];
  const result = await inBrowser(async (call) => {
    const measured = await call('measure', kind, rows, options.only, options.backend);
    for (const index of withDatashader ? measured.measurements.keys() : []) {
      frames.push(new Float64Array(await (await fetch(await call('lastFrame', index))).arrayBuffer()));
    }
    return measured;
  });
  const suite = SUITES[kind](rows);
  const workloads = suite.workloads.filter(({ name }) => new RegExp(options.only).test(name));
  const theirs = withDatashader ? runDatashader({ ...suite, workloads }) : [];
  result.measurements.forEach((measurement, i) => {
    const index = workloads.findIndex(({ name }) => name === measurement.name);
    if (withDatashader) {
      const [first, ...times] = theirs[index].times;
      measurement.datashaderFirstMs = first;
      measurement.datashaderWay = theirs[index].way;
      measurement.peers = { Datashader: typical(times, workloads[index].trace), ...measurement.peers };
      measurement.differences = {
        Datashader: countDifferences(workloads[index], frames[i], theirs[index].values),
        ...measurement.differences,
      };
    }
    if (
      Object.values(measurement.differences).some((count) => count > (kind === 'mesh' ? MESH_DIFFERENCES : 0))
    )
      process.exitCode = 1;
  });
  return result;
}

/** The host's time is that of all tasks on the page's thread, as the browser counts it. */
async function measureFrames(rows) {
  const scenarios = { run: 'engine.run', plot: 'one plot', linked: 'three linked plots' };
  const latencies = [
    { label: '3 ms of latency', latency: { delayMs: 3 }, count: 60 },
    { label: '100 ms timer', latency: { timerMs: 100 }, count: 8 },
  ];
  const results = [];
  for (const { label, latency, count } of latencies) {
    await inBrowser(async (call, _, page) => {
      await call('prepareFrames', rows, latency);
      for (const [scenario, name] of Object.entries(scenarios)) {
        // The first frames upload, compile, and learn the device's speed.
        await call('runFrames', scenario, count);
        const before = await page.metrics();
        const costs = await call('runFrames', scenario, count);
        const hostMs = (1000 * ((await page.metrics()).TaskDuration - before.TaskDuration)) / count;
        results.push({ name: `${name}, ${label}`, ...costs, hostMs });
      }
    });
  }
  return results;
}

/** Each of `scenes` has the arguments of `showBrushScene`. Only Pixelfold's counts must be exact. */
async function measureDrags(title, scenes) {
  const results = [];
  for (const [name, scene] of Object.entries(scenes)) {
    if (!new RegExp(options.only).test(name)) continue;
    results.push({
      name,
      ...(await inBrowser((call, _, page) => dragBrush(call, page, ...scene), isolated)),
    });
    if (!name.startsWith('Mosaic') && results.at(-1).countError !== 0) process.exitCode = 1;
  }
  printDrags(title, results);
  return results;
}

async function measureBundling() {
  const { ends, ...ours } = await inBrowser((call) => call('measureBundling'));
  const theirs = bundleWithDatashader(ends);
  if (!theirs) return { Pixelfold: ours };
  const [firstMs, ...times] = theirs.times;
  const quality = await inBrowser((call) => call('judgeBundling', theirs.paths));
  return { Pixelfold: ours, Datashader: { firstMs, ms: typical(times), ...quality } };
}

try {
  const report = {
    ...(await inBrowser((_, machine) => machine)),
    backend: options.backend,
    cores: availableParallelism(),
    datashader: datashaderVersion(),
    suites: [],
  };
  console.log(
    `Adapter: ${report.adapter}. ${report.browser}, ${report.cores} cores. Datashader: ${report.datashader ?? 'not installed'}.\n`,
  );
  for (const [kind, rows] of options.suites.split(',').map((suite) => suite.split(':'))) {
    if (kind === 'page') {
      printFeel(
        (report.page = await inBrowser((call) => call('measureFeel', '/data/flights-3m.parquet', 1e7))),
      );
    } else if (kind === 'brush') {
      printBrushing(
        (report.brush = await inBrowser((call) => call('measureBrushing', '/demos/dashboard.html'))),
      );
    } else if (kind === 'histograms' && rows > 0) {
      const sizes = [3e6, Number(rows)].map((size) => [`${size / 1e6}M rows`, ['histograms', size]]);
      report.histograms = await measureDrags('Three histograms', Object.fromEntries(sizes));
    } else if (kind === 'mosaic' && rows > 0) {
      report.mosaic = await measureDrags(`Two histograms and a density plot of ${rows / 1e6}M rows`, {
        Pixelfold: ['density', Number(rows)],
        Mosaic: ['/mosaic.js', Number(rows), { pixelSize: 1, hasThreads: true }],
        'Mosaic, one thread': ['/mosaic.js', Number(rows), { pixelSize: 1 }],
        'Mosaic, cells of 4 × 4 pixels': ['/mosaic.js', Number(rows), { pixelSize: 4, hasThreads: true }],
      });
    } else if (kind === 'categories' && (rows === undefined || rows > 0)) {
      const size = Number(rows ?? 60_000);
      const frames = await inBrowser((call) => call('measureCategories', size, options.backend));
      report.categories = [...(report.categories ?? []), { rows: size, frames }];
      printCategories(size, frames);
    } else if (NEEDS_WEBGPU.includes(kind) && options.backend === 'cpu') {
      continue;
    } else if (kind === 'frames') {
      const count = Number(rows ?? 1e8);
      printFrames(count, (report.frames = await measureFrames(count)));
    } else if (kind === 'bundle') {
      printBundling((report.bundle = await measureBundling()));
    } else if (kind === 'layout') {
      report.layout = [];
      for (const nodes of [1e4, 1e5, 1e6])
        report.layout.push(await inBrowser((call) => call('measureLayout', nodes)));
      printLayouts(report.layout);
    } else if (kind === 'model') {
      printModel((report.model = await inBrowser((call) => call('measureModel'))));
      if (report.model.some(({ difference }) => !(difference < MODEL_DIFFERENCE))) process.exitCode = 1;
    } else if (kind === 'render' && rows > 0) {
      printRender((report.render = await measureRender(dist, Number(rows))));
    } else if (kind === 'stream' && rows > 0) {
      printStreaming((report.stream = await measureStreaming(dist, Number(rows))));
      if (report.stream.views[0].counted !== Number(rows)) process.exitCode = 1;
    } else if (kind === 'zoom' && rows > 0) {
      const withDatashader = report.datashader !== undefined;
      const tools = {
        inBrowser,
        suite: SUITES.points(Number(rows)),
        countDifferences,
        typical,
        withDatashader,
      };
      printZoom((report.zoom = await measureZoom(Number(rows), tools)));
      if (report.zoom.datashader?.differences.some((count) => count > 0)) process.exitCode = 1;
    } else if (kind === 'line-zoom' && rows > 0) {
      printZoom((report.lineZoom = await measureLineZoom(Number(rows), inBrowser)));
    } else if (kind === 'pyramid' && (rows === undefined || rows > 0)) {
      const { backend, keep, agg: reductions } = options;
      const peers = { withPeers: !options['skip-peers'], withDatashader: report.datashader !== undefined };
      const setup = { dist, inBrowser, boxes: exploration(), backend, keep, reductions, ...peers };
      printPyramid((report.pyramid = await measurePyramid(Number(rows ?? 1e8), setup)));
      if (report.pyramid.datashader?.differences > 0) process.exitCode = 1;
    } else if (kind === 'tiles' && rows > 0) {
      report.tiles = await measureTiles(
        dist,
        SUITES.points(Number(rows)).make(),
        report.datashader !== undefined,
      );
      printTiles(Number(rows), report.tiles);
    } else {
      if (!Object.hasOwn(SUITES, kind) || !(rows > 0))
        throw new Error(
          'A suite is page, brush, model, bundle or layout, or categories, frames, histograms, mosaic, points, line, mesh, zoom, line-zoom, tiles, render, stream or pyramid with its rows, as in points:1e7.',
        );
      report.suites.push(await measure(kind, Number(rows), report.datashader !== undefined));
      printSuite(report.suites.at(-1), options.passes);
    }
  }
  if (options.json) writeFileSync(options.json, JSON.stringify(report, null, 2));
  if (process.exitCode) console.error('Some grids do not agree.');
} finally {
  server.close();
  isolated.close();
}
