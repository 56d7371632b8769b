// Gestures with a pyramid: what a frame costs as the rows grow, and what the pyramid takes to build.
import { makeClusters } from '../demos/lib/clusters.js';
import { sharedEngine } from '../src/elements/data/engine.js';
import '../src/elements/index.js';
import type { Engine } from '../src/engine/engine.js';
import type { Grid } from '../src/index.js';
import { dynspread, lines, points, shade } from '../src/steps/built-in.js';
import { any, count, mean, type Reduction } from '../src/steps/reductions/reductions.js';
import type { Step } from '../src/steps/registry.js';
import { timeFrames } from './timing.js';
import { exploration, lineSuite, type Box, type Columns, type Workload } from './workloads.js';

export interface Zooming {
  name: string;
  rows: number;
  buildMs: number;
  bytesPerRow: number;
  /** The mean of `engine.run` over the trace's lattice views. */
  frameMs: number;
  /** The time between a plot's frames, under a wheel that turns steadily. */
  plotMs?: number;
  /** Over 50 ms, while building and while the plot moves. Browsers report no shorter ones. */
  longTasks: number[];
}

/** A workload for Datashader, and our values of its last frame. */
export type Comparison = Workload & { values: ArrayLike<number> };

/** The frames of the exploration whose grids are compared. */
const COMPARED: Record<string, number[]> = { count: [1, 13, 25, 37, 49], mean: [7, 31] };
/** In to 1000 times, and out again. */
const WHEEL = { ms: 4000, turn: 500 * Math.log2(1000) };

async function watchingTasks<T>(longTasks: number[], work: () => Promise<T>): Promise<T> {
  const pause = (): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, 50));
  await pause();
  const observer = new PerformanceObserver((list) =>
    longTasks.push(...list.getEntries().map(({ duration }) => duration)),
  );
  observer.observe({ entryTypes: ['longtask'] });
  const result = await work();
  await pause();
  observer.disconnect();
  return result;
}

/** The pyramid stays, so that a plot of the same rows has it at once. */
async function measureRuns(
  engine: Engine,
  data: Columns,
  { name, steps, views: screens }: Pick<Workload, 'name' | 'steps' | 'views'>,
): Promise<{ zooming: Zooming; views: Box[]; last: unknown }> {
  const rows = data.x.length;
  // As in a plot, a first frame has read the columns' extents.
  await engine.run(data, steps, screens[1]);
  const longTasks: number[] = [];
  const { pyramid, buildMs } = await watchingTasks(longTasks, async () => {
    const start = performance.now();
    return { pyramid: await engine.pyramid(data, steps, screens[1]), buildMs: performance.now() - start };
  });
  const views = screens.map((view) => pyramid.snap(view));
  const { ms, last } = await timeFrames({ views, trace: true }, (view) => engine.run(data, steps, view));
  return {
    zooming: { name, rows, buildMs, bytesPerRow: pyramid.bytes / rows, frameMs: ms, longTasks },
    views,
    last,
  };
}

async function measurePlot(data: Columns, agg: Reduction, longTasks: number[]): Promise<number> {
  const plot = Object.assign(document.createElement('pf-plot'), { xRange: [-12, 12], yRange: [-12, 12] });
  plot.style.cssText = 'position: fixed; left: 0; top: 0; width: 960px; height: 570px';
  plot.append(Object.assign(document.createElement('pf-points'), { data, x: 'x', y: 'y', agg }));
  await document.body.appendChild(plot).rendered;
  const frame = plot.shadowRoot?.querySelector('.frame') as HTMLElement;
  const { left, top, width, height } = frame.getBoundingClientRect();
  // Over the side of a cluster, where the exploration ends.
  const pointer = { clientX: left + (width * (12 - 1.6)) / 24, clientY: top + (height * (12 - 1.7)) / 24 };
  let frames = 0;
  plot.addEventListener('pf-render', () => frames++);
  const ms = await watchingTasks(longTasks, async () => {
    const start = performance.now();
    for (let [share, turned] = [0, 0]; share < 1; share = (performance.now() - start) / WHEEL.ms) {
      const wanted = -WHEEL.turn * (1 - Math.abs(2 * share - 1));
      frame.dispatchEvent(new WheelEvent('wheel', { ...pointer, deltaY: wanted - turned, cancelable: true }));
      turned = wanted;
      await new Promise(requestAnimationFrame);
    }
    return (performance.now() - start) / frames;
  });
  await plot.rendered;
  return ms;
}

export async function measureZoomingPoints(
  rows: number,
): Promise<{ all: Zooming[]; comparisons: Comparison[] }> {
  const data = makeClusters(rows);
  const engine = await sharedEngine();
  await engine.index(data, { x: 'x', y: 'y' });
  const all: Zooming[] = [];
  const comparisons: Comparison[] = [];
  for (const agg of [count(), mean('value')]) {
    const name = agg.type;
    const steps: Step[] = [points({ x: 'x', y: 'y', agg }), shade(), dynspread()];
    const { zooming, views, last } = await measureRuns(engine, data, { name, steps, views: exploration() });
    const compare = (own: Step[], some: Box[], result: unknown): number =>
      comparisons.push({
        name,
        steps: own,
        views: some,
        trace: true,
        when: [],
        values: (result as Grid).data,
      });
    if (name === 'count') compare(steps, views, last);
    for (const view of COMPARED[name].map((frame) => views[frame]))
      compare([steps[0]], [view, view], await engine.run(data, [steps[0]], view));
    all.push({ ...zooming, plotMs: await measurePlot(data, agg, zooming.longTasks) });
    // A plot that left the page would release the rows, and their index.
    document.querySelector('pf-plot:not([hidden])')?.setAttribute('hidden', '');
  }
  return { all, comparisons };
}

/** Along x, from the whole line down to a thousandth of it. */
export async function measureZoomingLine(rows: number): Promise<Zooming[]> {
  const { make, workloads } = lineSuite(rows);
  const [whole] = workloads[0].views;
  const [from, to] = whole.xRange;
  const views = Array.from({ length: 61 }, (_, frame): Box => {
    const length = (to - from) / 1000 ** ((frame - 1) / 59);
    const start = from + 0.4 * (to - from - length);
    return { ...whole, xRange: [start, start + length] };
  });
  const data = make() as Columns;
  const engine = await sharedEngine();
  const all: Zooming[] = [];
  for (const agg of [count(), any()]) {
    const steps = [lines({ x: 'x', y: 'y', agg }), shade()];
    all.push((await measureRuns(engine, data, { name: `line, ${agg.type}`, steps, views })).zooming);
  }
  return all;
}
