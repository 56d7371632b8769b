// For every layer, `filter` gives the picture of the table that was filtered first.
import { describe, expect, test } from 'vitest';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';
import { showIn } from '../support/show.js';

const SEEDS = [1, 2, 3, 4, 5, 6];
const KINDS = ['a', 'b', 'c'];
const KEY = `color-key='{"a": "red", "b": "green", "c": "blue"}'`;
const XY = 'x="x" y="y"';
const ENDS = 'x0="x" y0="y" x1="u" y1="v"';

/** Each case is a layer's options, and `input` if that is not the rows themselves. */
const CASES = [
  ['points', XY],
  ['points', `${XY} agg="by(k)" ${KEY}`],
  ['points', `${XY} size="u" color="v"`, { needsRefit: true }],
  ['points', 'x="name" y="y"', { needsRefit: true }],
  ['lines', 'x="t" y="y"'],
  ['lines', 'x="t" y="gappy" look="density"'],
  ['lines', 'x="t" y="y" color="k"', { keepsKinds: true }],
  ['lines', 'x="name" y="y"', { needsRefit: true }],
  ['lines', 'x="t" y="y" line-width="2" agg="max(v)"'],
  ['lines', 'x="t" y="y" group="k" color="red"'],
  ['lines', 'x="t" y="y, v"'],
  ['lines', 'x="t" y="gappy"'],
  ['area', 'x="t" y="y"'],
  ['area', 'x="t" y="gappy" look="density"'],
  ['area', 'x="t" y="y" y-stack="v" group="k" color="red"'],
  ['segments', ENDS],
  ['rectangles', `${ENDS} agg="sum(v)"`],
  ['spikes', XY],
  ['polygons', 'agg="max(v)"', { input: 'features' }],
  ['trimesh', 'z="v"', { input: 'mesh' }],
  ['histogram', 'x="x"'],
  ['histogram', 'x="x" bins="fd" normed cumulative'],
  ['histogram', `y="y" bins="7" agg="by(k)" ${KEY}`],
  ['bars', 'x="name" sort="category"', { needsRefit: true }],
  ['bars', 'y="name" agg="mean(v)" limit="3"', { needsRefit: true }],
  ['heatmap', 'x="k" y="name" agg="mean(v)"'],
  ['density', 'x="x"'],
  ['density', 'x="x" by="k"', { keepsKinds: true }],
  ['density2d', XY],
  ['traces', 'x="t" y="y, v"'],
  ['traces', 'x="t" y="y" by="k"'],
  ['vectors', `${XY} u="u" v="v"`],
  ['vectors', 'x="i" y="j" u="u" v="v"'],
  ['contours', 'x="i" y="j" z="v"'],
  ['contours', `${XY} z="v"`],
  ['contours', XY],
  ['text', `${XY} text="name"`],
  ['text', 'x="name" y="y" text="k"', { needsRefit: true }],
  ['graph', 'layout="none"', { input: 'graph' }],
];

/** These have no rows to filter: they take grids, or nothing. */
const WITHOUT_ROWS = ['image', 'quadmesh', 'rule', 'tiles'];

function rowsFor(random) {
  const value = () => 10 * random();
  const rows = Array.from({ length: 64 }, (_, id) => ({
    ...{ id, t: id / 6.4, i: id % 8, j: Math.floor(id / 8) },
    ...{ x: value(), y: value(), u: value(), v: value() },
    k: KINDS[Math.floor(3 * random())],
    name: `n${Math.floor(6 * random() ** 2)}`,
  }));
  return rows.map((row) => ({ ...row, gappy: random() < 0.15 ? NaN : row.y }));
}

/** A selection, and the same as a function. */
function filterFor(seed, random, { keepsKinds }) {
  const cut = 3 + 4 * random();
  const kind = KINDS[seed % 3];
  const ofKind = [{ not: { values: { k: [kind] } } }, ({ k }) => k !== kind];
  const filters = [
    [{ ranges: { v: [0, cut] } }, ({ v }) => v <= cut],
    [{ ranges: { t: [cut, 10] } }, ({ t }) => t >= cut],
    [{ not: { values: { name: ['n0'] } } }, ({ name }) => name !== 'n0'],
    // A category's default colour is its place among all the table's, so that a filter does not change it.
    ...(keepsKinds ? [] : [ofKind]),
  ];
  return filters[seed % filters.length];
}

