// Explores a pyramid in files from a page. bench/pyramid.js drives it, and watches the server meanwhile.
import '../src/elements/index.js';
import { createEngine, dynspread, points, pyramidSource, shade, type PyramidSource } from '../src/index.js';
import type { BackendName } from '../src/engine/backend.js';
import type { Engine } from '../src/engine/engine.js';
import { exploration, type Box } from './workloads.js';

const STEPS = [points(), shade(), dynspread()];
const VIEWS = exploration().slice(1);

let engine: Engine;
let source: PyramidSource;

async function costOf(work: () => Promise<unknown>): Promise<{ ms: number; bytes: number }> {
  const before = source.stats().fetchedBytes;
  const start = performance.now();
  await work();
  return { ms: performance.now() - start, bytes: source.stats().fetchedBytes - before };
}

const draw = (view: Partial<Box>): ReturnType<typeof costOf> =>
  costOf(() => engine.run(source, STEPS, source.snap({ width: 900, height: 525, ...view })));

export const pyramid = {
  /** With nothing cached. */
  async open(address: string, backend: BackendName): Promise<number> {
    engine ??= await createEngine({ backend });
    if (source) await engine.release(source);
    source = await pyramidSource(address);
    return source.stats().fetchedBytes;
  },
  drawAll: () => draw({}),
  drawFrame: (frame: number) => draw(VIEWS[frame]),
  async explore() {
    const costs = [];
    for (const view of VIEWS) costs.push(await draw(view));
    return costs;
  },
  engineBytes: () => engine.stats().peakBytes,
  async plotFrame(frame: number): Promise<void> {
    document.body.innerHTML =
      '<pf-plot style="width: 960px; height: 580px"><pf-points></pf-points></pf-plot>';
    const plot = document.querySelector('pf-plot')!;
    Object.assign(plot, { xRange: VIEWS[frame].xRange, yRange: VIEWS[frame].yRange });
    document.querySelector('pf-points')!.data = source;
    await plot.rendered;
  },
  /** `share` is how far along the plot's diagonal the pointer is. */
  hover(share: number) {
    const plot = document.querySelector('pf-plot')!;
    const [x, y] = [plot.view!.xRange, plot.view!.yRange].map(([from, to]) => from + share * (to - from));
    return costOf(() => plot.inspect({ x, y }));
  },
};
