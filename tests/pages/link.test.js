import { tableFromIPC } from 'apache-arrow';
import { beforeEach, describe, expect, test } from 'vitest';
import { click, drag, pixelsOf, press, settled, swipe } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { framePixels } from '../support/plot.js';
import { seeded } from '../support/random.js';
import { selectedRows } from '../support/selections.js';
import { expectToWorkUnderStrictPolicy } from '../support/strict.js';

const tab = useHarness();

const random = seeded(5);
const column = (make) => Array.from({ length: 3000 }, make);
// Whole numbers, so that a gesture which ends between two of them means just one set of rows.
const DATA = {
  id: column((_, row) => row),
  x: column(() => Math.floor(20 * random())),
  y: column(() => Math.floor(20 * random())),
  v: column(() => (random() < 0.05 ? null : Math.floor(20 * random()))),
  kind: column(() => 'aaabbc'[Math.floor(6 * random())]),
};
const where = (keeps) =>
  DATA.id.filter((row) => keeps({ x: DATA.x[row], y: DATA.y[row], v: DATA.v[row], kind: DATA.kind[row] }));
const between = (value, low, high) => value !== null && value > low && value < high;

const DASHBOARD = `<style>pf-plot, pf-table { width: 480px; height: 300px; float: left }</style>
  <pf-plot id="dots" tool="box" x-range="-1 20" y-range="-1 20"><pf-points x="x" y="y" spread="4" cmap="red, red"></pf-points></pf-plot>
  <pf-plot id="bins"><pf-histogram x="v" bins="10" range="0 20"></pf-histogram></pf-plot>
  <pf-plot id="kinds"><pf-bars x="kind" agg="sum(y)"></pf-bars></pf-plot>
  <pf-table></pf-table>`;

async function show(markup = DASHBOARD, attributes = '', data = DATA) {
  await tab.call(
    (markup, data) => {
      document.body.innerHTML = markup;
      Object.assign(globalThis, { $: (selector) => document.querySelector(selector), events: [] });
      globalThis.link = $('pf-link');
      link.addEventListener('pf-selection', ({ detail }) => events.push(detail.selection));
      link.data = data;
      scrollTo(0, 0);
    },
    `<pf-link ${attributes}>${markup}</pf-link>`,
    data,
  );
  await settled(tab.page);
}

const selectedIds = () => tab.call(async () => [...(await link.selectedRows()).getChild('id')]);
const valuesOf = (selector) => tab.call((selector) => $(selector).bars.map(({ value }) => value), selector);
const histogramOf = (rows) =>
  Array.from(
    { length: 10 },
    (_, bin) => rows.filter((row) => DATA.v[row] !== null && DATA.v[row] >> 1 === bin).length,
  );
const sumsOf = (rows) =>
  ['a', 'b', 'c']
    .map((kind) => rows.filter((row) => DATA.kind[row] === kind))
    .map((own) => (own.length ? own.reduce((sum, row) => sum + DATA.y[row], 0) : NaN));

/** A view is filtered by all but its own part, so its rows can be given apart. */
async function expectSelected(rows, { bins = rows, kinds = rows } = {}) {
  expect(await selectedIds()).toEqual(rows);
  expect(await valuesOf('pf-histogram')).toEqual(histogramOf(bins));
  expect(await valuesOf('pf-bars')).toEqual(sumsOf(kinds));
  expect(await tab.call(() => $('pf-table').rowCount)).toBe(rows.length);
}

beforeEach(() => tab.page.mouse.move(1090, 790));

