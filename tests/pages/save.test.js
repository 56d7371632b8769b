import { Uint8ArrayReader, ZipReader } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { tableFromIPC } from 'apache-arrow';
import { decode } from 'fast-png';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { pixelsOf, settled } from '../support/gestures.js';
import { useFolder } from '../support/node.js';
import { useHarness } from '../support/page.js';
import { hoverAt } from '../support/plot.js';

const [tab, path] = [useHarness(), useFolder()];

const HOSTILE = '</script><!--<script>globalThis.hacked = 1</script> ]]> \u0001';
const DATA = { x: [1, 5, 5, 9], y: [1, 5, 5, 8], note: ['a', HOSTILE, 'b', 'a'] };
const MARKUP = `<style>pf-plot { width: 500px; height: 300px }</style><pf-link>
  <pf-column name="x" label="East" unit="km" format=".1f"></pf-column>
  <pf-plot id="dots" colorbar x-range="0 10" y-range="0 10">
    <pf-points name="Dots" x="x" y="y" cmap="red, blue" how="linear" spread="3"></pf-points><pf-rule y="2" label="Limit"></pf-rule>
  </pf-plot>
  <pf-plot id="notes" title="A/b"><pf-bars y="note"></pf-bars></pf-plot>
  <pf-plot title="a:B"><pf-histogram x="y" bins="2"></pf-histogram></pf-plot>
</pf-link>`;

beforeEach(async () => {
  await tab.call(
    (markup, data, title) => {
      document.body.innerHTML = markup;
      Object.assign(globalThis, {
        link: document.querySelector('pf-link'),
        plot: document.querySelector('pf-plot'),
      });
      [link.data, plot.title] = [data, title];
    },
    MARKUP,
    DATA,
    HOSTILE,
  );
  await settled(tab.page);
});

async function exported(selector, format, options, page = tab.page) {
  const { name, base64 } = await page.$eval(
    selector,
    async (element, format, options) => {
      const file = await element.export(format, options);
      return { name: file.name, base64: new Uint8Array(await file.arrayBuffer()).toBase64() };
    },
    format,
    options,
  );
  return { name, bytes: Buffer.from(base64, 'base64') };
}

const refusal = (change) =>
  tab.page.evaluate(`pf.failure((async () => { ${change} })()).then(({ message }) => message)`);

describe('pictures', () => {
  test.each([1, 3])('a PNG at scale %i has the dots where they are on screen, drawn anew', async (scale) => {
    const before = await tab.call(() => plot.view);
    const { width, height, data } = decode((await exported('#dots', 'png', { scale })).bytes);
    expect([width, height]).toEqual([516 * scale, 316 * scale]);
    const at = ([x, y]) => [...data.subarray(4 * (scale * (y + 8) * width + scale * (x + 8))).subarray(0, 4)];
    const places = await pixelsOf(tab.page, '#dots', [
      [1, 1],
      [5, 5],
      [3, 8],
    ]);
    expect(places.map(at)).toEqual([
      [255, 0, 0, 255],
      [0, 0, 255, 255],
      [255, 255, 255, 255],
    ]);
    await settled(tab.page);
    expect(await tab.call(() => plot.view)).toEqual(before);
  });

  test('it takes another size and background', async () => {
    const { width, height, data } = decode(
      (await exported('#dots', 'png', { scale: 0.5, width: 800, height: 200, background: 'transparent' }))
        .bytes,
    );
    expect([width, height, data[3], await tab.call(() => plot.offsetWidth)]).toEqual([400, 100, 0, 500]);
  });

  test('an SVG has its title, axes, legend and colour bar as text and shapes', async () => {
    const { texts, counts, imageWidth } = await tab.call(async () => {
      const svg = new DOMParser().parseFromString(
        await (await plot.export('svg', { scale: 2 })).text(),
        'image/svg+xml',
      );
      const image = Object.assign(new Image(), { src: svg.querySelector('image').getAttribute('href') });
      await image.decode();
      return {
        texts: [...svg.querySelectorAll('text')].map(({ textContent }) => textContent),
        counts: ['parsererror', 'script', 'foreignObject', 'linearGradient', 'image'].map(
          (tag) => svg.querySelectorAll(tag).length,
        ),
        imageWidth: image.width / svg.querySelector('image').getAttribute('width'),
      };
    });
    expect(texts).toEqual(
      expect.arrayContaining([
        HOSTILE.replace('\u0001', '\ufffd'),
        'East (km)',
        'y',
        '10',
        'count',
        'Dots',
        'Limit',
      ]),
    );
    expect([counts, imageWidth]).toEqual([[0, 0, 0, 1, 1], 2]);
  });
});

