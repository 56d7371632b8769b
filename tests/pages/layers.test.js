// What holds for every layer: its classes, its life cycle, and the scales that it gets from its plot.
import { describe, expect, test } from 'vitest';
import { click, settled } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { textsOf } from '../support/plot.js';

const tab = useHarness();

const repeat = (times, row) => Array.from({ length: times }, () => row);
const PENGUINS = [
  ...repeat(3, { species: 'Adelie', island: 'Dream' }),
  ...repeat(6, { species: 'Adelie', island: 'Biscoe' }),
  ...repeat(7, { species: 'Gentoo', island: 'Biscoe' }),
  ...repeat(5, { species: 'Chinstrap', island: 'Dream' }),
];
const DREAM = `filter='{"values": {"island": ["Dream"]}}'`;

async function show(layers, data = PENGUINS) {
  await tab.call(
    (layers, data) => {
      document.body.innerHTML = `<pf-link><pf-plot style="width: 600px">${layers}</pf-plot></pf-link>`;
      const link = document.querySelector('pf-link');
      Object.assign(globalThis, { link, plot: link.firstChild });
      link.data = data;
    },
    layers,
    data,
  );
  await settled(tab.page);
}

const barsOf = (index) =>
  tab.call((index) => plot.children[index].bars.map(({ category, value }) => [category, value]), index);
const rowAt = (x, y) => tab.call(async (point) => (await plot.inspect(point))?.row, { x, y });

describe('classes', () => {
  test('no layer is more than three of our classes deep', async () => {
    const depths = await tab.call(() => {
      const isLit = (each) => Object.hasOwn(each.prototype, 'performUpdate');
      const depthOf = (each) => (isLit(each) ? 0 : 1 + depthOf(Object.getPrototypeOf(each)));
      const layers = Object.entries(pf).filter(([, each]) => each?.prototype && 'paint' in each.prototype);
      return Object.fromEntries(
        [...layers, ['CustomLayer', pf.CustomLayer]].map(([name, each]) => [name, depthOf(each)]),
      );
    });
    expect(Object.keys(depths).length).toBeGreaterThanOrEqual(23);
    expect(Object.entries(depths).filter(([, depth]) => depth > 3)).toEqual([]);
  });

  test('a graph is a points layer', async () => {
    expect(await tab.call(() => document.createElement('pf-graph') instanceof pf.PointsElement)).toBe(true);
  });

  test("a user's layer cannot take the name of a field that every layer has", async () => {
    const allowed = await tab.call(() => {
      class Plain extends pf.CustomLayer {}
      customElements.define('my-plain', Plain);
      const lit = Object.keys(document.createElement('pf-column'));
      const fields = Object.keys(new Plain()).filter((name) => !lit.includes(name) && !name.startsWith('_'));
      return fields.filter((name, i) => {
        try {
          customElements.define(
            `my-named-${i}`,
            class extends pf.CustomLayer {
              static options = { [name]: { type: 'number' } };
            },
          );
          return true;
        } catch {
          return false;
        }
      });
    });
    expect(allowed).toEqual([]);
  });
});