describe('the pointer', () => {
  const box = ({ x, y }) => between(x, 2.5, 9.5) && between(y, 4.5, 15.5);
  const drawBox = () =>
    drag(tab.page, '#dots', [
      [2.5, 4.5],
      [9.5, 15.5],
    ]);

  test('a box filters the other views, on columns that they do not show, with the rest greyed behind', async () => {
    await show();
    await expectSelected(DATA.id);
    await drawBox();
    await expectSelected(where(box));
    expect(await tab.call(() => $('pf-histogram').bars.map(({ total }) => total))).toEqual(
      histogramOf(DATA.id),
    );
    const { width, height, at } = await framePixels(tab.page);
    const colorAt = (x, y) => at(Math.round(((x + 1) / 21) * width), Math.round((1 - (y + 1) / 21) * height));
    const [[red, green], [r, g, b]] = [colorAt(5, 10), colorAt(15, 10)];
    expect(red - green).toBeGreaterThan(180);
    expect([g, b, r < 240]).toEqual([r, r, true]);

    const [sent, current] = await tab.call(() => [events.at(-1), link.selection]);
    expect(sent).toEqual(current);
    expect(selectedRows(DATA, JSON.parse(JSON.stringify(current)))).toEqual(where(box));
  });

  test('a box can be moved, resized and cleared', async () => {
    await show();
    await drawBox();
    await drag(tab.page, '#dots', [
      [6, 10],
      [9, 8],
    ]);
    await expectSelected(where(({ x, y }) => box({ x: x - 3, y: y + 2 })));
    await drag(tab.page, '#dots', [
      [12.5, 8],
      [17.5, 9],
    ]);
    await expectSelected(where(({ x, y }) => between(x, 5.5, 17.5) && between(y, 2.5, 13.5)));
    await click(tab.page, '#dots', [1, 1]);
    expect(await tab.call(() => link.selection)).toBeNull();
    await expectSelected(DATA.id);
  });

  test.each([
    ['union', ['Shift'], (a, b) => a || b],
    ['intersect', ['Shift', 'Alt'], (a, b) => a && b],
    ['invert', ['Alt'], (a, b) => a && !b],
  ])('%s, by its keys and from the toolbar', async (mode, keys, joins) => {
    const second = [
      [16.5, 0.5],
      [6.5, 8.5],
    ];
    const rows = where((row) => joins(box(row), between(row.x, 6.5, 16.5) && between(row.y, 0.5, 8.5)));
    await show();
    await drawBox();
    await drag(tab.page, '#dots', second, ...keys);
    await expectSelected(rows);
    await tab.page.click('#dots >>> .clear');
    await drawBox();
    await (await tab.page.$('#dots >>> select')).select(mode);
    await drag(tab.page, '#dots', second);
    await expectSelected(rows);
  });

  test('a lasso, and a tap on a point', async () => {
    await show();
    await tab.page.hover('#dots');
    await tab.page.click('#dots >>> .lasso');
    await drag(tab.page, '#dots', [
      [1.5, 1.5],
      [15, 1.5],
      [1.5, 15],
    ]);
    await expectSelected(where(({ x, y }) => x > 1.5 && y > 1.5 && x + y < 16.5));
    await tab.page.click('#dots >>> .tap');
    await click(tab.page, '#dots', [17, 3]);
    await click(tab.page, '#dots', [4, 4], 'Shift');
    await expectSelected(where(({ x, y }) => (x === 17 && y === 3) || (x === 4 && y === 4)));
  });

  test('a brush and a bar filter each other’s views, but not their own', async () => {
    await show();
    await drag(tab.page, '#bins', [
      [4.5, null],
      [12.5, null],
    ]);
    const brushed = where(({ v }) => between(v, 4.5, 12.5));
    await expectSelected(brushed, { bins: DATA.id });
    await click(tab.page, '#kinds', [1, null]);
    const ofKind = where(({ kind }) => kind === 'b');
    await expectSelected(
      brushed.filter((row) => ofKind.includes(row)),
      { bins: ofKind, kinds: brushed },
    );
    await click(tab.page, '#kinds', [1, null]);
    await expectSelected(brushed, { bins: DATA.id });
  });

  test('a tap on a bin takes its lower edge and not its upper', async () => {
    await show();
    await tab.call(() => void ($('#bins').tool = 'tap'));
    await click(tab.page, '#bins', [5, null]);
    expect(await selectedIds()).toEqual(where(({ v }) => v === 4 || v === 5));
  });
});

