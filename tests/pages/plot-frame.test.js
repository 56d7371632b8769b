// What a plot does with its frame: keeping the picture, selecting outside a link, the right axis and the toolbar.
import { describe, expect, test } from 'vitest';
import { click, drag, pixelsOf, press, settled } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { frameBox, framePixels, hoverAt, textsOf } from '../support/plot.js';
import { showIn } from '../support/show.js';

const ROWS = Array.from({ length: 11 }, (_, i) => ({ x: i, y: i, big: 1000 - 100 * i }));

describe.each(['software', 'none'])('with the GPU "%s"', (gpu) => {
  const tab = useHarness(gpu);

  test.each(['display: none', 'width: 1px'])('a plot keeps its picture through %s', async (style) => {
    const layers = '<pf-points x="x" y="y" spread="8"></pf-points><pf-density x="x"></pf-density>';
    await showIn(tab, `<div><pf-plot>${layers}<pf-histogram x="x"></pf-histogram></pf-plot></div>`, ROWS);
    const picture = async () => tab.page.screenshot({ clip: await frameBox(tab.page), encoding: 'base64' });
    const before = await picture();
    const found = await tab.call(async (style) => {
      const drawn = () =>
        [...plot.children].map(({ shadowRoot }) => shadowRoot.querySelector('canvas, svg')?.outerHTML);
      const before = drawn();
      plot.parentNode.style.cssText = style;
      await pf.idle(plot);
      const hidden = drawn();
      plot.parentNode.style.cssText = '';
      return { before, hidden };
    }, style);
    expect(found.hidden).toEqual(found.before);
    expect((await picture()) === before).toBe(true);
    expect((await framePixels(tab.page)).colors).toBeGreaterThan(2);
  });

  test('a hidden plot that is removed lets go of its canvases', async () => {
    await showIn(tab, '<pf-plot><pf-points x="x" y="y"></pf-points></pf-plot>', ROWS);
    const left = await tab.call(async () => {
      const canvas = plot.firstChild.shadowRoot.querySelector('canvas');
      plot.style.display = 'none';
      await pf.idle(plot);
      plot.remove();
      await plot.firstChild.updateComplete;
      return [canvas.width, canvas.parentNode];
    });
    expect(left).toEqual([1, null]);
  });
});

