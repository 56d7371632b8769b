// Random walks of lattice views over tables made to trouble a pyramid. It runs in Node and in the harness page.
import { seeded } from './random.js';

/** From a position of about 0 to 1 to a value, and back. */
export const AXES = {
  linear: { scale: 'linear', value: (at) => 40 * at - 13 },
  float32: { scale: 'linear', value: (at) => 3 * at - 1, type: Float32Array },
  time: { scale: 'linear', value: (at) => 1.7e12 + 3e10 * at, isWhole: true },
  log: { scale: 'log', value: (at) => 10 ** (6 * at - 2), odd: [0, -3] },
  mercator: { scale: 'mercator', value: (at) => 80 * Math.tanh(2 * at - 1), odd: [90, -90, 95] },
};

export const VALUES = {
  floats: (random) => 1e3 + (random() - 0.5) * 2 ** Math.floor(30 * random()),
  float32: (random) => Math.fround(random() - 0.6),
  ties: (random) => [-0, 0, -1, 2][Math.floor(4 * random())],
  infinities: (random) => (random() < 0.0005 ? (random() - 0.5) / 0 : Math.round(1e6 * random())),
};

function beside(value, steps) {
  const floats = Float64Array.of(value);
  new BigInt64Array(floats.buffer)[0] += BigInt(steps);
  return floats[0];
}

/** Clusters of all sizes, one of them a single spot, with missing values and far outliers. */
export function makeRows({ seed, x, y, values, rows }) {
  const random = seeded(seed);
  const clusters = [1, 0.1, 0.1, 0.003, 0].map((size) => ({ size, x: random(), y: random() }));
  const picks = Array.from({ length: rows }, () => clusters[Math.floor(random() * clusters.length)]);
  const coordinate = (name, { value, type = Float64Array, isWhole, odd = [] }) =>
    type.from(picks, (cluster) => {
      const rare = [NaN, Infinity, 1e30, -1e300, ...odd][Math.floor(random() * 30_000)];
      const usual = value(cluster[name] + cluster.size * (random() - 0.5));
      return rare ?? (isWhole ? Math.round(usual) : usual);
    });
  const column = (make) => Float64Array.from(picks, () => (random() < 0.1 ? NaN : make(random)));
  const table = {
    x: coordinate('x', AXES[x]),
    y: coordinate('y', AXES[y]),
    v: column(VALUES[values]),
    w: column(VALUES.floats),
    k: column(() => Math.floor(3 * random())),
    many: column(() => Math.floor(4000 * random())),
  };
  return { table, clusters, octaves: 9 };
}

/** A line along x that wanders, with noise, flat and whole-numbered stretches, spikes, a gap, and a step back. */
export function makeLine({ seed, x, y, rows }) {
  const random = seeded(seed);
  const [across, up] = [AXES[x], AXES[y]];
  const type = ({ type = Float64Array }) => new type(rows);
  const table = { x: type(across), y: type(up), k: new Float32Array(rows) };
  const [gap, back, turn] = [0, 1, 2].map(() => Math.floor(rows * random()));
  let [level, noise, steps] = [0.5, 0.1, 0];
  for (let row = 0; row < rows; row++) {
    if (random() < 1e-4)
      [noise, steps] = [[0, 0.002, 0.05, 0.4][Math.floor(4 * random())], random() < 0.3 ? 16 : 0];
    level += noise * 0.004 * (random() - 0.5);
    const at = level + noise * (random() - 0.5);
    const rare = [1e30, -1e300, ...(up.odd ?? [])][Math.floor(random() * 400_000)];
    table.x[row] = across.value(row / rows - (row > back ? 0.05 : 0));
    table.y[row] = row === gap ? NaN : (rare ?? up.value(steps ? Math.round(at * steps) / steps : at));
    table.k[row] = row < turn ? 0 : 1;
  }
  return { table, clusters: [0.2, 0.5, 0.8].map((at) => ({ x: at, y: 0.5 })), octaves: 3 };
}

/** Screen views that pan and zoom about the clusters. Some are mirrored, and some stretched along one axis. */
export function makeViews({ seed, x, y, steps, size = 1 }, clusters, octaves) {
  const random = seeded(seed + 1);
  return Array.from({ length: steps }, (_, step) => {
    const cluster = clusters[Math.floor(random() * clusters.length)];
    const half = step === 0 ? 1 : 2 ** (1 - octaves * random());
    const range = (name, { value }) => {
      const reach = half * (random() < 0.2 ? 3 : 1);
      const middle = cluster[name] + half * (random() - 0.5);
      const ends = [value(middle - reach), value(middle + reach)];
      return random() < 0.2 ? ends.reverse() : ends;
    };
    const scales = { xScale: AXES[x].scale, yScale: AXES[y].scale };
    return {
      width: 17 * size,
      height: 11 * size,
      ...scales,
      xRange: range('x', AXES[x]),
      yRange: range('y', AXES[y]),
    };
  });
}

/** Moves a few rows onto the ends of some views' ranges, which are edges of the lattice, or within rounding of them. */
export function putOnEdges(table, views, seed, axes) {
  const random = seeded(seed + 2);
  for (const axis of axes) {
    const edges = views.flatMap((view) => view[`${axis}Range`]).filter(() => random() < 0.3);
    for (const edge of edges)
      for (const steps of [-1, 0, 0, 1])
        table[axis][Math.floor(random() * table.x.length)] = beside(edge, steps);
  }
}

const arraysOf = (result) => (result.data ? [result.data] : Object.values(result.grids).flatMap(arraysOf));

/** The cells in which two results differ by any bit. */
export function differences(a, b) {
  const others = arraysOf(b);
  return arraysOf(a).reduce(
    (sum, values, i) =>
      sum +
      others[i].filter((value, cell) => !Object.is(value, values[cell])).length +
      Math.abs(values.length - others[i].length),
    0,
  );
}

/** Runs each view of a walk with a pyramid, and with a fresh copy of the table that has neither that nor an index. */
export async function walk(engine, steps, options) {
  const isLine = steps.some(({ op }) => op === 'lines');
  const { table: draft, clusters, octaves } = (isLine ? makeLine : makeRows)(options);
  const screens = makeViews(options, clusters, octaves);
  const copyOf = (table) =>
    Object.fromEntries(Object.entries(table).map(([name, each]) => [name, each.slice()]));
  const snapAll = (pyramid) => screens.map((view) => pyramid.snap(view));
  const table = copyOf(draft);
  putOnEdges(
    table,
    snapAll(await engine.pyramid(draft, steps, screens[0])),
    options.seed,
    isLine ? ['y'] : ['x', 'y'],
  );
  const fresh = copyOf(table);
  const pyramid = await engine.pyramid(table, steps, screens[0]);

  const runCounting = async (input, view) => {
    const before = engine.stats().blocks.folded;
    const result = await engine.run(input, steps, view);
    return { result, folded: engine.stats().blocks.folded - before };
  };
  const outcome = { differences: 0, folded: 0, bytesPerRow: pyramid.bytes / options.rows };
  for (const view of [...snapAll(pyramid), screens[0]]) {
    const [own, scan] = [await runCounting(table, view), await runCounting(fresh, view)];
    outcome.folded += own.folded - scan.folded;
    outcome.differences += differences(own.result, scan.result);
  }
  for (const each of [draft, table, fresh]) await engine.release(each);
  return outcome;
}