describe('the life cycle', () => {
  const ROWS = Array.from({ length: 50 }, (_, i) => ({ x: i % 10, y: i % 7 }));

  test.each(['<pf-points x="x" y="y">', '<pf-lines x="x" y="y">', '<pf-density x="x">'])(
    '%s compiles its steps for a change, and not for a frame',
    async (layer) => {
      await show(layer, ROWS);
      const [inZooms, inChange] = await tab.call(async () => {
        const engine = await plot.engine;
        let compiled = 0;
        engine.compile = (...args) => {
          compiled++;
          return Object.getPrototypeOf(engine).compile.apply(engine, args);
        };
        for (const end of [5, 6, 7]) {
          plot.zoomTo({ xRange: [0, end] });
          await plot.rendered;
        }
        const inZooms = compiled;
        plot.firstChild.x = 'y';
        await plot.rendered;
        delete engine.compile;
        return [inZooms, compiled];
      });
      expect(inZooms).toBe(0);
      expect(inChange).toBeGreaterThan(0);
    },
  );

  test('a brush computes only the selected rows again', async () => {
    await tab.call(() => {
      globalThis.counted = [];
      customElements.define(
        'my-counter',
        class extends pf.CustomLayer {
          static follows = 'x';
          async compute({ run }) {
            return globalThis.counted.push((await run([])).numRows);
          }
          axes() {
            return { x: { range: [0, 1] }, y: { range: [0, 1] } };
          }
          paint() {}
        },
      );
    });
    await show('<my-counter></my-counter>', ROWS);
    const counted = await tab.call(async () => {
      globalThis.counted.length = 0;
      for (const end of [0, 1]) {
        link.select({ ranges: { x: [0, end] } });
        await link.rendered;
      }
      return globalThis.counted;
    });
    expect(counted).toEqual([5, 10]);
  });

  test('the picture and the view stay while a data source is asked for its ranges', async () => {
    await show('<pf-points x="x" y="y" binning="pixels"></pf-points>', ROWS);
    await tab.call(() => Object.assign(plot, { padding: 0 }).rendered);
    const { waiting, after } = await tab.call(async () => {
      const { tableFromArrays, tableToIPC } = pf.arrow;
      const bytes = tableToIPC(tableFromArrays({ x: Float64Array.of(20, 30), y: Float64Array.of(1, 2) }));
      let gate;
      let isAsked = false;
      const read = async (start, end) => {
        isAsked = gate !== undefined;
        await gate;
        return bytes.subarray(start, end);
      };
      const source = await pf.streamSource([{ size: bytes.length, read }]);
      let open;
      gate = new Promise((resolve) => (open = resolve));
      link.data = source;
      await pf.until(() => isAsked);
      await plot.updateComplete;
      const canvas = plot.firstChild.shadowRoot.querySelector('canvas');
      const waiting = [plot.view?.xRange, canvas?.width === plot.view?.width, canvas?.style.visibility];
      open();
      await plot.rendered;
      return { waiting, after: plot.view.xRange };
    });
    expect(waiting).toEqual([[0, 9], true, '']);
    expect(after).toEqual([20, 30]);
  });
});

describe('a categorical axis', () => {
  test('overlaid bars stand under the same labels', async () => {
    await show(`<pf-bars x="species"></pf-bars><pf-bars x="species" ${DREAM}></pf-bars>`);
    expect(await textsOf(tab.page, '.x-axis text')).toEqual(['Adelie', 'Gentoo', 'Chinstrap']);
    expect(await barsOf(1)).toEqual([
      ['Adelie', 3],
      ['Gentoo', 0],
      ['Chinstrap', 5],
    ]);
    expect(await rowAt(2, 1)).toEqual({ species: 'Chinstrap' });
    await click(tab.page, 'pf-plot', [2, 1]);
    expect(await tab.call(() => link.selection)).toEqual({ values: { species: ['Chinstrap'] } });
  });

  test('categories that only a later layer has follow, along y below', async () => {
    await show(`<pf-bars y="species" limit="1" ${DREAM}></pf-bars><pf-bars y="species"></pf-bars>`);
    expect(await textsOf(tab.page, '.y-axis text')).toEqual(['Gentoo', 'Adelie', 'Chinstrap']);
    expect(await tab.call(() => plot.view.yRange)).toEqual([-0.5, 2.5]);
    expect((await barsOf(1)).map(([category]) => category)).toEqual(['Chinstrap', 'Adelie', 'Gentoo']);
    expect(await rowAt(1, 0)).toEqual({ species: 'Gentoo' });
  });

  test('overlaid heat maps put a cell in the same place', async () => {
    const map = (more) => `<pf-heatmap x="species" y="island" ${more}></pf-heatmap>`;
    await show(map('sort="count"') + map(DREAM));
    expect(await textsOf(tab.page, '.x-axis text')).toEqual(['Adelie', 'Gentoo', 'Chinstrap']);
    const hit = await tab.call(async () => {
      const { row, value, layer } = await plot.inspect({ x: 2, y: 0 });
      return [row, value, layer === plot.lastChild];
    });
    expect(hit).toEqual([{ species: 'Chinstrap', island: 'Dream' }, 5, true]);
  });
});