describe('fingers and keys', () => {
  test('a finger brushes, draws a box and taps a bar', async () => {
    await show();
    const along = async (selector, ...points) => swipe(tab.page, await pixelsOf(tab.page, selector, points));
    await along('#bins', [2.5, null], [6, null], [10.5, null]);
    await along('#dots', [0.5, 3.5], [8, 5], [13.5, 18.5]);
    await along('#kinds', [0, null]);
    const inBox = ({ x, y }) => between(x, 0.5, 13.5) && between(y, 3.5, 18.5);
    await expectSelected(
      where((row) => inBox(row) && between(row.v, 2.5, 10.5) && row.kind === 'a'),
      {
        bins: where((row) => inBox(row) && row.kind === 'a'),
        kinds: where((row) => inBox(row) && between(row.v, 2.5, 10.5)),
      },
    );
  });

  test('keys read a bar aloud, pick it, brush a histogram, and clear', async () => {
    await show();
    await tab.page.focus('#kinds >>> .frame');
    await press(tab.page, 'Enter', 'ArrowRight');
    const spoken = await tab.page.$('#kinds >>> .spoken');
    await tab.page.waitForFunction((element) => element.textContent.includes('kind: c'), {}, spoken);
    await press(tab.page, 'Space');
    const ofKind = where(({ kind }) => kind === 'c');
    await expectSelected(ofKind, { kinds: DATA.id });

    await tab.page.focus('#bins >>> .frame');
    await press(tab.page, 'Enter', 'ArrowRight');
    await tab.page.keyboard.down('Shift');
    await press(tab.page, ...Array(10).fill('ArrowRight'));
    await tab.page.keyboard.up('Shift');
    // The cursor stood at 21.5 and then 31.5 of its 41 steps.
    const brushed = where(({ v }) => between(v, 10.4, 15.4));
    await expectSelected(
      brushed.filter((row) => ofKind.includes(row)),
      { bins: ofKind, kinds: brushed },
    );
    await press(tab.page, 'Escape', 'Escape');
    await expectSelected(DATA.id);
  });
});

