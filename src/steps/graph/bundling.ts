// Kernel-density edge bundling (Hurter, Ersoy and Telea 2012). After each iteration the host reads the paths' lengths,
// to give each the number of vertices that it needs.
import { PlainColumn } from '../../core/table/computed.js';
import type { Floats } from '../../core/table/numbers.js';
import { loadPart } from '../../core/on-demand.js';
import { paced } from '../../core/pace.js';
import type { TaskOptions } from '../../core/task.js';
import { PixelfoldError } from '../../core/errors.js';
import type { bundleSchema } from './shared-options.js';
import type { Checked } from '../../core/options/schema.js';
import { StrandPasses, VERTEX_BYTES } from './bundle.gpu.js';
import { ifGpu, type Device } from './device.js';
import type { Network, Positions } from './network.js';
import { Runs, startsOf, straightPaths, type Paths } from './paths.js';
import type { Refinement, Strands } from './strands.js';

export type BundleSettings = Checked<typeof bundleSchema>;

/** A narrower blur than this many cells would bundle by the grid's pattern. */
const MIN_SIGMA = 1;

/** The ends of the straight paths along one axis, and the map from the data to the grid. */
interface Axis {
  ends: Floats;
  low: number;
  perUnit: number;
}

export async function bundlePaths(
  device: Device,
  network: Network,
  positions: Positions,
  settings: BundleSettings,
  { signal, onProgress }: TaskOptions = {},
): Promise<Paths> {
  const { accuracy, minSegmentLength, maxSegmentLength, iterations } = settings;
  if (minSegmentLength > maxSegmentLength) {
    throw new PixelfoldError(
      'invalid-step',
      `bundle: minSegmentLength (${minSegmentLength}) must not be above maxSegmentLength (${maxSegmentLength}).`,
    );
  }
  const straight = straightPaths(network.links, positions);
  if (network.links.edgeCount === 0) return straight;
  const axes = axesOf(straight, accuracy);
  const weights = network.weight?.values.values;
  let strands = straightStrands(axes);
  const refine = async (pass: Refinement): Promise<void> => {
    const starts = resized(strands, accuracy * minSegmentLength, accuracy * maxSegmentLength);
    weigh(strands, starts, axes, weights);
    strands = { starts, vertices: await refined(device, strands, starts, pass, signal) };
  };

  const sigmas = Array.from(
    { length: iterations },
    (_, i) => (accuracy * settings.initialBandwidth * settings.decay ** i) / 2,
  ).filter((sigma) => sigma >= MIN_SIGMA);
  const total = sigmas.length + 1;
  for (const [loaded, sigma] of sigmas.entries()) {
    onProgress?.({ phase: 'bundle', loaded, total });
    await refine({ accuracy, sigma, distance: settings.advectIterations });
  }
  onProgress?.({ phase: 'bundle', loaded: total - 1, total });
  await refine({ tension: settings.tension });
  onProgress?.({ phase: 'bundle', loaded: total, total });
  return pathsOf(strands, axes);
}

/** The vertices after one pass, on the GPU if the engine has one. */
async function refined(
  device: Device,
  strands: Strands,
  starts: Uint32Array,
  pass: Refinement,
  signal?: AbortSignal,
): Promise<Float32Array> {
  const bytes = await ifGpu(
    device.onGpu(
      'bundle',
      (job, read) => {
        const passes = new StrandPasses(job, strands, starts);
        if ('tension' in pass) passes.smooth(pass.tension);
        else passes.climb(pass);
        return read(passes.source, 0, VERTEX_BYTES * passes.count);
      },
      { signal },
    ),
  );
  if (bytes) return new Float32Array(bytes);
  const { refine } = await loadPart(() => import('./bundle.host.js'));
  return paced(refine(strands, starts, pass), signal);
}

