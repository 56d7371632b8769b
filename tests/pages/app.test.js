import { beforeAll, describe, expect, test } from 'vitest';
import { axeFindings } from '../support/axe.js';
import { drag } from '../support/gestures.js';
import { useHarness } from '../support/page.js';

// The backend makes no difference to a document, and the CPU has no kernels to compile.
const tab = useHarness('none');

const ROWS = Array.from({ length: 100 }, (_, i) => ({ x: i, y: i % 10, kind: 'ab'[i % 2] }));
const dots = (input, more) => ({ layers: [{ type: 'points', input, x: 'x', y: 'y', ...more }] });
const DOCUMENT = {
  version: 1,
  sources: { rows: { data: ROWS }, other: { data: ROWS.slice(0, 5) } },
  parameters: {
    least: { type: 'integer', value: 0, min: 0, max: 99 },
    window: { type: 'integer', value: 2 },
    cmap: { type: 'choice', choices: ['fire', 'viridis'] },
  },
  pipelines: {
    means: { input: 'sums', steps: [{ op: 'groupBy', by: 'kind', agg: { type: 'max', column: 'y' } }] },
    late: { input: 'rows', steps: [{ op: 'filter', ranges: { x: [{ param: 'least' }, null] } }] },
    sums: { input: 'late', steps: [{ op: 'rolling', column: 'y', window: { param: 'window' }, agg: 'sum' }] },
    steps: { input: 'other', steps: [{ op: 'stairs', x: 'x' }] },
  },
  views: {
    settings: { type: 'controls' },
    first: { ...dots('sums', { cmap: { param: 'cmap' } }), tool: 'box', padding: 0 },
    second: dots('sums', { agg: 'mean(x)' }),
    late: { type: 'table', input: 'late' },
    means: { type: 'table', input: 'means' },
    steps: { type: 'table', input: 'steps' },
  },
  layout: ['settings', ['first', 'second'], ['late', 'means', 'steps']],
};

/** Resolves to the message of its error, if any. */
const show = (properties, attributes = '') =>
  tab.call(
    (properties, attributes) => {
      document.body.innerHTML = `<main><h1>Test</h1><pf-app ${attributes}></pf-app></main>`;
      globalThis.app = Object.assign(document.querySelector('pf-app'), properties);
      if (properties.text)
        app.src = new File(
          [properties.bytes ? Uint8Array.from(properties.text) : properties.text],
          'app.yaml',
        );
      return app.rendered.catch(({ message }) => message);
    },
    properties,
    attributes,
  );
const rowCounts = () =>
  tab.call(() => app.rendered.then(() => Object.values(app.views).flatMap(({ rowCount }) => rowCount ?? [])));

/** Which steps a change makes the engine run. */
const stepsRunBy = (change) =>
  tab.call(async (change) => {
    const engine = await app.views.first.engine;
    const before = engine.stats().steps;
    pf.param.update(app.params, change);
    await app.rendered;
    const runs = Object.entries(engine.stats().steps).map(([name, count]) => [
      name,
      count - (before[name] ?? 0),
    ]);
    return Object.fromEntries(
      runs.filter(([name, count]) => count > 0 && name !== 'filter' && name !== 'dynspread'),
    );
  }, change);

