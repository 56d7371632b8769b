// Runs bench/zoom.ts at 1M rows and at a given number, and Datashader on the same lattice views.
import { runDatashader } from './peers/datashader.js';

const FEW = 1e6;

export async function measureZoom(rows, { inBrowser, suite, countDifferences, typical, withDatashader }) {
  const few = await inBrowser((call) => call('zoomPoints', FEW));
  const ours = [];
  const { all, workloads } = await inBrowser(async (call) => {
    const measured = await call('zoomPoints', rows);
    for (const index of withDatashader ? measured.workloads.keys() : [])
      ours.push(new Float64Array(await (await fetch(await call('lastFrame', index))).arrayBuffer()));
    return measured;
  });
  if (!withDatashader) return { few: few.all, many: all };
  const theirs = runDatashader({ ...suite, workloads });
  const differences = workloads.map((workload, i) => countDifferences(workload, ours[i], theirs[i].values));
  const [{ times, way }] = theirs;
  return { few: few.all, many: all, datashader: { ms: typical(times.slice(1), true), way, differences } };
}

export async function measureLineZoom(rows, inBrowser) {
  const few = await inBrowser((call) => call('measureZoomingLine', FEW));
  return { few, many: await inBrowser((call) => call('measureZoomingLine', rows)) };
}
