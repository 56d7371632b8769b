import { beforeEach, describe, expect, test } from 'vitest';
import { useHarness } from '../support/page.js';
import { frameBox, framePixels, hoverAt, rendered, screenPoint, textsOf, viewOf } from '../support/plot.js';

const tab = useHarness();

const ROWS = [
  { x: 2, y: 2, v: 5, kind: 'b', when: new Date('2001-02-03T04:05:00Z') },
  { x: 2, y: 2, v: 9, kind: '<img src=x onerror=alert(1)>', when: new Date('2001-02-04') },
  { x: 2, y: 2, v: 1, kind: 'b', when: null },
  { x: 8, y: 6, v: null, kind: 'a', when: null },
];

/** Shows a plot from 0 to 10 each way, as `plot` and `layer`. Its events collect in `events`. */
function show(layerAttributes = '', plotAttributes = '', data = ROWS) {
  return tab.call(
    (layerAttributes, plotAttributes, data) => {
      document.body.innerHTML = `<pf-plot ${plotAttributes} x-range="0 10" y-range="0 10" style="width: 600px">
        <pf-points ${layerAttributes} x="x" y="y"></pf-points></pf-plot>`;
      Object.assign(globalThis, {
        plot: document.querySelector('pf-plot'),
        layer: document.querySelector('pf-points'),
        events: [],
      });
      for (const type of ['pf-error', 'pf-progress', 'pf-render', 'pf-range', 'pf-hover']) {
        plot.addEventListener(type, ({ detail }) => events.push({ type, detail }));
      }
      if (data) layer.data = data;
      return pf.failure(plot.rendered);
    },
    layerAttributes,
    plotAttributes,
    data,
  );
}

const stats = () => tab.call(async () => (await plot.engine).stats());
const inspect = (x, y) =>
  tab.call((point) => plot.inspect(point).then((hit) => hit && { ...hit, layer: hit.layer.localName }), {
    x,
    y,
  });
const span = ([from, to]) => to - from;

beforeEach(async () => {
  await tab.page.setViewport({ width: 800, height: 600 });
  await tab.page.mouse.move(0, 0);
});

describe('drawing', () => {
  test('the canvas shows each row where the axes say, with no readback', async () => {
    await show('cmap="red, blue" spread="3" how="linear"');
    const before = await stats();
    await tab.call(() => (plot.zoomTo({ xRange: [0, 20] }), plot.rendered));
    const { width, height, at } = await framePixels(tab.page);
    expect(at(Math.round(0.1 * width), Math.round(0.8 * height))).toEqual([0, 0, 255]);
    expect(at(Math.round(0.4 * width), Math.round(0.4 * height))).toEqual([255, 0, 0]);
    expect(at(300, 30)).toEqual([255, 255, 255]);
    expect((await stats()).readbacks).toBe(before.readbacks);
    expect(await textsOf(tab.page, '.x-axis text')).toContain('20');
    expect(await textsOf(tab.page, '[part=label]')).toEqual(['y', 'x']);
  });

  test('it aggregates at the screen’s resolution, also after a resize', async () => {
    await show();
    await tab.page.setViewport({ width: 800, height: 600, deviceScaleFactor: 2 });
    await tab.call(() => ((plot.style.width = '400px'), plot.rendered));
    const box = await frameBox(tab.page);
    expect(box.width).toBeLessThan(400);
    const size = await tab.page.$eval('pf-points >>> canvas', ({ width, height }) => [width, height]);
    expect(size).toEqual([2 * Math.round(box.width), 2 * Math.round(box.height)]);
  });

  test('a new colour map only shades, and new data or options keep the zoom', async () => {
    await show();
    await tab.call(() => (plot.zoomTo({ xRange: [1, 3] }), plot.rendered));
    const before = await stats();
    await tab.call(() => (layer.setAttribute('cmap', 'fire'), plot.rendered));
    expect((await stats()).steps).toMatchObject({
      points: before.steps.points,
      shade: before.steps.shade + 1,
    });
    await tab.call(() => (Object.assign(layer, { data: { x: [2], y: [7] }, agg: pf.any() }), plot.rendered));
    expect((await viewOf(tab.page)).xRange).toEqual([1, 3]);
    expect((await inspect(2, 7)).row).toEqual({ x: 2, y: 7 });
  });

  test('the last picture follows the view at once, and stale frames are dropped', async () => {
    await show('markers="off"');
    const { transform, frames } = await tab.call(async () => {
      events.length = 0;
      let transform;
      for (let i = 20; i <= 40; i++) {
        plot.zoomTo({ xRange: [0, i] });
        await plot.updateComplete;
        transform ??= layer.shadowRoot.querySelector('canvas').style.transform;
      }
      await plot.rendered;
      return {
        transform,
        frames: events.filter(({ type }) => type === 'pf-render').map(({ detail }) => detail.xRange[1]),
      };
    });
    expect(transform).toContain('scale(0.5, 1)');
    expect(frames).toEqual([20, 40]);
  });

  test('a whole pipeline can be given as steps', async () => {
    await show(
      `steps='[{"op": "points", "x": "v", "y": "v"}, {"op": "shade"}, {"op": "background", "color": "lime"}]'`,
    );
    expect((await framePixels(tab.page)).at(20, 20)).toEqual([0, 255, 0]);
    expect((await inspect(9, 9)).index).toBe(1);
  });

  test('a removed plot frees its memory, and draws again when it returns', async () => {
    await show();
    const [gone, back] = await tab.call(async () => {
      plot.remove();
      const engine = await plot.engine;
      await pf.until(() => engine.stats().bytes === 0 && engine.stats().columns === 0);
      const gone = engine.stats();
      document.body.append(plot);
      return [gone, (await plot.inspect({ x: 8, y: 6 })).index];
    });
    expect(gone).toMatchObject({ bytes: 0, columns: 0 });
    expect(back).toBe(3);
  });
});

