// The elements in Vue and Svelte, and what markup may get wrong on any page.
/* global Vue, mountVue */
import { build } from 'esbuild';
import { compile } from 'svelte/compiler';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { root } from '../../scripts/bundle.js';
import { useHarness } from '../support/page.js';

const tab = useHarness('none');
const warnings = [];

const ROWS = [
  { x: 0, y: 0, v: 1, w: 5, 'v, w': 9 },
  { x: 0, y: 0, v: 3, w: 5, 'v, w': 9 },
  { x: 9, y: 9, v: 8, w: 6, 'v, w': 9 },
];

/** `DATA` stands for each framework's way to bind `data`. */
const MARKUP = `<pf-plot colorbar legend="off" zoom="x" x-range="-1 10" style="height: 200px">
    <pf-points DATA x="x" y="y" agg="mean(v)" spread="2" cmap="red, blue" span="0 10" fields="v: Value, w" window="3" hover
      filter='FILTER'></pf-points>
    <pf-text x="3" y="4" text="12"></pf-text>
  </pf-plot>
  <pf-player interval="50" min="1" settings></pf-player>`;
const FILTER = '{ "ranges": { "v": [0, 5] } }';

const readPlot = () =>
  tab.call(async () => {
    const plot = document.querySelector('pf-plot');
    const [near, far] = [await plot.inspect({ x: 0, y: 0 }), await plot.inspect({ x: 9, y: 9 })];
    const { colorbar, legend, zoom } = plot.settings;
    const { spread, fields } = plot.children[0].checkOptions();
    const player = document.querySelector('pf-player');
    return {
      plot: [colorbar, legend, zoom],
      points: [near.value, far, spread, fields.length],
      text: plot.children[1].shadowRoot.textContent.includes('12'),
      player: [player.error, player.settings],
    };
  });
const EXPECTED = { plot: [true, false, 'x'], points: [2, null, 2, 2], text: true, player: [null, true] };

async function addScript(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    write: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  await tab.page.addScriptTag({ content: outputFiles[0].text });
}

beforeAll(async () => {
  tab.page.on('console', (message) => {
    if (message.text().startsWith('pf-')) warnings.push(message.text());
  });
  await addScript(`import * as Vue from 'vue/dist/vue.esm-browser.prod.js';
    globalThis.Vue = Vue;
    globalThis.mountVue = (template, state) => {
      const app = Vue.createApp({ template, setup: () => state });
      app.config.compilerOptions.isCustomElement = (tag) => tag.startsWith('pf-');
      app.mount(document.body.appendChild(document.createElement('div')));
    };`);
});
beforeEach(async () => {
  await tab.page.evaluate(() => document.body.replaceChildren());
  warnings.length = 0;
});

describe('Vue', () => {
  test('markup means what it does in HTML', async () => {
    const template = MARKUP.replace('DATA', ':data="rows"').replace('FILTER', FILTER);
    await tab.call((template, rows) => mountVue(template, { rows: Vue.ref(rows) }), template, ROWS);
    expect([await readPlot(), warnings]).toEqual([EXPECTED, []]);
  });

  test('data of every kind works inside ref(), and so do parameters', async () => {
    const counts = await tab.call(async (rows) => {
      const columns = { x: Float32Array.of(0, 0, 9), y: [0, 0, 9] };
      const state = { data: Vue.ref(), how: Vue.ref(pf.param.choice('log', { choices: ['log', 'linear'] })) };
      state.alpha = Vue.ref(pf.derived(() => (state.how.value.value === 'log' ? 200 : 255)));
      mountVue(
        '<pf-plot><pf-points :data="data" x="x" y="y" :how="how" :alpha="alpha"></pf-points></pf-plot>',
        state,
      );
      const counts = [];
      const count = async () => {
        await Vue.nextTick();
        counts.push((await document.querySelector('pf-plot').inspect({ x: 0, y: 0 })).value);
      };
      for (const data of [rows, columns, pf.arrow.tableFromJSON(rows), new pf.LiveTable(rows)]) {
        state.data.value = data;
        await count();
      }
      state.data.value.append({ x: 0, y: 0 });
      state.how.value.value = 'linear';
      await count();
      return counts;
    }, ROWS);
    expect(counts).toEqual([2, 2, 2, 2, 3]);
  });

  test('a model works inside ref()', async () => {
    const row = await tab.call(async () => {
      const model = Vue.ref(await pf.createGillMatsuno(await pf.createEngine()));
      mountVue('<pf-plot><pf-contours :data="model" z="p"></pf-contours></pf-plot>', { model });
      await model.value.step(1);
      return (await document.querySelector('pf-plot').inspect({ x: 10, y: 0 })).row;
    });
    expect(row.p).toBeCloseTo(-0.02, 3);
  });

  test('a binding that becomes undefined gives the default again', async () => {
    const left = await tab.call(async (rows) => {
      const state = { rows, how: Vue.ref('log'), alpha: Vue.ref(100) };
      mountVue(
        '<pf-plot><pf-points :data="rows" x="x" y="y" :how="how" :alpha="alpha"></pf-points></pf-plot>',
        state,
      );
      state.how.value = state.alpha.value = undefined;
      await Vue.nextTick();
      await document.querySelector('pf-plot').rendered;
      const { how, alpha } = document.querySelector('pf-points');
      return [how ?? 'unset', alpha ?? 'unset'];
    }, ROWS);
    expect(left).toEqual(['unset', 'unset']);
  });
});

