// The names that show only in a browser.
import { join } from 'node:path';
import { launchBrowser } from '../../scripts/browser.js';
import { root } from '../../scripts/bundle.js';
import { serve } from '../../scripts/serve.js';

/** Runs in the page. Gives lists of names by their owners. */
async function namesInPage(tags) {
  const load = new Function('path', 'return import(path)');
  const script = await load('/pixelfold.js');
  await script.loadElements();
  const names = { 'exports of dist/pixelfold.js': Object.keys(script) };
  for (const tag of tags) names[`attributes of <${tag}>`] = customElements.get(tag)?.observedAttributes ?? [];

  document.body.innerHTML = `<pf-link>
      <pf-plot style="height: 200px"><pf-points x="x" y="y"></pf-points><pf-text x="1" y="1">Here</pf-text></pf-plot>
    </pf-link><pf-player></pf-player><div></div>`;
  const [link, plot, text, player] = ['link', 'plot', 'text', 'player'].map((name) =>
    document.querySelector(`pf-${name}`),
  );
  link.data = { x: [0, 1, 2], y: [0, 1, 2] };
  player.param = script.param.integer(0, { min: 0, max: 3 });
  await link.rendered;
  // The toolbar has some of its buttons only while there is a selection or a zoom.
  link.selection = { ranges: { x: [0, 1] } };
  plot.zoomTo({ xRange: [0, 1.5] });
  await link.rendered;
  const until = async (condition) => {
    for (const end = Date.now() + 20_000; !condition() && Date.now() < end;)
      await new Promise(requestAnimationFrame);
  };
  await until(() => plot.shadowRoot.querySelector('[part~=clear]') && text.shadowRoot.querySelector('slot'));
  for (const { localName, shadowRoot } of [plot, text, player]) {
    const all = (selector) => [...shadowRoot.querySelectorAll(selector)];
    names[`parts of <${localName}>`] = all('[part]').flatMap(({ part }) => [...part]);
    names[`slots of <${localName}>`] = all('slot').map(({ name }) => name || '(default)');
  }

  const widget = await load('/anywidget.js');
  const traits = new Set();
  const model = {
    get: (name) => void traits.add(name),
    set: (name) => traits.add(name),
    on: (event) => traits.add(event),
    save_changes() {},
  };
  await widget.default.render({ model, el: document.querySelector('body > div') });
  await until(() => traits.has('error'));
  names['exports of dist/anywidget.js'] = Object.keys(widget);
  names['members of the widget'] = Object.keys(widget.default);
  names['traits of the widget'] = [...traits];
  return names;
}

export async function addPageNames(dist, tags, add) {
  const server = await serve([
    ['/', dist],
    ['/', join(root, 'tests', 'released')],
  ]);
  const browser = await launchBrowser('none');
  try {
    const page = await browser.newPage();
    await page.goto(`${server.url}/blank.html`);
    for (const [owner, names] of Object.entries(await page.evaluate(namesInPage, tags))) add(owner, names);
  } finally {
    await browser.close();
    server.close();
  }
}
