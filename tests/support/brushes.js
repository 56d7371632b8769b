// Runs in the page: random walks of brushes over a prepared table, beside full scans of a copy that is not prepared.
import { LiveTable } from '../../src/core/table/live/live-table.js';
import { toTable } from '../../src/core/table/table.js';
import { seeded } from './random.js';

const NAMES = ['fig', 'apple', 'pear', 'plum', 'lime'];

/** Values of the columns that brushes select by. */
const KINDS = {
  float32: (random) => Math.fround(random() * 100 - 50),
  float64: (random) => random() * 100 - 50,
  ties: (random) => Math.floor(random() ** 3 * 12) - 3,
  times: (random) => new Date(1.7e12 + 60_000 * Math.floor(random() * 5000)),
  outliers: (random) => {
    const far = [1e300, -1e30, Infinity, -Infinity, Number.MAX_VALUE, Number.MIN_VALUE, -0];
    return random() < 0.05 ? far[Math.floor(random() * far.length)] : random();
  },
};

/** Values of the column that is reduced. */
const MEASURES = {
  float32: KINDS.float32,
  float64: KINDS.float64,
  offset: (random) => 1e9 + random(),
  integers: (random) => Math.floor((random() - 0.5) * 2 ** 50),
};

function columnsOf(rows, { a, b, v }, random) {
  const column = (make) => Array.from({ length: rows }, () => (random() < 0.05 ? null : make(random)));
  return {
    a: column(KINDS[a]),
    b: column(KINDS[b]),
    v: column(MEASURES[v]),
    w: column(KINDS.float64),
    x: column(() => random() * 1.2 - 0.1),
    y: column(() => random() * 1.2 - 0.1),
    c: column(() => NAMES[Math.floor(random() ** 2 * NAMES.length)]),
    k: column(() => Math.floor(random() * 40) - 20),
  };
}

/** For each shape of brush, a function that gives its next position. Edges lie on the rows' own values, or just beside. */
function walkers(columns, random) {
  const walker = (name, isUsable = Number.isFinite) => {
    const sorted = Float64Array.from(
      columns[name].filter((value) => value !== null),
      Number,
    )
      .filter(isUsable)
      .sort();
    let at = random();
    return () => {
      at = random() < 0.25 ? random() : Math.min(Math.max(at + (random() - 0.5) / 10, 0), 0.9999);
      return sorted[Math.floor(at * sorted.length)] + (random() < 0.3 ? 1e-9 : 0);
    };
  };
  const range = (name) => {
    const ends = [walker(name), walker(name)];
    return () => ends.map((end) => (random() < 0.05 ? null : end()));
  };
  const [a, b, other] = [range('a'), range('b'), range('a')];
  const isOrdinary = (value) => Math.abs(value) < 1e100 && Math.abs(value) !== Number.MIN_VALUE;
  const corners = Array.from({ length: 6 }, () => [walker('a', isOrdinary), walker('b', isOrdinary)]);
  return {
    range: () => ({ ranges: { a: a() } }),
    box: () => ({ ranges: { a: a(), b: b() } }),
    categories: () => ({ values: { c: [...NAMES, null].filter(() => random() < 0.5) } }),
    values: () => ({ values: { a: [...a(), ...other()] } }),
    union: () => ({ or: [{ ranges: { a: a() } }, { not: { ranges: { a: other(), b: b() } } }] }),
    lasso: () => ({ polygon: { x: 'a', y: 'b', points: corners.map((corner) => corner.map((at) => at())) } }),
  };
}

const OTHER_PARTS = [
  [],
  [{ ranges: { w: [-30, 40] } }],
  [
    { not: { values: { k: [3, 4, null] } } },
    {
      polygon: {
        x: 'x',
        y: 'y',
        points: [
          [0, 0],
          [1, 0.1],
          [0.6, 1],
        ],
      },
    },
  ],
  [
    { rows: Array.from({ length: 300 }, (_, i) => 2 * i) },
    { groups: { column: 'k', modulo: 3, values: [0, 2] } },
  ],
];

const bitsOf = ({ data }) => new Uint32Array(data.buffer, data.byteOffset, data.byteLength / 4).join();

/** A density plot, a histogram, bars and a list of rows, as text that is equal only for equal bits. */
async function viewsOf(engine, table, selections, { agg, view }) {
  const filters = selections.map((selection) => ({ op: 'filter', ...selection }));
  const checked = (await engine.compile(table, filters)).steps;
  const binned = async (rule) =>
    (await engine.aggregateBins(table, checked, { ...rule, agg, op: 'test' })).grid;
  const { set, count } = await engine.list(table, checked);
  const middle = Math.floor(count / 2);
  return {
    density: bitsOf(await engine.run(table, [...filters, { op: 'points', x: 'x', y: 'y', agg }], view)),
    histogram: bitsOf(await binned({ column: 'w', edges: [-40, -10, 0, 5, 45] })),
    bars: bitsOf(await binned({ column: 'c' })),
    list: [count, set.slice(0, 5), set.slice(middle, middle + 400), set.slice(count - 1, count + 5)].join(
      ' ',
    ),
  };
}

/** Gives the moves whose views differ from a full scan's, and what the engine says that it did for all. */
export async function walk(engine, { seed, rows, kinds, shape, moves, isLive, ...shown }) {
  const random = seeded(seed);
  let columns = columnsOf(rows, kinds, random);
  const live = isLive ? new LiveTable(columns, { window: rows + 50 }) : undefined;
  const copy = () =>
    toTable(Object.fromEntries(Object.entries(columns).map(([name, all]) => [name, [...all]])));
  let table = live?.snapshot ?? toTable(columns);
  // A live table has its own order of categories, so its copy must be live too.
  const liveCopy = isLive ? new LiveTable(copy(), { window: rows + 50 }) : undefined;
  let scanned = liveCopy?.snapshot ?? copy();
  const next = walkers(columns, random)[shape];
  const before = engine.stats().brush ?? { answers: 0, rowsRead: 0, lookups: 0 };
  const differences = [];
  let others = [];
  for (let move = 0; move < moves; move++) {
    if (move % 4 === 0) others = OTHER_PARTS[Math.floor(random() * OTHER_PARTS.length)];
    if (live && move % 3 === 2) {
      columns = columnsOf(30, kinds, random);
      live.append(columns);
      liveCopy.append(copy());
      [table, scanned] = [live.snapshot, liveCopy.snapshot];
    }
    const selection = next();
    await engine.prepareBrush(
      table,
      (await engine.compile(table, [{ op: 'filter', ...selection }])).steps[0],
    );
    const got = await viewsOf(engine, table, [...others, selection], shown);
    const wanted = await viewsOf(engine, scanned, [...others, selection], shown);
    for (const name of Object.keys(got))
      if (got[name] !== wanted[name])
        differences.push({ move, selection, name, got: got[name], wanted: wanted[name] });
  }
  const after = engine.stats().brush;
  const [answers, rowsRead, lookups] = ['answers', 'rowsRead', 'lookups'].map(
    (name) => after[name] - before[name],
  );
  return { differences, answers, rowsRead, lookups };
}