describe('on the CPU', () => {
  const tab = useHarness('none');
  const selected = () => tab.call(async () => [...(await plot.selectedRows()).getChild('x')]);
  const corners = (x0, y0, x1, y1) => [
    [x0, y0],
    [x1, y1],
  ];

  describe('outside a link', () => {
    const points = (options) => `<pf-plot ${options}><pf-points x="x" y="y"></pf-points></pf-plot>`;

    test('a box selects, greys the rest and sends pf-selection, and Escape clears it', async () => {
      await showIn(tab, points('tool="box"'), ROWS);
      await tab.call(() => plot.addEventListener('pf-selection', ({ detail }) => (plot.sent = detail)));
      await drag(tab.page, 'pf-plot', corners(1.5, 1.5, 4.5, 8));
      expect(await selected()).toEqual([2, 3, 4]);
      const { sent, selection } = await tab.call(() => ({ sent: plot.sent, selection: plot.selection }));
      expect(sent).toEqual({ selection });
      expect(await tab.page.$$('pf-plot >>> [part=selection]')).toHaveLength(1);
      expect(await tab.page.$$('pf-points >>> canvas.unselected')).toHaveLength(1);
      await press(tab.page, 'Escape');
      expect(await tab.call(() => plot.sent)).toEqual({ selection: null });
    });

    test('a lasso selects, and leaves other plots alone', async () => {
      await showIn(tab, points('tool="lasso"') + points(''), ROWS);
      await drag(tab.page, 'pf-plot', [...corners(4, 5, 7, 8), ...corners(8, 7, 5, 4)]);
      expect(await selected()).toEqual([5, 6, 7]);
      expect(await tab.call(() => plot.nextSibling.selection)).toBe(null);
    });

    test('a drag still pans a histogram', async () => {
      await showIn(tab, '<pf-plot><pf-histogram x="x"></pf-histogram></pf-plot>', ROWS);
      await drag(tab.page, 'pf-plot', corners(5, null, 3, null));
      expect(await tab.call(() => [plot.selection, Math.round(plot.view.xRange[0])])).toEqual([null, 2]);
    });
  });

  test.each([
    ['', 3],
    ['spread="8"', 8],
    ['size="20"', 10],
  ])('the frame cuts no dot of <pf-points %s>, unless padding is 0', async (options, radius) => {
    await showIn(tab, `<pf-plot><pf-points x="x" y="y" ${options}></pf-points></pf-plot>`, ROWS);
    const { x, y, width, height } = await frameBox(tab.page);
    const [[left, bottom], [right, top]] = await pixelsOf(tab.page, 'pf-plot', corners(0, 0, 10, 10));
    expect(Math.min(left - x, top - y, x + width - right, y + height - bottom)).toBeGreaterThan(radius);
    await tab.call(() => Object.assign(plot, { padding: 0 }).rendered);
    expect(await tab.call(() => plot.view)).toMatchObject({ xRange: [0, 10], yRange: [0, 10] });
  });

  describe('the right axis', () => {
    const LEFT = '<pf-lines x="x" y="y"></pf-lines>';
    const RIGHT = '<pf-points x="x" y="big" y-axis="right"></pf-points>';
    const ends = async (axis) => {
      const labels = await textsOf(tab.page, `.${axis}-axis text`);
      return [labels[0], labels.at(-1)].map((label) => Number(label?.replace(',', '')));
    };

    test('has its own range, and zooms with the plot', async () => {
      await showIn(tab, `<pf-plot>${LEFT}${RIGHT}</pf-plot>`, ROWS);
      expect([...(await ends('y')), ...(await ends('y2'))]).toEqual([0, 10, 0, 1000]);
      expect(await textsOf(tab.page, '.y2-label')).toEqual(['big']);
      await tab.call(() => plot.zoomTo({ yRange: [5, 10] }));
      await settled(tab.page);
      expect(await ends('y2')).toEqual([500, 1000]);
      const svg = await tab.call(async () => (await plot.export('svg')).text());
      expect(svg).toMatch(/>big<.*/);
      expect(svg).toContain('>600<');
    });

    test('hover, nearest and a box use its units', async () => {
      await showIn(tab, `<pf-plot tool="box" padding="0">${LEFT}${RIGHT}</pf-plot>`, ROWS);
      const [pixel] = await pixelsOf(tab.page, 'pf-plot', [[2, 8]]);
      expect(await hoverAt(tab.page, ...pixel)).toMatchObject({ big: '800' });
      const ring = await (await tab.page.$('pf-plot >>> .marker')).boundingBox();
      expect(Math.abs(ring.y + ring.height / 2 - pixel[1])).toBeLessThan(2);
      expect(await tab.call(async () => (await plot.nearest({ x: 2, y: 8 }))[0].index)).toBe(2);
      await drag(tab.page, 'pf-plot', corners(0.5, 6.5, 9, 8.5));
      expect(await selected()).toEqual([2, 3]);
      await click(tab.page, 'pf-plot', [5, 1]);
      expect(await tab.call(() => plot.selection)).toBe(null);
    });

    test('takes a range and a scale, and can be the only y axis', async () => {
      await showIn(tab, `<pf-plot y2-range="100 10000" y2-scale="log">${RIGHT}</pf-plot>`, ROWS);
      expect(await textsOf(tab.page, '.y-axis text')).toEqual([]);
      expect(await tab.call(async () => (await plot.inspect({ x: 0, y: 500 })).row.big)).toBe(1000);
    });
  });

  test.each([
    ['', false],
    ['title="A title"', false],
    ['toolbar-position="inside"', true],
  ])('with "%s", whether the toolbar is over the frame is %s', async (options, isOver) => {
    await showIn(tab, `<pf-plot ${options}><pf-points x="x" y="y"></pf-points></pf-plot>`, ROWS);
    const frame = await frameBox(tab.page);
    await tab.page.mouse.move(300, 200);
    const toolbar = await (await tab.page.$('pf-plot >>> .standing')).boundingBox();
    expect(toolbar.y + toolbar.height > frame.y).toBe(isOver);
    expect(await frameBox(tab.page)).toEqual(frame);
  });
});