describe('layers', () => {
  const row = { a: 2, b: 8, name: 'it' };
  const geojson = {
    type: 'Feature',
    properties: row,
    geometry: {
      type: 'Polygon',
      coordinates: [
        [
          [2, 2],
          [8, 2],
          [5, 9],
          [2, 2],
        ],
      ],
    },
  };
  const grid = { kind: 'grid', width: 1, height: 1, xRange: [2, 8], yRange: [2, 8], data: [7] };

  test.each([
    ['<pf-lines x="a, b" y="2, 8" line-width="3" agg="max(b)">', [row], row],
    ['<pf-area x="a, b" y="[8, 8]" y-stack="a, a" axis="1">', [row], row],
    ['<pf-segments x0="a" y0="a" x1="b" y1="b">', [row], row],
    ['<pf-rectangles x0="a" y0="a" x1="b" y1="b">', [row], row],
    ['<pf-spikes x="at" y="b">', [{ ...row, at: 5 }], row],
    [
      '<pf-trimesh corners="p, q, r">',
      { vertices: { x: [2, 8, 5], y: [2, 2, 9], z: [1, 2, 6] }, triangles: [{ p: 0, q: 1, r: 2 }] },
      { z: 3 },
    ],
    [`<pf-polygons src='data:,${JSON.stringify(geojson)}'>`, null, row],
    ['<pf-quadmesh>', grid, { x: 5, y: 5, value: 7 }],
    ['<pf-image agg="max">', grid, { x: 5, y: 5, value: 7 }],
    ['<pf-image>', { ...grid, kind: 'image', data: [255, 128, 0, 255] }, { red: 255, green: 128, blue: 0 }],
  ])('%s draws, and hovers on its source row', async (markup, data, expected) => {
    await tab.call(
      (markup, data) => {
        document.body.innerHTML = `<pf-plot x-range="0 10" y-range="0 10">${markup}</pf-plot>`;
        globalThis.plot = document.querySelector('pf-plot');
        if (data) plot.firstChild.data = data;
      },
      markup,
      data,
    );
    expect(await inspect(5, 5)).toMatchObject({ index: 0, row: expected });
    expect(await inspect(1, 9)).toBeNull();
    expect((await framePixels(tab.page)).colors).toBeGreaterThan(1);
  });

  test('<pf-image> shades the grid that its input steps take from an image', async () => {
    // White and green above, and black and a transparent pixel below.
    const data = [255, 255, 255, 255, 0, 255, 0, 255, 0, 0, 0, 255, 255, 0, 0, 0];
    await tab.call(
      (image) => {
        document.body.innerHTML = `<pf-plot x-range="0 2" y-range="0 2" style="width: 600px">
          <pf-image input-steps='[{"op":"channel","name":"luminance"}]' interpolate="nearest"
            cmap="black, red" how="linear"></pf-image></pf-plot>`;
        globalThis.plot = document.querySelector('pf-plot');
        plot.querySelector('pf-image').data = image;
        return plot.rendered;
      },
      { kind: 'image', width: 2, height: 2, data },
    );
    const { width, height, at } = await framePixels(tab.page);
    const colorAt = (across, down) => at(Math.round(across * width), Math.round(down * height));
    expect(colorAt(0.3, 0.3)).toEqual([255, 0, 0]);
    // 0.7152 × 255.
    expect(colorAt(0.7, 0.3)).toEqual([182, 0, 0]);
    expect(colorAt(0.3, 0.7)).toEqual([0, 0, 0]);
    expect(colorAt(0.7, 0.7)).toEqual([255, 255, 255]);
    expect(await inspect(1.5, 1.5)).toMatchObject({ value: 0.7152, row: { value: 0.7152 } });
    expect(await inspect(1.5, 0.5)).toBeNull();
  });
});