describe('programs', () => {
  const select = (...args) => tab.call((...given) => (link.select(...given), link.rendered), ...args);

  test('select combines, its JSON comes back the same, and a gesture takes over its own column', async () => {
    await show();
    const first = { ranges: { v: [3, 8], x: [null, 10] }, values: { kind: ['a', 'c'] } };
    const second = {
      polygon: {
        x: 'x',
        y: 'y',
        points: [
          [0, 0],
          [19, 3],
          [8, 19],
        ],
      },
    };
    await select(first);
    expect(await tab.call(() => link.selection)).toEqual(first);
    await expectSelected(selectedRows(DATA, first));
    await drag(tab.page, '#bins', [
      [12.5, null],
      [16.5, null],
    ]);
    expect(await selectedIds()).toEqual(
      where(({ v, x, kind }) => between(v, 12.5, 16.5) && x <= 10 && kind !== 'b'),
    );

    for (const [mode, meaning] of Object.entries({
      replace: second,
      union: { or: [first, second] },
      intersect: { and: [first, second] },
      invert: { and: [first, { not: second }] },
    })) {
      await select(first);
      await select(second, mode);
      await expectSelected(selectedRows(DATA, meaning));
    }
    await select({ polygon: second.polygon.points });
    await tab.call(() => (link.invert(), link.rendered));
    await expectSelected(selectedRows(DATA, { not: second }));
  });

  test('a wrong selection is refused, and the old one stays', async () => {
    await show();
    await select({ rows: [4] });
    const error = await tab.call(() => pf.failure((async () => link.select({ values: { knid: ['a'] } }))()));
    expect(error).toMatchObject({
      code: 'unknown-column',
      message: expect.stringContaining('Did you mean "kind"?'),
    });
    expect(await selectedIds()).toEqual([4]);
  });

  test('the rows export as Arrow, and as CSV in which text stays text', async () => {
    const data = {
      id: [0, 1, 2],
      word: ['=1+1', 'no', 'a "b", c'],
      n: [-1.5, 0, null],
      when: [0, 1, 2].map((ms) => new Date(ms)),
    };
    await show('<pf-table></pf-table>', '', data);
    await select({ not: { rows: [1] } });
    const [csv, arrow] = await tab.call(async () => [
      await (await link.exportRows('csv')).text(),
      new Uint8Array(await (await link.exportRows('arrow')).arrayBuffer()),
    ]);
    expect(csv.split('\r\n')).toEqual([
      'id,word,n,when',
      `0,"'=1+1",-1.5,1970-01-01T00:00:00.000Z`,
      '2,"a ""b"", c",,1970-01-01T00:00:00.002Z',
      '',
    ]);
    expect(
      tableFromIPC(arrow)
        .toArray()
        .map((row) => row.toJSON()),
    ).toEqual([
      { id: 0, word: '=1+1', n: -1.5, when: 0 },
      { id: 2, word: 'a "b", c', n: null, when: 2 },
    ]);
  });

  test('a condition filters only the tables that have its columns', async () => {
    await show(`${DASHBOARD}<pf-plot><pf-bars id="other" x="kind"></pf-bars></pf-plot>`);
    await tab.call(() => void ($('#other').data = { kind: ['a', 'a', 'b'] }));
    await select({ ranges: { x: [0, 3] }, values: { kind: ['b'] } });
    expect(await valuesOf('#other')).toEqual([0, 1]);
  });

  test('axes of the same column move together, unless the link says otherwise', async () => {
    const plots = ['x="x" y="y"', 'x="y" y="v"']
      .map((columns) => `<pf-plot><pf-points ${columns}></pf-points></pf-plot>`)
      .join('');
    const after = async (attributes, action) => {
      await show(plots, attributes);
      await tab.call(() => link.firstChild.zoomTo({ xRange: [1, 2], yRange: [3, 4] }));
      if (action) await tab.call(action);
      return tab.call(
        async () => (await link.rendered, [link.lastChild.view.xRange, link.lastChild.view.yRange].join(' ')),
      );
    };
    expect(await after('')).toBe('3,4 0,19');
    expect(await after('axes="xy"')).toBe('1,2 3,4');
    expect(await after('axes="none"')).toBe('0,19 0,19');
    expect(await after('', () => link.firstChild.reset())).toBe('0,19 0,19');
    expect(await after('', () => void link.append(link.firstChild.cloneNode(true)))).toBe('1,2 3,4');
  });

  test('a table of a million rows has few in the page, and scrolls to the last selected one', async () => {
    await show('<pf-table></pf-table>', '', { id: [0] });
    await tab.call(() => void (link.data = { id: Float64Array.from({ length: 1e6 }, (_, row) => row) }));
    await select({ ranges: { id: [10, 900_000] } });
    const cells = () =>
      tab.page.$$eval('pf-table >>> td', (all) => all.map(({ textContent }) => textContent.trim()));
    expect((await cells())[0]).toBe('10');
    await tab.page.$eval(
      'pf-table >>> .scroller',
      (scroller) => new Promise((resolve) => ((scroller.onscroll = resolve), (scroller.scrollTop = 1e9))),
    );
    expect((await cells()).at(-1)).toBe('900,000');
    expect((await cells()).length).toBeLessThan(15);
  });
});

describe('live data', () => {
  test('appended rows reach every view, within the window and the selection, and only they are uploaded', async () => {
    const part = (from, to) =>
      Object.fromEntries(Object.entries(DATA).map(([name, values]) => [name, values.slice(from, to)]));
    await show(DASHBOARD, 'window="2000"', part(0, 1900));
    await tab.call(() => (link.select({ ranges: { x: [5, null] } }), link.rendered));
    const uploaded = () => tab.call(async () => (await $('pf-plot').engine).stats().uploadedBytes);
    for (const [from, to] of [
      [1900, 1950],
      [1950, 2500],
      [2500, 2501],
    ]) {
      const before = await uploaded();
      await tab.call((rows) => (link.appendRows(rows), link.rendered), part(from, to));
      // x, y, v and kind, at 4 bytes each.
      expect((await uploaded()) - before).toBe(16 * (to - from));
      await expectSelected(where(({ x }) => x >= 5).filter((row) => row < to && row >= to - 2000));
    }
    await tab.call((rows) => ((link.data = rows), link.rendered), part(0, 3000));
    await expectSelected(where(({ x }) => x >= 5).filter((row) => row >= 1000));
  });

  test('the axes follow the data until the user zooms', async () => {
    await show('<pf-plot follow="x" padding="0"><pf-points x="x" y="y"></pf-points></pf-plot>', '', {
      x: [0, 1],
      y: [0, 1],
    });
    const append = (n) =>
      tab.call(
        async (n) => (
          link.appendRows({ x: n, y: n }),
          await link.rendered,
          [$('pf-plot').view.xRange, $('pf-plot').view.yRange].join(' ')
        ),
        n,
      );
    expect(await append(5)).toBe('0,5 0,1');
    await tab.page.focus('pf-plot >>> .frame');
    await press(tab.page, 'ArrowRight');
    expect(await append(9)).toBe('0.5,5.5 0,1');
    await press(tab.page, '0');
    expect(await append(12)).toBe('0,12 0,9');
  });

  test('frames are drawn, and `rendered` resolves, while rows come faster than frames', async () => {
    await show();
    const frames = await tab.call(async () => {
      let frames = 0;
      $('pf-points').addEventListener('pf-render', () => frames++);
      let appended = 0;
      const timer = setInterval(() => (link.appendRows({ x: 1, y: 1 }), appended++), 1);
      await pf.until(() => appended >= 10);
      await link.rendered.finally(() => clearInterval(timer));
      return frames;
    });
    expect(frames).toBeGreaterThan(0);
  });
});