/** Each axis of the edges' extent fills the grid. One that has no extent takes the other's scale. */
function axesOf({ x, y }: Paths, accuracy: number): Axis[] {
  const all = [x.numbers, y.numbers];
  const spans = all.map(({ extent }) => Math.max(extent.max - extent.min, 0));
  return all.map(({ values, extent }, i) => {
    const span = spans[i] || spans[1 - i] || 1;
    return { ends: values, low: extent.min - (span - spans[i]) / 2, perUnit: accuracy / span };
  });
}

const isPlaced = ([x, y]: Axis[], edge: number): boolean =>
  Number.isFinite(x.ends[3 * edge] - x.ends[3 * edge + 1] + (y.ends[3 * edge] - y.ends[3 * edge + 1]));

/** An edge to a node without a position stays in a corner, with no length and no weight. */
function straightStrands(axes: Axis[]): Strands {
  const count = axes[0].ends.length / 3;
  const vertices = new Float32Array(8 * count);
  for (const [i, { ends, low, perUnit }] of axes.entries()) {
    for (let edge = 0; edge < count; edge++) {
      if (!isPlaced(axes, edge)) continue;
      vertices[8 * edge + i] = (ends[3 * edge] - low) * perUnit;
      vertices[8 * edge + 4 + i] = (ends[3 * edge + 1] - low) * perUnit;
    }
  }
  return { vertices, starts: startsOf(count, () => 2) };
}

/** Gives each strand segments of about the middle length, and none above the longest. */
function resized({ vertices, starts }: Strands, shortest: number, longest: number): Uint32Array {
  let total = 0;
  const sizes = startsOf(starts.length - 1, (edge) => {
    let length = 0;
    for (let i = 4 * starts[edge]; i < 4 * (starts[edge + 1] - 1); i += 4)
      length += Math.sqrt((vertices[i + 4] - vertices[i]) ** 2 + (vertices[i + 5] - vertices[i + 1]) ** 2);
    const count =
      1 + Math.max(Math.round((2 * length) / (shortest + longest)), Math.ceil(length / longest), 1);
    total += count;
    return count;
  });
  // A total that has wrapped round must still be too large.
  return total < 2 ** 32 ? sizes : sizes.fill(2 ** 32 - 1, -1);
}

/** Whole numbers that a float32 holds, whose sum over all vertices a u32 holds. Resampling copies a strand's first. */
function weigh({ vertices, starts }: Strands, next: Uint32Array, axes: Axis[], weights?: Floats): void {
  const count = starts.length - 1;
  const weightOf = (edge: number): number => (isPlaced(axes, edge) ? (weights?.[edge] ?? 1) : 0);
  let [total, most] = [0, 0];
  for (let edge = 0; edge < count; edge++) {
    total += weightOf(edge) * (next[edge + 1] - next[edge]);
    most = Math.max(most, weightOf(edge));
  }
  const scale = most > 0 ? Math.min(2 ** 31 / total, 2 ** 23 / most) : 0;
  for (let edge = 0; edge < count; edge++)
    vertices[4 * starts[edge] + 2] = vertices[4 * starts[edge + 1] - 2] = Math.ceil(scale * weightOf(edge));
}

/** In data units, with the very coordinates of the nodes at the ends. */
function pathsOf({ vertices, starts }: Strands, axes: Axis[]): Paths {
  const runs = new Runs(starts.map((start, edge) => start + edge));
  const [x, y] = axes.map(({ ends, low, perUnit }, axis) => {
    const values = new Float64Array(runs.edges.length);
    for (let edge = 0; edge + 1 < starts.length; edge++) {
      const [first, last] = [starts[edge], starts[edge + 1] - 1];
      for (let i = first + 1; i < last; i++) values[i + edge] = low + vertices[4 * i + axis] / perUnit;
      values[first + edge] = ends[3 * edge];
      values[last + edge] = ends[3 * edge + 1];
      values[last + edge + 1] = NaN;
    }
    return new PlainColumn(values);
  });
  return { x, y, runs };
}