describe('gestures', () => {
  test('the wheel zooms about the pointer, a drag pans, and a double click or the button resets', async () => {
    await show();
    const [x, y] = (await screenPoint(tab.page, 2, 2)).map(Math.round);
    await tab.page.mouse.move(x, y);
    await tab.page.mouse.wheel({ deltaY: -500 });
    await tab.page.waitForSelector('pf-plot >>> .reset', { visible: true });
    const zoomed = await viewOf(tab.page);
    expect([...zoomed.xRange, ...zoomed.yRange]).toEqual(
      [1, 6, 1, 6].map((value) => expect.closeTo(value, 1)),
    );

    await tab.page.mouse.down();
    await tab.page.mouse.move(x + 100, y, { steps: 4 });
    await tab.page.mouse.up();
    const panned = await viewOf(tab.page);
    expect(panned.xRange[0]).toBeCloseTo(zoomed.xRange[0] - (100 * span(zoomed.xRange)) / zoomed.width, 1);
    expect(panned.yRange[0]).toBeCloseTo(zoomed.yRange[0], 9);

    await tab.page.mouse.click(x, y, { count: 2 });
    expect((await viewOf(tab.page)).xRange).toEqual([0, 10]);
    await tab.call(() => plot.zoomTo({ yRange: [1, 2] }));
    await tab.page.click('pf-plot >>> .reset');
    expect((await viewOf(tab.page)).yRange).toEqual([0, 10]);
  });

  test('two fingers pinch', async () => {
    await show();
    const left = await tab.page.touchscreen.touchStart(250, 200);
    const right = await tab.page.touchscreen.touchStart(350, 200);
    await left.move(200, 200);
    await right.move(400, 200);
    await left.end();
    await right.end();
    await rendered(tab.page);
    expect(span((await viewOf(tab.page)).xRange)).toBeCloseTo(5);
  });
});

describe('hover', () => {
  test('it shows the aggregate and the whole row, with dates as dates and markup as text', async () => {
    await show('agg="mean(v)"');
    const point = await screenPoint(tab.page, 2, 2);
    expect(await hoverAt(tab.page, ...point)).toEqual({
      'mean v': '5',
      x: '2',
      y: '2',
      v: '5',
      kind: 'b',
      when: '2001-02-03 04:05',
    });
    await tab.call(
      () => (
        layer.setAttribute('selector', 'max(v)'),
        layer.setAttribute('fields', 'kind: What, when'),
        plot.rendered
      ),
    );
    expect(await hoverAt(tab.page, ...point)).toEqual({
      'mean v': '5',
      What: ROWS[1].kind,
      when: '2001-02-04',
    });
    expect(await tab.page.$('pf-plot >>> img')).toBeNull();
  });

  test.each([
    ['first', 0],
    ['last', 2],
    ['min(v)', 2],
    ['max(v)', 1],
  ])('selector="%s" picks row %i', async (selector, index) => {
    await show(`selector="${selector}"`);
    expect(await inspect(2, 2)).toMatchObject({ value: 3, index, row: ROWS[index], layer: 'pf-points' });
    expect((await inspect(8, 6)).index).toBe(3);
  });

  test('it snaps within a few pixels, and as far as spreading has painted', async () => {
    const hitAt = async (pixels) =>
      (await inspect(8 + (pixels * 10) / (await viewOf(tab.page)).width, 6))?.index;
    await show('spread="none"');
    expect([await hitAt(5), await hitAt(12)]).toEqual([3, undefined]);
    await show('spread="15"');
    expect([await hitAt(15), await hitAt(30)]).toEqual([3, undefined]);
  });

  test('a moving pointer reads nothing more from the GPU, and makes no request', async () => {
    await show();
    await hoverAt(tab.page, ...(await screenPoint(tab.page, 2, 2)));
    const before = await stats();
    const requests = [];
    tab.page.on('request', (request) => requests.push(request.url()));
    await tab.page.mouse.move(400, 100, { steps: 20 });
    expect((await hoverAt(tab.page, ...(await screenPoint(tab.page, 8, 6)))).kind).toBe('a');
    expect((await stats()).readbacks).toBe(before.readbacks);
    expect(requests).toEqual([]);
  });

  test('hover="off" shows nothing, while inspect still answers', async () => {
    await show('hover="off"');
    await tab.page.mouse.move(...(await screenPoint(tab.page, 2, 2)));
    expect((await inspect(2, 2)).index).toBe(0);
    expect(await textsOf(tab.page, '.tooltip')).toEqual([]);
  });
});

