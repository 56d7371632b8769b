// What is measured. The gallery's page and `npm run bench` both run these.
import { makeClusters } from '../demos/lib/clusters.js';
import { seededNormal } from '../demos/lib/random.js';
import { makeSignal } from '../demos/lib/signal.js';
import { any, by, count, max, mean, where, type Reduction } from '../src/steps/reductions/reductions.js';
import { dynspread, lines, points, shade, trimesh } from '../src/steps/built-in.js';
import type { Step } from '../src/steps/registry.js';

export type Columns = Record<string, Float32Array | Float64Array | Int32Array | Uint8Array>;

export interface Box {
  width: number;
  height: number;
  xRange: [number, number];
  yRange: [number, number];
}

export interface Workload {
  name: string;
  steps: Step[];
  /** The first is a warm-up. No two are equal, so that no cache answers. */
  views: Box[];
  /** A trace's frames differ in cost, so it reports their mean. The others report their median. */
  trace?: boolean;
  /** Whether it is measured before the spatial index is built, after, or both. */
  when: ('plain' | 'indexed')[];
}

export interface Suite {
  name: string;
  kind: 'points' | 'line' | 'mesh';
  rows: number;
  make(): Columns | { vertices: Columns; triangles: Columns };
  workloads: Workload[];
}

export const shortCount = (rows: number): string => (rows >= 1e6 ? `${rows / 1e6}M` : `${rows / 1e3}k`);

function around(x: number, y: number, halfWidth: number, halfHeight: number, height = 525): Box {
  return {
    width: 900,
    height,
    xRange: [x - halfWidth, x + halfWidth],
    yRange: [y - halfHeight, y + halfHeight],
  };
}

/** The same view, a little larger each time. */
function repeated(
  frames: number,
  ...[x, y, halfWidth, halfHeight, height]: Parameters<typeof around>
): Box[] {
  return Array.from({ length: frames + 1 }, (_, i) =>
    around(x, y, halfWidth * (1 + i / 997), halfHeight * (1 + i / 997), height),
  );
}

/** From the whole data down to a thousandth of its width, weaving towards the side of a cluster. */
export function exploration(): Box[] {
  return Array.from({ length: 61 }, (_, frame) => {
    const zoom = 1000 ** ((frame - 1) / 59);
    const weave = Math.sin(frame / 4) / zoom;
    return around(-1.6 * (1 - 1 / zoom) + 2 * weave, 1.7 * (1 - 1 / zoom) - weave, 12 / zoom, 12 / zoom);
  });
}

export function pointsSuite(rows: number): Suite {
  const whole = repeated(rows > 2e7 ? 3 : 7, 0, 0, 12, 12);
  const aggregate = (agg: Reduction): Step => points({ x: 'x', y: 'y', agg });
  const reductions = {
    count: count(),
    mean: mean('value'),
    'where(max)': where(max('value')),
    by: by('cluster'),
  };
  return {
    name: `${shortCount(rows)} points`,
    kind: 'points',
    rows,
    make: () => makeClusters(rows),
    workloads: [
      ...Object.entries(reductions).map(([name, agg]): Workload => ({
        name,
        steps: [aggregate(agg)],
        views: whole,
        when: ['plain', 'indexed'],
      })),
      // This holds 0.97% of the rows.
      {
        name: 'count, 1% view',
        steps: [aggregate(count())],
        views: repeated(15, -1.6, 1.7, 0.28, 0.28),
        when: ['indexed'],
      },
      {
        name: 'exploration',
        steps: [aggregate(count()), shade(), dynspread()],
        views: exploration(),
        trace: true,
        when: ['indexed'],
      },
    ],
  };
}

export function lineSuite(rows: number): Suite {
  const start = Date.UTC(2025, 2, 14);
  const views = repeated(5, start + 5 * rows, 0, 5 * rows, 12);
  return {
    name: `${shortCount(rows)}-vertex line`,
    kind: 'line',
    rows,
    make: () => ({ x: new Float64Array(rows).map((_, i) => start + 10 * i), y: makeSignal(rows).signal }),
    workloads: [count(), any()].map((agg) => ({
      name: agg.type,
      steps: [lines({ x: 'x', y: 'y', agg })],
      views,
      when: ['plain'],
    })),
  };
}

/** A unit square of jittered nodes. */
function makeMesh(side: number): { vertices: Columns; triangles: Columns } {
  const normal = seededNormal(7);
  const nodes = new Float64Array((side + 1) ** 2);
  const x = nodes.map((_, i) => ((i % (side + 1)) + 0.2 * Math.tanh(normal())) / side);
  const y = nodes.map((_, i) => (Math.floor(i / (side + 1)) + 0.2 * Math.tanh(normal())) / side);
  const corner = (offsets: number[]): Int32Array =>
    new Int32Array(2 * side * side).map((_, i) => (i >> 1) + Math.floor(i / 2 / side) + offsets[i & 1]);
  return {
    vertices: { x, y, z: x.map((each, i) => 10 + Math.sin(20 * each) * Math.cos(17 * y[i])) },
    triangles: { v0: corner([0, 0]), v1: corner([1, side + 2]), v2: corner([side + 2, side + 1]) },
  };
}

export function meshSuite(rows: number): Suite {
  const workloads = Object.entries({ mean: mean('z'), count: count() }).flatMap(([name, agg]): Workload[] => [
    { name, steps: [trimesh({ agg })], views: repeated(5, 0.5, 0.5, 0.51, 0.51, 900), when: ['indexed'] },
    {
      name: `${name}, 1% view`,
      steps: [trimesh({ agg })],
      views: repeated(5, 0.4, 0.6, 0.049, 0.049, 900),
      when: ['indexed'],
    },
  ]);
  return {
    name: `${shortCount(rows)} triangles`,
    kind: 'mesh',
    rows,
    make: () => makeMesh(Math.ceil(Math.sqrt(rows / 2))),
    workloads,
  };
}

export const SUITES = { points: pointsSuite, line: lineSuite, mesh: meshSuite };