describe('a document', () => {
  beforeAll(async () => expect(await show({ document: DOCUMENT })).toBeNull());

  test('lays out its views, and each shows its pipeline', async () => {
    expect(await rowCounts()).toEqual([100, 2, 10]);
    const { tops, hit } = await tab.call(async () => ({
      tops: Object.values(app.views).map((view) => view.getBoundingClientRect().top),
      hit: (await app.views.second.inspect({ x: 14, y: 7 })).value,
    }));
    expect([tops.map((top) => [...new Set(tops)].indexOf(top)), hit]).toEqual([[0, 1, 1, 2, 2, 2], 14]);
    expect(await axeFindings(tab.page)).toEqual([]);
  });

  test('a shared step runs once, and only what lies downstream of a change', async () => {
    expect(await stepsRunBy({ cmap: 'viridis' })).toEqual({ shade: 1 });
    expect(await stepsRunBy({ window: 3 })).toMatchObject({ rolling: 1, groupBy: 1 });
    const { rolling, groupBy, stairs } = await stepsRunBy({ least: 40 });
    expect([rolling, groupBy, stairs, await rowCounts()]).toEqual([1, 1, undefined, [60, 2, 10]]);
  });

  test('its controls set its parameters, and its plots select in its tables', async () => {
    await tab.page.locator('pf-app >>> pf-controls >>> input:not([type=range])').fill('90');
    await tab.page.keyboard.press('Enter');
    expect(await rowCounts()).toEqual([10, 2, 10]);
    await drag(tab.page, 'pf-app >>> pf-plot', [
      [92.5, 3.5],
      [95.5, 20],
    ]);
    expect(await tab.call(() => app.state.selection.ranges.x.map(Math.floor))).toEqual([92, 95]);
  });

  test('an equal document changes nothing', async () => {
    const isKept = await tab.call(async () => {
      const { first } = app.views;
      app.document = { ...app.document, views: structuredClone(app.document.views) };
      await app.rendered;
      return app.views.first === first;
    });
    expect(isKept).toBe(true);
  });

  test('a wrong document leaves the old one as it is', async () => {
    const kept = await tab.call(async () => {
      app.document = { version: 1, views: { a: { type: 'plott' } } };
      await app.updateComplete;
      return [app.error.message, app.views.first.isConnected];
    });
    expect(kept).toEqual(['pf-app: views.a.type cannot be "plott". Did you mean "plot"?', true]);
  });
});

test('of src and document, the one set last counts, even at the value that it had', async () => {
  await show({ document: { version: 1, title: 'object' } });
  const titles = await tab.call(async () => {
    const [{ document }, file] = [app, new File(['version: 1\ntitle: file'], 'app.yaml')];
    const titles = [];
    for (const properties of [{ src: file }, { document }, { src: file }]) {
      await Object.assign(app, properties).rendered;
      titles.push(app.shadowRoot.querySelector('h2').textContent);
    }
    return titles;
  });
  expect(titles).toEqual(['file', 'object', 'file']);
});

test('it can start empty, and fills as data arrives', async () => {
  expect(
    await show({ document: { ...DOCUMENT, sources: { rows: { window: 50 }, other: null } } }),
  ).toBeNull();
  expect(await rowCounts()).toEqual([0, 0, 0]);
  expect(
    await tab.call(async () => (await pf.openArchive(await app.export('pixelfold'))).document.sources),
  ).toEqual({ rows: { window: 50 }, other: {} });
  await tab.call((rows) => app.appendRows('rows', rows), ROWS.slice(0, 1));
  await expect.poll(rowCounts).toEqual([1, 1, 0]);
  await tab.call(
    (rows) => (app.appendRows('rows', rows), app.setData('other', new Blob(['x,y\n1,2\n3,4']))),
    ROWS.slice(1),
  );
  await expect.poll(rowCounts).toEqual([50, 2, 4]);
  expect(await tab.call(() => app.views.first.view.xRange)).toEqual([50, 99]);
  expect((await tab.call(() => pf.failure((async () => app.setData('row', []))()))).message).toContain(
    'Did you mean "rows"?',
  );
});

test('data that comes before the document is kept for it', async () => {
  await show({});
  await tab.call((rows) => app.appendRows('rows', rows), ROWS);
  await tab.call(
    () => (app.src = new Blob(['version: 1\nsources: { rows: }\nviews: { a: { type: table } }'])),
  );
  expect(await rowCounts()).toEqual([100]);
});

test('addresses are relative to the document, and an archive of version 1 shows as it was saved', async () => {
  expect(await show({ src: '/app.yaml' })).toBeNull();
  expect(await rowCounts()).toEqual([1461]);
  expect(await show({ src: '/tests/fixtures/archive-v1.pixelfold' })).toBeNull();
  await tab.call(() => Object.assign(app.views.dots, { padding: 0 }).rendered);
  expect([await rowCounts(), await tab.call(() => app.views.dots.view.xRange)]).toEqual([[2], [0, 5]]);
});