describe('guides', () => {
  test('categories get a legend, and values by category', async () => {
    await show('agg="by(kind)"');
    expect(await textsOf(tab.page, '.legend li')).toEqual([ROWS[1].kind, 'a', 'b']);
    expect((await inspect(2, 2)).value).toEqual({ [ROWS[1].kind]: 1, b: 2 });
  });

  test.each(['eq_hist', 'log', 'linear'])(
    'under %s, each label of the colour bar stands at its value’s colour',
    async (how) => {
      const v = Array.from({ length: 2500 }, (_, i) => 1.004 ** i);
      await show(`agg="max(v)" how="${how}"`, 'colorbar', {
        x: v.map((_, i) => (i % 50) / 5),
        y: v.map((_, i) => Math.floor(i / 50) / 5),
        v,
      });
      const labels = await tab.page.$$eval('pf-plot >>> .colorbar text', (all) =>
        all.map((label) => [
          Number(label.textContent.replaceAll(',', '')),
          1 - parseFloat(label.getAttribute('y')) / 100,
        ]),
      );
      const positionOf = {
        eq_hist: (value) => v.filter((each) => each <= value).length / v.length,
        log: (value) => Math.log(value) / Math.log(v.at(-1)),
        linear: (value) => value / v.at(-1),
      }[how];
      expect(labels.length).toBeGreaterThan(4);
      for (const [value, position] of labels)
        expect(Math.abs(position - positionOf(value))).toBeLessThan(0.006);
    },
  );

  test('a time column gets dates on its axis', async () => {
    await show('x="when"', 'x-range="2001-02-01 2001-02-06"');
    expect(await textsOf(tab.page, '.x-axis text')).toContain('3 Feb');
    expect((await inspect(ROWS[1].when, 2)).index).toBe(1);
  });
});

describe('loading and errors', () => {
  const errorEvents = () =>
    tab.call(() => events.filter(({ type }) => type === 'pf-error').map(({ detail }) => detail.error.code));

  test('src loads with progress', async () => {
    await show(
      'src="/data/zipcodes.csv" x="longitude" y="latitude"',
      'x-range="-73 -72" y-range="40 41"',
      null,
    );
    const phases = await tab.call(() => [
      ...new Set(events.filter(({ type }) => type === 'pf-progress').map(({ detail }) => detail.phase)),
    ]);
    expect(phases).toEqual(['download', 'decode']);
    expect((await inspect(-72.637078, 40.922326)).row.zip_code).toBe('00501');
    expect(await textsOf(tab.page, '.status')).toEqual([]);
  });

  test.each([
    ['agg="mean(vv)"', '', 'unknown-column', 'Did you mean "v"?'],
    ['fields="knid"', '', 'unknown-column', 'Did you mean "kind"?'],
    ['how="lgo"', '', 'invalid-step', 'Did you mean "log"?'],
    ['', 'x-scale="log"', 'invalid-view', 'above 0'],
    ['src="/nothing.csv"', '', 'load-failed', '404'],
  ])(
    '%s %s is shown, sent once, and can be mended',
    async (layerAttributes, plotAttributes, code, message) => {
      const error = await show(layerAttributes, plotAttributes, code === 'load-failed' ? null : ROWS);
      expect(error).toMatchObject({ code, message: expect.stringContaining(message) });
      expect(await textsOf(tab.page, '[role=alert]')).toEqual([error.message]);
      expect(await errorEvents()).toEqual([code]);
      await tab.call((data) => {
        for (const name of ['agg', 'fields', 'how', 'x-scale'])
          for (const element of [plot, layer]) element.removeAttribute(name);
        layer.data = data;
      }, ROWS);
      expect((await inspect(8, 6)).index).toBe(3);
      expect(await textsOf(tab.page, '[role=alert]')).toEqual([]);
    },
  );

  test('of src and data, the one set last counts', async () => {
    await show();
    await tab.call(() => void Object.assign(layer, { data: [{ x: 1, y: 1 }], src: new Blob(['x,y\n5,5']) }));
    expect([await inspect(1, 1), (await inspect(5, 5)).index]).toEqual([null, 0]);
    await tab.call(() => void (layer.data = [{ x: 1, y: 1 }]));
    expect([(await inspect(1, 1)).index, await inspect(5, 5)]).toEqual([0, null]);
  });

  test('a late reply for an old src is ignored', async () => {
    await show('', '', null);
    await tab.call(async () => {
      layer.src = '/data/flights-3m.parquet';
      await layer.updateComplete;
      layer.src = new Blob(['x,y\n5,5']);
    });
    expect((await inspect(5, 5)).row).toEqual({ x: 5, y: 5 });
    expect(await errorEvents()).toEqual([]);
  });
});
