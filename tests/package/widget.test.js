import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { serve } from '../../scripts/serve.js';
import { drag, pixelsOf } from '../support/gestures.js';
import { useTab } from '../support/page.js';
import { hoverAt } from '../support/plot.js';
import { write } from './project.js';

const [project, tab] = [inject('project'), useTab()];
const server = await serve([
  [
    '/',
    write(project, {
      'notebook.html': '<!doctype html><link rel="icon" href="data:,"><div></div><div></div>',
    }),
  ],
]);
afterAll(server.close);

const PLOT = 'pf-app >>> pf-plot';
const bytesOf = (x) => [...tableToIPC(tableFromArrays({ x: Float64Array.from(x), y: Float64Array.from(x) }))];

/** As anywidget does it: the module comes as text, and the model tells of each change at once, whoever made it. */
function start(source, traits) {
  const [listeners, dirty] = [new Map(), new Set()];
  // The widget holds its messages back with short timers. Once none is left, it has said all that it will.
  const timers = new Set();
  const { setTimeout: setOwn, clearTimeout: clearOwn } = globalThis;
  globalThis.setTimeout = (action, ms = 0, ...args) => {
    const timer = setOwn(() => (timers.delete(timer), action(...args)), ms);
    if (ms <= 1000) timers.add(timer);
    return timer;
  };
  globalThis.clearTimeout = (timer) => (timers.delete(timer), clearOwn(timer));
  globalThis.kernel = {
    timers,
    received: [],
    listeners,
    send: (name, value) => (
      model.set(name, name === 'data' ? new DataView(Uint8Array.of(9, ...value).buffer, 1) : value),
      dirty.clear()
    ),
    async show(el) {
      const address = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
      return (await new Function('address', 'return import(address)')(address)).default.render({ model, el });
    },
  };
  const model = {
    get: (name) => traits[name],
    set(name, value) {
      traits[name] = value;
      dirty.add(name);
      for (const [listener, events] of [...listeners]) if (events.has(`change:${name}`)) listener();
    },
    on: (event, listener) => listeners.set(listener, new Set([event])),
    off: (_, listener) => listeners.delete(listener),
    save_changes: () => (
      globalThis.kernel.received.push(...[...dirty].map((name) => [name, structuredClone(traits[name])])),
      dirty.clear()
    ),
  };
  globalThis.kernel.send('data', traits.data);
  return globalThis.kernel
    .show(document.querySelector('div'))
    .then((remove) => void (globalThis.kernel.remove = remove));
}

const send = (name, value) =>
  tab.page.evaluate((...change) => globalThis.kernel.send(...change), name, value);
const received = () => tab.page.evaluate(() => Object.fromEntries(globalThis.kernel.received));
const ofApp = (read) => () =>
  tab.page.$eval('pf-app', (app) => app.rendered).then(() => tab.page.$eval('pf-app', read));
const xRange = ofApp((app) => app.views.plot.view?.xRange);
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

beforeAll(async () => {
  await tab.page.goto(`${server.url}/notebook.html`);
  const plot = {
    tool: 'box',
    height: 300,
    padding: 0,
    layers: [{ type: 'points', x: 'x', y: 'y', spread: 3 }],
  };
  const source = readFileSync(join(project, 'node_modules', 'pixelfold', 'dist', 'anywidget.js'), 'utf8');
  await tab.page.evaluate(start, source, {
    data: bytesOf([0, 4, 10]),
    plot,
    view: {},
    selection: {},
    error: '',
  });
});

test('it draws Arrow bytes, with hover, and says nothing unasked', async () => {
  await eventually(xRange).toEqual([0, 10]);
  expect(await hoverAt(tab.page, ...(await pixelsOf(tab.page, PLOT, [[4, 4]]))[0], 'pf-app')).toMatchObject({
    x: '4',
  });
  expect(await received()).toEqual({});
});

test('the kernel sets the view, the selection and the data, and hears no echo', async () => {
  await send('view', { xRange: [2, 8] });
  await send('selection', { ranges: { x: [3, 11] } });
  await eventually(xRange).toEqual([2, 8]);
  await send('data', bytesOf([0, 4, 5, 10]));
  await eventually(ofApp(async (app) => (await app.link.selectedRows()).numRows)).toBe(3);
  await send('view', {});
  await send('selection', null);
  await eventually(xRange).toEqual([0, 10]);
  await tab.page.waitForFunction(() => globalThis.kernel.timers.size === 0);
  expect(await received()).toEqual({});
});

test('gestures reach the kernel, and a second view of the widget', async () => {
  await tab.page.evaluate(() => globalThis.kernel.show(document.querySelectorAll('div')[1]).then(() => {}));
  await drag(tab.page, PLOT, [
    [3, 3],
    [6, 6],
  ]);
  await tab.page.click('pf-app >>> .in');
  const near = (...ends) => ends.map((end) => expect.closeTo(end, 1));
  await eventually(received).toMatchObject({
    selection: { ranges: { x: near(3, 6) } },
    view: { xRange: [2.5, 7.5] },
  });
  await eventually(() =>
    tab.page.$$eval('pf-app', ([a, b]) => JSON.stringify(a.state) === JSON.stringify(b.state)),
  ).toBe(true);
});

test('errors reach the kernel, and clear again', async () => {
  await send('plot', { layers: [{ type: 'points', x: 'z', y: 'y' }] });
  await eventually(async () => (await received()).error).toContain(
    'views.plot.layers[0]: points: no column "z"',
  );
  await send('plot', { layers: [{ type: 'histogram', x: 'x' }] });
  await eventually(async () => (await received()).error).toBe('');
  await eventually(xRange).toEqual([2.5, 7.5]);
});

test('a view that is removed stops listening', async () => {
  const counts = await tab.page.evaluate(({ listeners, remove } = globalThis.kernel) => [
    listeners.size,
    (remove(), listeners.size),
    document.querySelectorAll('pf-app').length,
  ]);
  expect(counts).toEqual([8, 4, 1]);
});