test('every kind of view takes its data from the document, and steps that follow the view run in the layer', async () => {
  const document = {
    ...DOCUMENT,
    sources: { ...DOCUMENT.sources, edges: { data: [{ source: 0, target: 1 }] } },
    pipelines: {
      ...DOCUMENT.pipelines,
      few: { input: 'late', steps: [{ op: 'decimate', x: 'x', y: 'y', maxRows: 5 }] },
      picture: { input: 'rows', steps: [{ op: 'points', x: 'y', y: 'x' }, { op: 'shade' }] },
    },
    views: {
      kinds: { type: 'facets', by: 'kind', plot: dots('late') },
      pairs: { type: 'matrix', input: 'late', columns: ['x', 'y'] },
      few: dots('few', { id: 'few' }),
      picture: {
        padding: 0,
        layers: [
          { type: 'points', input: 'picture' },
          { type: 'rule', x: 3 },
          { type: 'text', x: 1, y: 1, text: '<b>' },
        ],
      },
      net: { layers: [{ type: 'graph', input: 'edges', nodes: 'other', layout: 'circular' }] },
      options: { type: 'controls', for: 'few', options: 'cmap' },
      play: { type: 'player', param: 'least' },
    },
    layout: undefined,
  };
  expect(await show({ document })).toBeNull();
  const seen = await tab.call(async () => {
    const { kinds, pairs, few, picture, net, options, play } = app.views;
    play.next();
    const counts = await pf.loadTable(await few.export('arrow'));
    return [
      kinds.plots.length,
      pairs.plots.length,
      counts.numRows,
      picture.view.xRange,
      net.firstChild.describe(),
      options.error,
      app.params.least.value,
    ];
  });
  expect(seen).toEqual([2, 4, 5, [0, 9], 'graph of 5 nodes and 1 edges', null, 1]);
});

const withPlot = (layer, plot) => ({ views: { a: { ...dots('rows', layer), ...plot } }, layout: undefined });

test.each([
  [{ version: 2 }, 'pf-app: document.version is 2, but only 1 is known. Update Pixelfold.'],
  [{ view: {} }, 'pf-app: has no option "view". Did you mean "views"?'],
  [withPlot({ cmap: 'fir' }), 'pf-app: views.a.layers[0].cmap '],
  [
    withPlot({ alpha: { param: 'lest' } }),
    'pf-app: views.a.layers[0].alpha names no parameter: "lest". Did you mean "least"?',
  ],
  [
    withPlot({ input: 'sum' }),
    'pf-app: views.a.layers[0].input names no source or pipeline: "sum". Did you mean "sums"?',
  ],
  [
    withPlot({ input: undefined }),
    'views.a.layers[0].input is required, unless there is exactly one source.',
  ],
  [withPlot({ y: 'knd' }), 'pf-app: views.a.layers[0]: points: no column "knd". Did you mean "kind"?'],
  [withPlot({}, { xScale: 'log', xRange: [-1, 1] }), 'pf-app: views.a: '],
  [withPlot({ innerHTML: '<img>' }), 'views.a.layers[0] has no option "innerHTML"'],
  [withPlot({}, { onclick: 'alert(1)' }), 'views.a has no option "onclick"'],
  [withPlot({ type: 'script' }), 'views.a.layers[0].type cannot be "script"'],
  [
    { ...withPlot(), sources: { ...DOCUMENT.sources, rows: { src: '/none.csv' } } },
    'pf-app: sources.rows: src: cannot read',
  ],
  [
    {
      pipelines: {
        a: { input: 'rows', steps: [{ op: 'filter' }, { op: 'rolling', column: 'y', window: -1 }] },
      },
    },
    'pf-app: pipelines.a.steps[1]: rolling: window must be',
  ],
  [
    { ...withPlot({ input: 'a' }), pipelines: { a: { input: 'rows', steps: [{ op: 'stairs', x: 'z' }] } } },
    'pf-app: pipelines.a: stairs: no column "z"',
  ],
  [
    { pipelines: { a: { input: 'b', steps: [] }, b: { input: 'a', steps: [] } } },
    'pipelines.b.input goes round in a circle: "a" needs "b" needs "a".',
  ],
  [{ parameters: { a: { type: 'number', value: 5, max: 2 } } }, 'pf-app: parameters.a: '],
  [{ layout: ['first', ['secnd']] }, 'pf-app: layout[1] names no view: "secnd". Did you mean "second"?'],
  [{ state: { ranges: { first: { xRange: [1] } } } }, 'pf-app: state.ranges.first.xRange must be two'],
])('an error gives its path: %#', async (change, message) =>
  expect(await show({ document: { ...DOCUMENT, ...change } })).toContain(message),
);

