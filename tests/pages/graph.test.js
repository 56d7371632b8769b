import { beforeEach, describe, expect, test } from 'vitest';
import { makeCommunities, separation } from '../../demos/lib/communities.ts';
import { click, drag, pixelsOf, settled } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { framePixels, hoverAt } from '../support/plot.js';

const tab = useHarness();

/** Three sides of a square, and a node apart. */
const SQUARE = {
  nodes: [
    { id: 'a', x: 1, y: 1, kind: 'red' },
    { id: 'b', x: 9, y: 1, kind: 'blue' },
    { id: 'c', x: 9, y: 9, kind: 'blue' },
    { id: 'd', x: 1, y: 9, kind: 'blue' },
    { id: 'e', x: 5, y: 5, kind: 'blue' },
  ],
  edges: [
    { source: 'a', target: 'b', road: 'south' },
    { source: 'b', target: 'c', road: 'east' },
    { source: 'c', target: 'd', road: 'north' },
  ],
};
const TEN = 'x-range="0 10" y-range="0 10"';
const COLORED = `color="kind" color-key='{"red": "#f00", "blue": "#00f"}' size="14"`;

const mount = (attributes, data, plotAttributes = TEN, beside = '') =>
  tab.call(
    (markup, data) => {
      document.body.innerHTML = markup;
      const $ = (selector) => document.querySelector(selector);
      Object.assign(globalThis, {
        $,
        plot: $('pf-plot'),
        layer: $('pf-graph'),
        link: $('pf-link'),
        events: [],
      });
      link.data = data;
    },
    `<pf-link><pf-plot style="width: 600px" ${plotAttributes}><pf-graph ${attributes}></pf-graph></pf-plot>${beside}</pf-link>`,
    data,
  );
const drawn = () => settled(tab.page).catch((error) => error.message);
const show = async (attributes, data = SQUARE, ...rest) => (await mount(attributes, data, ...rest), drawn());
const change = async (properties) => (
  await tab.call((given) => void Object.assign(layer, given), properties),
  drawn()
);
const selected = (name = 'id') =>
  tab.call(async (name) => [...(await link.selectedRows()).getChild(name)], name);
const inspect = (x, y) =>
  tab.call(
    async (point) => {
      const hit = await plot.inspect(point);
      return hit && { ...hit, layer: undefined };
    },
    { x, y },
  );

/** The darkest colour on screen near each point. */
async function inks(...points) {
  const { width, height, at } = await framePixels(tab.page);
  return points.map(([x, y]) => {
    const [u, v] = [Math.round((x / 10) * width), Math.round((1 - y / 10) * height)];
    const near = [-2, -1, 0, 1, 2].map((step) => at(u + step, v + step));
    return near.reduce((a, b) => (a[0] + a[1] + a[2] <= b[0] + b[1] + b[2] ? a : b));
  });
}
const strengths = async (...points) =>
  (await inks(...points)).map(([, green]) => (green === 255 ? 'none' : green > 200 ? 'faint' : 'full'));
const [SOUTH, EAST, NORTH] = [
  [5, 1],
  [9, 5],
  [5, 9],
];

beforeEach(() => tab.page.mouse.move(1090, 790));

