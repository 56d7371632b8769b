// The time and memory of a shaded frame of the same rows, as they fall into more and more categories.
import type { BackendName } from '../src/engine/backend.js';
import { by, createEngine, points, shade } from '../src/index.js';
import { timeFrames } from './timing.js';
import type { Box } from './workloads.js';

export interface CategoryFrame {
  categories: number;
  firstMs: number;
  ms: number;
  peakBytes: number;
}

const CATEGORIES = [10, 573, 5000];
const FRAMES = 9;
const SIZE = { width: 900, height: 525 };

/** Round clusters along a sunflower's spiral, which overlap their neighbours. */
function makeClusters(rows: number): Record<'x' | 'y' | 'cluster', Float32Array> {
  const clusters = Math.max(...CATEGORIES);
  const [x, y, cluster] = [0, 1, 2].map(() => new Float32Array(rows));
  let seed = 1;
  const random = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  for (let row = 0; row < rows; row++) {
    const own = Math.floor(random() * clusters);
    const distance = Math.sqrt(own / clusters);
    const offset = 0.01 * Math.sqrt(-2 * Math.log(random()));
    const angle = 2 * Math.PI * random();
    x[row] = distance * Math.cos(2.39996 * own) + offset * Math.cos(angle);
    y[row] = distance * Math.sin(2.39996 * own) + offset * Math.sin(angle);
    cluster[row] = own;
  }
  return { x, y, cluster };
}

export async function measureCategories(rows: number, backend: BackendName): Promise<CategoryFrame[]> {
  const table = makeClusters(rows);
  // Each view differs a little, so that no cache answers.
  const views = Array.from({ length: FRAMES + 1 }, (_, i): Box => {
    const reach = 1.05 + i / 1000;
    return { width: 900, height: 525, xRange: [-reach, reach], yRange: [-reach, reach] };
  });
  const results: CategoryFrame[] = [];
  for (const categories of CATEGORIES) {
    // An engine of its own, since the peak is that of an engine's whole life.
    const engine = await createEngine({ backend });
    const steps = [points({ x: 'x', y: 'y', agg: by('cluster', { modulo: categories }) }), shade()];
    let peakBytes: number | undefined;
    const { firstMs, ms } = await timeFrames({ views }, async (view) => {
      await engine.run(table, steps, { ...SIZE, ...view });
      // Later frames add only what the cache keeps of the earlier ones.
      peakBytes ??= engine.stats().peakBytes;
    });
    results.push({ categories, firstMs, ms, peakBytes: peakBytes ?? 0 });
    engine.destroy();
  }
  return results;
}