test.each([
  ['version: 1\nviews:\n  a: [1\n', 'it is not valid YAML'],
  ['version: 1\ntitle: !!js/function "alert(1)"', 'Unresolved tag'],
  ['version: 1\nviews: &a { b: *a }', 'its aliases'],
  ['{"version": 1,\n"title": }', 'its JSON has a fault'],
  [Uint8Array.from(Buffer.from('version: 1\ntitle: \xcf\xf0\xe8\xe2\xe5\xf2', 'latin1')), 'Save it as UTF-8'],
  ['<!doctype html>', 'it is a web page'],
  ['just words', 'must be an object'],
])('the file %# is refused', async (text, message) =>
  expect(await show(typeof text === 'string' ? { text } : { text: [...text], bytes: true })).toContain(
    message,
  ),
);

describe('state in the address', () => {
  const state = () => tab.call(() => app.rendered.then(() => app.state));

  test('it is written beside other parts, and read again', async () => {
    await tab.call(() => history.replaceState(null, '', '#section'));
    await show({ document: DOCUMENT }, 'url-state="v"');
    await tab.call(() => {
      app.views.second.zoomTo({ xRange: [10, 20.5] });
      app.link.select({ values: { kind: ['a&b=#', 'a'] } });
      app.params.least.value = 7;
    });
    await tab.page.waitForFunction(() => location.hash.startsWith('#section&v='));
    const before = await state();
    await show({ document: DOCUMENT }, 'url-state="v"');
    expect(await state()).toEqual(before);
    expect([before.parameters.least, before.ranges.first.xRange, (await rowCounts())[0]]).toEqual([
      7,
      [10, 20.5],
      46,
    ]);

    await tab.call(() => (location.hash = 'section'));
    await expect.poll(state).toEqual({ parameters: { least: 0, window: 2, cmap: 'fire' } });
  });

  test('a plot and a link keep theirs, and one that is wrong is reported and passed over', async () => {
    const seen = await tab.call(async (data) => {
      history.replaceState(
        null,
        '',
        `#${new URLSearchParams({ view: '{"ranges":{"plot1":{"xRange":[3,4]}}}', l: '{"selection":{"rows":[1]}}', bad: '{' })}`,
      );
      const plot = (attributes = '') =>
        `<pf-plot padding="0" ${attributes}><pf-points x="x" y="y"></pf-points></pf-plot>`;
      document.body.innerHTML = `${plot('url-state')}<pf-link url-state="l">${plot()}</pf-link>${plot('url-state="bad"')}`;
      const errors = [];
      document.body.addEventListener('pf-error', ({ detail }) => errors.push(detail.error.message));
      for (const layer of document.querySelectorAll('pf-points')) layer.data = data;
      const [first, link, last] = document.body.children;
      await Promise.all([first.rendered, link.rendered, last.rendered]);
      return [first.view.xRange, link.selection, last.view.xRange, errors];
    }, ROWS);
    expect(seen).toEqual([[3, 4], { rows: [1] }, [0, 99], ['url-state: #bad must be an object, not "{".']]);
  });
});