test('the aggregate has a row for each filled pixel or bar, of the selected rows', async () => {
  const rowsOf = async (selector) =>
    tableFromIPC((await exported(selector, 'arrow')).bytes)
      .toArray()
      .map((row) => row.toJSON());
  const near = (x, y, more) => ({ x: expect.closeTo(x, 1), y: expect.closeTo(y, 1), ...more });
  expect(await rowsOf('#dots')).toEqual([
    near(1, 1, { value: 1 }),
    near(5, 5, { value: 2 }),
    near(9, 8, { value: 1 }),
  ]);
  await tab.call(() => {
    link.select({ ranges: { x: [4, 6] } });
    plot.firstElementChild.agg = pf.summary({ n: pf.count(), top: pf.max('y') });
  });
  expect(await rowsOf('#dots')).toEqual([near(5, 5, { n: 2, top: 5 })]);
  expect(await rowsOf('#notes')).toContainEqual({ category: 'a', value: 0, total: 2 });
});

test('several plots go in one zip, under safe names that differ', async () => {
  const namesIn = async (bytes) =>
    (await new ZipReader(new Uint8ArrayReader(Uint8Array.from(bytes))).getEntries()).map(
      ({ filename }) => filename,
    );
  await tab.call(() => (plot.title = '../../etc'));
  expect(await namesIn((await exported('pf-link', 'svg', { scale: 1 })).bytes)).toEqual([
    'etc.svg',
    'A-b.svg',
    'a-B-2.svg',
  ]);
  const bytes = await tab.call(async () => [
    ...new Uint8Array(
      await (
        await pf.exportPlots([plot], ['png', 'arrow'], { name: '{index} {id}/{x}', scale: 1 })
      ).arrayBuffer(),
    ),
  ]);
  expect(await namesIn(bytes)).toEqual(['1-dots-x.png', '1-dots-x.arrow']);
});

test('the toolbar saves a file, and says why if it cannot', async () => {
  await (
    await tab.page.createCDPSession()
  ).send('Page.setDownloadBehavior', { behavior: 'allow', downloadPath: path() });
  const choose = async (id, format) => {
    await tab.page.hover(id);
    await tab.page.click(`${id} >>> summary`);
    await tab.page.click(`${id} >>> [value=${format}]`);
  };
  await choose('#notes', 'png');
  await vi.waitUntil(() => existsSync(path('A-b.png')), { timeout: 30_000 });
  expect(decode(readFileSync(path('A-b.png'))).width).toBe(1032);
  await tab.call(() => (plot.firstElementChild.hidden = true));
  await choose('#dots', 'arrow');
  await tab.page.waitForFunction(() =>
    plot.shadowRoot.querySelector('.hint')?.textContent.includes('no layer of this plot shows an aggregate'),
  );
});

test.each([
  ["await plot.export('jpg')", 'export: format cannot be "jpg"'],
  ["await plot.export('png', { name: '{titel}' })", 'name has no field "titel". Did you mean "title"?'],
  ["await plot.export('png', { scale: 32, width: 2000 })", 'Use a smaller scale.'],
  ["plot.style.display = 'none'; await plot.export('png')", 'the plot must be shown in the page'],
  [
    "plot.firstElementChild.inputSteps = [pf.defineStep({ op: 'mine', run: (rows) => rows })()]; await plot.export('html')",
    'the step "mine" is your own code',
  ],
])('%s is refused', async (change, message) => expect(await refusal(change)).toContain(message));

