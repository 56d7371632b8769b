// What a frame costs besides the GPU's own work. It uses only the public API, so it can measure any release.
import { makeClusters } from '../demos/lib/clusters.js';
import '../src/elements/index.js';
import { dynspread, points, shade } from '../src/index.js';
import { makeDevicesIdle, type IdleDevice, type Latency } from './idle-device.js';

/** Each is the mean of a frame. */
export interface FrameCosts {
  waits: number;
  submits: number;
  ms: number;
}

type Scenario = 'run' | 'plot' | 'linked';

let prepared: { device: IdleDevice; frames: Record<Scenario, () => Promise<unknown>> };

/** No two are equal, so that no cache answers. */
let reach = 12;
const nextRange = (): [number, number] => [-(reach += 0.001), reach];

export async function prepareFrames(rows: number, latency: Latency): Promise<void> {
  const device = makeDevicesIdle(latency);
  const { x, y } = makeClusters(rows);
  const data = { x, y };
  const link = document.body.appendChild(document.createElement('pf-link'));
  link.style.cssText = 'position: fixed; inset: 0; display: grid';
  // They overlap, so that all are on screen. Each has its own size, and so its own grid.
  const plots = [0, 1, 2].map((i) => {
    const plot = link.appendChild(document.createElement('pf-plot'));
    plot.style.cssText = `grid-area: 1 / 1; width: ${960 - i}px; height: 570px`;
    plot.append(Object.assign(document.createElement('pf-points'), { data, x: 'x', y: 'y' }));
    return plot;
  });
  await link.rendered;
  const engine = await plots[0].engine;
  await engine.index(data, { x: 'x', y: 'y' });

  const steps = [points({ x: 'x', y: 'y' }), shade(), dynspread()];
  const move = (count: number): Promise<unknown> => {
    const moved = plots.slice(0, count);
    const xRange = nextRange();
    for (const plot of moved) plot.xRange = xRange;
    return Promise.all(moved.map((plot) => plot.rendered));
  };
  const run = (): Promise<unknown> =>
    engine.run(data, steps, { width: 900, height: 525, xRange: nextRange(), yRange: [-12, 12] });
  prepared = { device, frames: { run, plot: () => move(1), linked: () => move(3) } };
}

export async function runFrames(scenario: Scenario, count: number): Promise<FrameCosts> {
  const { device, frames } = prepared;
  Object.assign(device, { submits: 0, waits: 0 });
  const start = performance.now();
  for (let frame = 0; frame < count; frame++) await frames[scenario]();
  return {
    waits: device.waits / count,
    submits: device.submits / count,
    ms: (performance.now() - start) / count,
  };
}