test('Svelte: markup means what it does in HTML, with rows in $state', async () => {
  const markup = MARKUP.replace('DATA', 'data={rows}').replace(`'FILTER'`, `{'${FILTER}'}`);
  const source = `<script>let rows = $state(${JSON.stringify(ROWS)});</script>${markup}`;
  const { code } = compile(source, { name: 'Page' }).js;
  await addScript(`${code}\nimport { mount } from 'svelte';\nmount(Page, { target: document.body });`);
  expect([await readPlot(), warnings]).toEqual([EXPECTED, []]);
});

/** Shows some markup, whose layers all get the rows, and then does something with its plot. */
const withPlot = (markup, action = () => {}) =>
  tab.call(
    `async (markup, rows) => {
      document.body.innerHTML = markup;
      const plot = document.querySelector('pf-plot');
      for (const layer of plot.children) layer.data = rows;
      await plot.rendered;
      return (${action})(plot, plot.children[0]);
    }`,
    markup,
    ROWS,
  );

test('text that names a column stays that name, and other text is a list', async () => {
  const ranges = await withPlot(
    '<pf-plot><pf-lines x="x" y="y"></pf-lines></pf-plot>',
    async (plot, lines) => {
      const ranges = [];
      for (const y of ['v, w', 'w, v']) {
        lines.y = y;
        await plot.rendered;
        ranges.push(plot.view.yRange.map(Math.round));
      }
      return ranges;
    },
  );
  expect(ranges).toEqual([
    [8, 10],
    [1, 8],
  ]);
});

test('hidden and title follow parameters, and the legend sets the parameter', async () => {
  const markup = '<pf-plot><pf-points x="x" y="y" name="Mine"></pf-points></pf-plot>';
  const seen = await withPlot(markup, async (plot, layer) => {
    const [hidden, title] = [pf.param.boolean(false), pf.param.string('One')];
    layer.hidden = hidden;
    plot.title = title;
    const seen = [];
    const look = async () => {
      await plot.rendered;
      const found = plot.view && (await plot.inspect({ x: 0, y: 0 }));
      seen.push([Boolean(found), plot.shadowRoot.querySelector('[part~=title]')?.textContent.trim()]);
    };
    await look();
    [hidden.value, title.value] = [true, 'Two'];
    await look();
    plot.shadowRoot.querySelector('[part~=legend] button').click();
    plot.title = 'Three';
    title.value = 'Four';
    await look();
    return [...seen, hidden.value];
  });
  expect(seen).toEqual([[true, 'One'], [false, 'Two'], [true, 'Three'], false]);
});

test('an unknown attribute gets one warning, and those of the page get none', async () => {
  const others =
    'id="a" class="b" tabindex="0" role="img" aria-label="c" data-v-1a onclick="" _ngcontent-c1 v-cloak x-data';
  const points = '<pf-points x="x" y="y" colour="red"></pf-points>';
  await withPlot(`<pf-plot ${others} colourbar y_range>${points}${points}</pf-plot>`, (plot) =>
    plot.setAttribute('xrange', '0 1'),
  );
  await expect
    .poll(() => warnings.toSorted())
    .toEqual([
      'pf-plot: has no attribute "colourbar". Did you mean "colorbar"?',
      'pf-plot: has no attribute "xrange". Did you mean "x-range"?',
      'pf-plot: has no attribute "y_range". Did you mean "y-range"?',
      'pf-points: has no attribute "colour". Did you mean "color"?',
    ]);
});

test('an option without effect gets a warning', async () => {
  await withPlot(
    '<pf-plot><pf-points x="x" y="y" agg="by(w)" cmap="fire" size-range="1 2"></pf-points></pf-plot>',
  );
  await expect
    .poll(() => warnings)
    .toEqual([
      'pf-points: cmap has no effect on categories, which take color-key.',
      'pf-points: size-range has no effect unless size is a column.',
    ]);
});