/** The input that holds some of the rows. */
const INPUTS = {
  rows: (kept) => kept,
  features: (kept) => ({
    type: 'FeatureCollection',
    features: kept.map((row) => {
      const { x, y, u } = row;
      const ring = [
        [x, y],
        [x + 1, y],
        [x, y + u / 5],
        [x, y],
      ];
      return { type: 'Feature', properties: row, geometry: { type: 'Polygon', coordinates: [ring] } };
    }),
  }),
  mesh: (kept, all) => ({
    vertices: all.map(({ x, y }) => ({ x, y })),
    triangles: kept.map((row) => {
      const { id, t, v, k, name } = row;
      return { v0: id, v1: (id + 1) % 64, v2: (id + 9) % 64, t, v, k, name };
    }),
  }),
  graph(kept) {
    const ids = new Set(kept.map(({ id }) => id));
    const edges = Array.from({ length: 64 }, (_, source) => ({ source, target: (5 * source + 1) % 64 }));
    return { nodes: kept, edges: edges.filter(({ source, target }) => ids.has(source) && ids.has(target)) };
  },
};

/** Runs in the page. What a new plot shows: its view, its labels, and its layer's pixels and shapes. */
async function pictureOf(markup, data, filter) {
  document.body.innerHTML = markup;
  const plot = document.querySelector('pf-plot');
  Object.assign(plot.firstChild, { data, filter });
  // The second round is for the axes, which take their room from the first.
  for (let round = 0; round < 2; round++) await plot.rendered;
  const root = plot.firstChild.shadowRoot;
  const canvases = [...root.querySelectorAll('canvas')].filter((canvas) => canvas.checkVisibility());
  const pixels = canvases.map((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const words = new Uint32Array(data.buffer);
    const hash = words.reduce((sum, word) => (Math.imul(sum, 31) + word) | 0, 0);
    return { painted: words.filter(Boolean).length, hash };
  });
  const shapes = [...root.querySelectorAll('path:not([d=""]), span')].map((shape) =>
    [shape.getAttribute('d'), shape.style.cssText, shape.textContent].join(' '),
  );
  const labels = [...plot.shadowRoot.querySelectorAll('[part=tick-label]')].map((label) => label.textContent);
  return { view: plot.view, labels, pixels: pixels.filter(({ painted }) => painted > 0), shapes };
}

const tab = useHarness('none');

test('every layer has a case', async () => {
  const layers = await tab.call(() =>
    Object.values(pf)
      .filter((each) => each?.prototype && 'paint' in each.prototype)
      .map((each) => customElements.getName(each)?.slice(3))
      .filter(Boolean),
  );
  expect(new Set(layers)).toEqual(new Set([...CASES.map(([name]) => name), ...WITHOUT_ROWS]));
});

describe.each(CASES.map(([name, options, more = {}]) => [name, options, more]))(
  '<pf-%s %s>',
  (name, options, more) => {
    async function expectSamePictures(seed, plotOptions) {
      const random = seeded(seed);
      const rows = rowsFor(random);
      const [filter, keeps] = filterFor(seed, random, more);
      const inputOf = INPUTS[more.input ?? 'rows'];
      const markup = `<pf-plot ${plotOptions} legend="off" style="width: 260px; height: 200px"><pf-${name} ${options}></pf-${name}></pf-plot>`;
      const filtered = await tab.call(pictureOf, markup, inputOf(rows, rows), filter);
      const expected = await tab.call(pictureOf, markup, inputOf(rows.filter(keeps), rows), null);
      expect(filtered, `seed ${seed}`).toEqual(expected);
      return expected.pixels.length + expected.shapes.length;
    }

    test('in a given view', async () => {
      const view = `x-range="-1 11" y-range="${name === 'density' ? '0 0.4' : '-1 11'}"`;
      let drawn = 0;
      for (const seed of SEEDS)
        drawn += await expectSamePictures(seed, more.needsRefit ? `${view} refit` : view);
      expect(drawn).toBeGreaterThan(0);
    });

    test('with refit, in the view that it chooses', async () => {
      for (const seed of SEEDS.slice(0, 3)) await expectSamePictures(seed, 'refit');
    });
  },
);

test('each facet of a line is one flat line', async () => {
  const data = { t: [0, 0, 1, 1], k: ['a', 'b', 'a', 'b'], v: [1, 9, 1, 9] };
  const plot = '<pf-plot y-range="0 10"><pf-lines x="t" y="v"></pf-lines></pf-plot>';
  await showIn(tab, `<pf-facets by="k">${plot}</pf-facets>`, data);
  const heights = await tab.call(() =>
    document.querySelector('pf-facets').plots.map((plot) => {
      const canvas = plot.firstElementChild.shadowRoot.querySelector('canvas:not(.unseen)');
      const { width, height } = canvas;
      const words = new Uint32Array(canvas.getContext('2d').getImageData(0, 0, width, height).data.buffer);
      const painted = [...words.keys()].filter((pixel) => words[pixel] !== 0);
      const values = painted.map((pixel) => Math.round(10 * (1 - Math.floor(pixel / width) / height)));
      return [[...new Set(values)], new Set(painted.map((pixel) => pixel % width)).size / width > 0.9];
    }),
  );
  expect(heights).toEqual([
    [[1], true],
    [[9], true],
  ]);
});