describe('a graph with positions', () => {
  test('hover gives a node or an edge, and highlights its neighbours', async () => {
    await show(COLORED);
    expect(await inspect(9, 1)).toMatchObject({ part: 'node', index: 1, neighbors: [0, 2], edges: [0, 1] });
    expect(await inspect(9, 5)).toMatchObject({ part: 'edge', row: SQUARE.edges[1], neighbors: [1, 2] });
    expect(await inspect(1, 5)).toBeNull();
    const [onEdge, onNode] = await pixelsOf(tab.page, 'pf-plot', [NORTH, [1, 1]]);
    expect(await hoverAt(tab.page, ...onEdge)).toEqual(SQUARE.edges[2]);
    expect(await hoverAt(tab.page, ...onNode)).toMatchObject({ id: 'a', degree: '1' });
    const [edge, neighbour, stranger] = await inks([8, 1], [9, 1], [9, 9]);
    expect([edge[0] - edge[2] > 100, neighbour[1] < 60, stranger[1] > 140]).toEqual([true, true, true]);
  });

  test('edges take the colour of either end, or pass from one to the other', async () => {
    const redness = async () =>
      (await inks([2, 1], SOUTH, [8, 1], NORTH)).map(([red, green, blue]) => (red - blue) / (255 - green));
    const near = (...values) => values.map((value) => expect.closeTo(value, 0.4));
    await show(`${COLORED} edge-color="source" edge-width="0"`);
    expect(await redness()).toEqual(near(1, 1, 1, -1));
    await change({ edgeColor: 'target' });
    expect(await redness()).toEqual(near(-1, -1, -1, -1));
    await change({ edgeColor: 'both' });
    const rough = await redness();
    expect([rough[0] > 0.4, Math.abs(rough[1]) < 0.3, rough[2] < -0.4, rough[3] < -0.9]).toEqual([
      true,
      true,
      true,
      true,
    ]);
    await change({ color: 'x', colorKey: undefined, cmap: ['#f00', '#00f'] });
    const ramp = await redness();
    expect([ramp[0] > 0.4, Math.abs(ramp[1]) < 0.3, ramp[2] < -0.4]).toEqual([true, true, true]);
    expect(await change({ edgeColor: 'roads' })).toContain('Did you mean "road"?');
  });

  test('a selection by attribute keeps the nodes alone, or with their neighbours', async () => {
    await show('edge-width="0" edge-color="black"', SQUARE, `${TEN} tool="tap"`, '<pf-table></pf-table>');
    await tab.call(() => link.select({ values: { id: ['a', 'b'] } }));
    expect([await selected(), await strengths(SOUTH, EAST, NORTH)]).toEqual([
      ['a', 'b'],
      ['full', 'faint', 'faint'],
    ]);
    await change({ neighbors: true });
    expect([await selected(), await strengths(SOUTH, EAST, NORTH)]).toEqual([
      ['a', 'b', 'c'],
      ['full', 'full', 'faint'],
    ]);
    await tab.call(() => link.select(null));
    await click(tab.page, 'pf-plot', [1, 9]);
    expect([await tab.call(() => link.selection), await selected()]).toEqual([
      { values: { id: ['d'] } },
      ['c', 'd'],
    ]);
    await tab.call(() => link.select(null));
    await tab.page.mouse.move(1090, 790);
    await change({ filter: { values: { kind: ['blue'] } } });
    expect([await strengths(SOUTH, EAST), (await inspect(9, 1)).neighbors]).toEqual([['none', 'full'], [2]]);
  });

  test('a view of the edges selects them by their own columns', async () => {
    await show('edge-width="0" edge-color="black"', SQUARE, TEN, '<pf-table></pf-table>');
    await tab.call(async (edges) => {
      $('pf-table').data = edges;
      await link.rendered;
      link.select({ values: { road: ['east'] } });
    }, SQUARE.edges);
    await drawn();
    expect(await strengths(SOUTH, EAST)).toEqual(['faint', 'full']);
  });

  test('supplied paths replace the straight ones', async () => {
    await show('');
    await change({ paths: { x: [9, 9, 1, 5, 9], y: [1, 9, 1, 3, 1], edge: [1, 1, 0, 0, 0] } });
    expect([await inspect(...SOUTH), await inspect(...NORTH), (await inspect(5, 3)).index]).toEqual([
      null,
      null,
      0,
    ]);
    expect(await change({ paths: { x: [1, 9, null, 9, 9], y: [1, 1, null, 1, 9] } })).toContain(
      '2 paths for 3 edges',
    );
  });

  test('two files, or one of JSON, make a graph, and a wrong edge is named', async () => {
    const columns = 'node-id="iata" source="origin" target="destination" x="longitude" y="latitude"';
    await show(
      `src="/data/flights-airport.csv" nodes="/data/airports.csv" ${columns} edge-width="0" markers="5000"`,
      null,
      '',
    );
    expect(await tab.call(() => layer.describe())).toBe('graph of 3,376 nodes and 5,366 edges');
    expect(await change({ nodes: '/data/none.csv' })).toContain('404');
    await show('src="/data/miserables.json" layout="circular" edge-width="0"', null, '');
    expect((await inspect(1, 0.5)).row).toMatchObject({ name: 'Myriel', degree: 10 });
    const edges = [...SQUARE.edges, { source: 'a', target: 'q' }];
    expect(await show('', { ...SQUARE, edges })).toContain('in row 3 of the edges, "target" is "q"');
    expect(await show('', { nodes: [], edges: [] })).toBeUndefined();
  });
});

describe('a graph that is laid out', () => {
  const GRAPH = makeCommunities(200, { count: 4 });

  test('it unfolds with progress, ends as the step does, and its nodes can be boxed', async () => {
    await mount('layout-iterations="40" edge-width="0"', GRAPH, 'tool="box"');
    await tab.call(() => plot.addEventListener('pf-progress', ({ detail }) => events.push(detail)));
    await drawn();
    const [x, y] = [await selected('x'), await selected('y')];
    const [steps, expected] = await tab.call(async () => [
      events.filter(({ phase }) => phase === 'layout').length,
      [...(await (await plot.engine).run(link.data, [pf.forceLayout({ iterations: 40 })])).getChild('x')],
    ]);
    expect([steps > 1, x, separation(GRAPH.nodes.community, x, y) > 0.9]).toEqual([true, expected, true]);
    const gap = x.toSorted().findIndex((value, i, all) => value > 0.3 && all[i + 1] - value > 0.02);
    const right = x.toSorted()[gap] + 0.01;
    await drag(tab.page, 'pf-plot', [
      [-0.02, -0.02],
      [right, 1.02],
    ]);
    expect(await selected('x')).toEqual(x.filter((value) => value < right));
  });

  test('bundling can be switched, and Stop ends the work with the graph still there', async () => {
    const passes = () => tab.call(async () => (await plot.engine).stats().passes);
    await show('layout="circular" edge-width="0" accuracy="100"', GRAPH, '');
    const picture = () => tab.page.screenshot({ encoding: 'base64' });
    const straight = await picture();
    await change({ bundle: true });
    expect(await picture()).not.toBe(straight);
    await change({ bundle: false });
    expect(await picture()).toBe(straight);

    await tab.call(
      () => void Object.assign(layer, { layout: 'force', layoutIterations: 20_000, bundle: true }),
    );
    await (await tab.page.waitForSelector('pf-plot >>> [part=cancel]', { visible: true })).click();
    await tab.page.mouse.move(1090, 790);
    expect(await drawn()).toBeUndefined();
    const [x, before] = [await selected('x'), await passes()];
    await tab.call(() => pf.idle(plot));
    expect([x.every(Number.isFinite), await passes()]).toEqual([true, before]);
  });

  test('removing it in mid-layout frees everything', async () => {
    await mount('layout-iterations="20000" edge-width="0"', GRAPH, '');
    await tab.page.waitForFunction(() => layer.progress?.loaded > 0);
    await tab.call(async () => {
      pf.shared = await plot.engine;
      link.remove();
    });
    await expect.poll(() => tab.call(() => pf.shared.stats().buffers), { timeout: 20_000 }).toBe(0);
  });
});