// Last, since the page's engine ends up on the CPU.
describe('faults', () => {
  const state = () =>
    tab.call(
      async () => (
        await link.rendered,
        [$('pf-plot').view, link.selection, (await $('pf-plot').engine).backend]
      ),
    );
  const red = async () => {
    const { width, height, at } = await framePixels(tab.page);
    return at(Math.round(width / 2), Math.round(height / 2));
  };

  test.each([
    ['a missing file', () => '/nothing.csv', '404'],
    ['a web page', () => '/index.html', 'web page'],
    [
      'a file that was cut short',
      async () => (await (await fetch('/data/flights-3m.parquet')).blob()).slice(0, 1e5),
      'cut short',
    ],
  ])('%s is shown as that, and leaves the plots usable', async (_, source, message) => {
    await show();
    const error = await tab.call(`async () => ((link.src = await (${source})()), pf.failure(link.rendered))`);
    expect(error.message).toContain(message);
    await tab.call((data) => ((link.data = data), link.rendered), DATA);
    await expectSelected(DATA.id);
  });

  test('an attribute settles what a file leaves open', async () => {
    await show('<pf-plot><pf-histogram x="DAY " bins="1"></pf-histogram></pf-plot>', '', { day: [1] });
    const error = await tab.call(
      () => ((link.src = new Blob(['day\n03/02/2001\n04/02/2001'])), pf.failure(link.rendered)),
    );
    expect(error.message).toContain('dateOrder');
    await tab.call(() => (link.setAttribute('date-order', 'dmy'), link.rendered));
    expect(await tab.call(() => $('pf-histogram').bars)).toMatchObject([
      { start: Date.UTC(2001, 1, 3), value: 2 },
    ]);
  });

  test('after a lost device the plots come back by themselves with their view and selection, at last on the CPU', async () => {
    await show();
    await tab.call(
      () => (
        link.select({ ranges: { x: [5, 12] } }),
        $('pf-plot').zoomTo({ xRange: [6, 10], yRange: [8, 12] })
      ),
    );
    const [[view, selection], color] = [await state(), await red()];
    expect(color[0] - color[1]).toBeGreaterThan(180);
    for (const backend of ['webgpu', 'webgpu', 'cpu']) {
      await tab.call(async () => {
        const drawn = new Promise((resolve) =>
          $('pf-points').addEventListener('pf-render', () => resolve(), { once: true }),
        );
        (await $('pf-plot').engine).device.destroy();
        await drawn;
      });
      expect([await state(), await red()]).toEqual([[view, selection, backend], color]);
    }
    await click(tab.page, '#kinds', [0, null]);
    expect(await selectedIds()).toEqual(where(({ x, kind }) => x >= 5 && x <= 12 && kind === 'a'));
  });

  test('the elements work under a strict Content-Security-Policy', () =>
    expectToWorkUnderStrictPolicy(tab, 'webgpu'));
});