test('one of several small multiples is saved with its own rows', async () => {
  const found = await tab.call(async (data) => {
    document.body.innerHTML =
      '<pf-facets by="note" values="a"><pf-plot><pf-points x="x" y="y"></pf-points></pf-plot></pf-facets><pf-app></pf-app>';
    const [facets, saved] = document.body.children;
    facets.querySelector('pf-points').data = data;
    await facets.rendered;
    saved.src = await facets.plots[0].export('pixelfold');
    await saved.rendered;
    return Promise.all([1, 5].map(async (at) => (await saved.views.plot1.inspect({ x: at, y: at }))?.index));
  }, DATA);
  expect(found).toEqual([0, null]);
});

test('an archive shows the same pixels, and saves to the same bytes again', async () => {
  await tab.call(() => (plot.zoomTo({ xRange: [0.5, 9.25] }), link.select({ values: { note: ['a', 'b'] } })));
  const picture = { scale: 1, width: 400, height: 300 };
  const [before, archive] = [
    await exported('#dots', 'png', picture),
    await exported('pf-link', 'pixelfold', { metadata: { a: 1 } }),
  ];
  await tab.call(
    (bytes) => {
      document.body.replaceChildren(
        Object.assign(document.createElement('pf-app'), { src: Uint8Array.from(bytes) }),
      );
      return document.querySelector('pf-app').rendered;
    },
    [...archive.bytes],
  );
  expect((await exported('pf-app >>> pf-plot', 'png', picture)).bytes.equals(before.bytes)).toBe(true);
  expect((await exported('pf-app', 'pixelfold')).bytes.equals(archive.bytes)).toBe(true);
});

test.each(['WebGPU', 'the CPU'])(
  'an HTML file zooms and hovers from the disk with no network, on %s, whatever its data holds',
  async (backend) => {
    const page = await tab.page.browser().newPage();
    onTestFinished(() => page.close());
    const requests = [];
    page.on('request', (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
    page.on('pageerror', ({ message }) => tab.problems.push(message));
    await page.setOfflineMode(true);
    if (backend !== 'WebGPU') await page.evaluateOnNewDocument(() => delete Navigator.prototype.gpu);
    const open = async (name, { bytes }) => {
      writeFileSync(path(name), bytes);
      await page.goto(pathToFileURL(path(name)).href);
      await page.bringToFront();
      await page.waitForSelector('pf-app:defined');
      await page.$eval('pf-app', (app) => app.rendered);
    };
    await tab.page.bringToFront();
    await open('first.html', await exported('#dots', 'html'));
    // The page can save itself again.
    await open('second.html', await exported('pf-app', 'html', {}, page));

    const [middle] = await pixelsOf(page, 'pf-app >>> pf-plot', [[5, 5]]);
    await page.mouse.click(...middle);
    await page.mouse.wheel({ deltaY: -500 });
    await page.$eval('pf-app', (app) => app.rendered);
    const { xRange, used } = await page.$eval('pf-app >>> pf-plot', async ({ view, engine }) => ({
      ...view,
      used: (await engine).backend,
    }));
    expect([xRange[1] - xRange[0], used]).toEqual([
      expect.closeTo(5),
      backend === 'WebGPU' ? 'webgpu' : 'cpu',
    ]);
    expect(await hoverAt(page, ...middle, 'pf-app')).toMatchObject({
      note: HOSTILE.trim(),
      'East (km)': '5.0',
    });
    expect([
      await page.evaluate(() => globalThis.hacked),
      requests.map((url) => url.split('/').pop()),
    ]).toEqual([undefined, ['first.html', 'second.html']]);
  },
);
