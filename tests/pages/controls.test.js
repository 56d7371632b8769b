/* global all, controls, player, seen, gate */
import { describe, expect, test } from 'vitest';
import { axeFindings } from '../support/axe.js';
import { useHarness } from '../support/page.js';
import { framePixels, rendered } from '../support/plot.js';

const tab = useHarness();

const MARKUP = '<img src=x onerror=alert(1)>';

const showAll = () =>
  tab.call((markup) => {
    const { param, derived } = pf;
    const countries = { Europe: ['France', 'Spain'], Asia: ['India', 'Japan'] };
    const continent = param.choice('Europe', { choices: Object.keys(countries) });
    globalThis.all = param.group({
      size: param.number(0.5, { min: 0, max: 2, softMax: 1, step: 0.1, docs: 'How large.' }),
      limit: param.integer(4, { nullable: true }),
      hours: param.range([6, 18], { min: 0, max: 24, step: 1 }),
      smooth: param.boolean(false),
      note: param.string('', { label: markup, docs: markup }),
      fill: param.color('#ff000080'),
      day: param.date('2001-02-03', { min: '2001-01-01', max: '2001-12-31' }),
      stay: param.dateRange(['2001-01-01T10:30', '2001-01-02']),
      tags: param.multiChoice(['b'], { choices: ['a', 'b', markup] }),
      breaks: param.list([1, 2], { item: param.number(5, { min: 0 }), maxLength: 3 }),
      place: param.group(
        { continent, country: param.choice('Spain', { choices: derived(() => countries[continent.value]) }) },
        { collapsed: false },
      ),
      serial: param.string('A1', { constant: true }),
      secret: param.number(1, { hidden: derived(() => continent.value === 'Europe') }),
      go: param.action(() => new Promise((resolve) => (globalThis.gate = resolve))),
    });
    document.body.innerHTML = '<pf-controls></pf-controls>';
    globalThis.controls = Object.assign(document.querySelector('pf-controls'), { params: all });
    return controls.updateComplete;
  }, MARKUP);

/** `before` comes ahead of the layer that it names. */
const showLayer = (before) =>
  tab.call(async (before) => {
    document.body.innerHTML = `${before}<pf-plot style="width: 300px; height: 150px">
      <pf-points id="dots" x="x" y="y" spread="none" cmap="fire"></pf-points></pf-plot>`;
    for (const name of ['plot', 'controls', 'player'])
      globalThis[name] = document.querySelector(`pf-${name}`);
    globalThis.layer = document.querySelector('pf-points');
    layer.data = { x: [1, 2, 3], y: [3, 1, 2], v: [5, 6, 7], kind: ['a', 'b', 'a'] };
    await plot.rendered;
  }, before);

/** Finds an input as a screen reader would: by its role and its name. */
const find = (name, role) =>
  tab.page.waitForSelector(`aria/${name}${role ? `[role="${role}"]` : ''}`, { timeout: 5000 });
const read = async (name, role, property = 'value') =>
  (await find(name, role)).evaluate((input, property) => input[property], property);
const entriesOf = async (name) =>
  (await find(name, 'combobox')).evaluate(({ options }) => [...options].map(({ text }) => text));
const click = async (name, role) => (await find(name, role)).click();
const errors = () =>
  tab.page.$$eval('body >>> .error', (all) => all.map(({ textContent }) => textContent).filter(Boolean));
const values = () => tab.call(() => JSON.parse(JSON.stringify(all)));
const until = (condition) => tab.page.waitForFunction(condition, { timeout: 20_000 });

async function press(name, role, ...keys) {
  await (await find(name, role)).focus();
  for (const key of keys) await tab.page.keyboard.press(key);
}

async function enter(name, role, text) {
  await (await find(name, role)).evaluate((input) => (input.focus(), input.select()));
  await tab.page.keyboard.press('Backspace');
  await tab.page.keyboard.type(`${text}\n`);
}

async function controlFindings() {
  await tab.page.evaluate(
    () => void (document.documentElement.style.cssText = 'color-scheme: light dark; background: Canvas'),
  );
  return axeFindings(tab.page, 'pf-controls, pf-player');
}

describe('controls for parameters', () => {
  test('the keyboard and the pointer set every type', async () => {
    await showAll();
    await press('Size, slider', 'slider', 'ArrowLeft', 'ArrowLeft');
    await enter('Limit', 'spinbutton', '');
    await enter('Hours, to', 'spinbutton', '20');
    await click('Smooth', 'checkbox');
    await enter(MARKUP, 'textbox', 'hello');
    await enter('Fill', 'textbox', 'teal');
    await press('Day', undefined, 'ArrowUp');
    await press('Stay, to', undefined, ...'010320010745P');
    await click('a', 'checkbox');
    await click('Add to Breaks', 'button');
    await click('Remove Breaks 1', 'button');
    await enter('Breaks 1', 'spinbutton', '2.5');
    await press('Continent', 'combobox', 'ArrowDown');
    await press('Country', 'combobox', 'ArrowDown');
    expect(await values()).toMatchObject({
      size: 0.3,
      limit: null,
      hours: [6, 20],
      smooth: true,
      note: 'hello',
      fill: 'teal',
      day: '2001-03-03T00:00:00.000Z',
      stay: ['2001-01-01T10:30:00.000Z', '2001-01-03T19:45:00.000Z'],
      tags: ['a', 'b'],
      breaks: [2.5, 5],
      place: { continent: 'Asia', country: 'Japan' },
    });
    expect(await errors()).toEqual([]);
    expect(await tab.page.$('pf-controls >>> img')).toBe(null);
  });

  test('each handle of a range can be dragged, and stops at the other', async () => {
    await showAll();
    const { x, y, width, height } = await (await find('Hours, from, slider', 'slider')).boundingBox();
    const at = (hour) => [x + 8 + ((width - 16) * hour) / 24, y + height / 2];
    const drag = async (from, to) => {
      await tab.page.mouse.move(...at(from));
      await tab.page.mouse.down();
      await tab.page.mouse.move(...at(to), { steps: 3 });
      await tab.page.mouse.up();
      return (await values()).hours;
    };
    expect(await drag(18, 15)).toEqual([6, 15]);
    expect(await drag(6, 22)).toEqual([15, 15]);
    expect(await drag(15, 3)).toEqual([3, 15]);
  });

  test('invalid input stays beside its reason, and is never applied', async () => {
    await showAll();
    await enter('Size', 'spinbutton', '7');
    await enter('Limit', 'spinbutton', '1e');
    await enter('Breaks 2', 'spinbutton', '-1');
    expect(await errors()).toEqual([
      'Must be a number from 0 to 2, not 7.',
      'Must be a number.',
      'Must be a number of at least 0, not -1.',
    ]);
    expect(await values()).toMatchObject({ size: 0.5, limit: 4, breaks: [1, 2] });
    expect(await tab.page.accessibility.snapshot({ root: await find('Size', 'spinbutton') })).toMatchObject({
      value: 7,
      invalid: 'true',
      description: 'How large. Must be a number from 0 to 2, not 7.',
    });
    expect(await controlFindings()).toEqual([]);

    await press('Limit', 'spinbutton', 'Escape');
    await enter('Breaks 2', 'spinbutton', '3');
    await tab.call(() => (all.size.value = 1.5));
    expect([await read('Size', 'spinbutton'), await read('Limit', 'spinbutton')]).toEqual(['1.5', '4']);
    expect(await errors()).toEqual([]);
  });

  test('inputs follow values and settings, without losing what is being typed', async () => {
    await showAll();
    expect(await tab.page.$('aria/Secret')).toBe(null);
    await press(MARKUP, 'textbox', 'a');
    await tab.call(() => pf.param.update(all, { smooth: true, place: { continent: 'Asia' } }));
    await tab.page.keyboard.type('b\n');
    expect((await values()).note).toBe('ab');
    expect(await read('Smooth', 'checkbox', 'checked')).toBe(true);
    expect(await entriesOf('Country')).toEqual(['India', 'Japan']);
    expect(await read('Secret', 'spinbutton')).toBe('1');
    expect(await read('Stay, from')).toBe('2001-01-01T10:30');
    expect(await read('Serial', 'textbox', 'readOnly')).toBe(true);
    await press('Place', 'button', 'Enter');
    expect(await tab.page.$('aria/Country')).toBe(null);
  });

  test('an action does not run twice at once, and removed controls let go of their parameters', async () => {
    await showAll();
    await press('Go', 'button', 'Enter', 'Enter');
    await tab.call(() => gate());
    await press('Go', 'button', 'Enter');
    const after = await tab.call(() => {
      controls.remove();
      return controls.updateComplete.then(
        () => ((all.size.value = 1), [all.go.value, controls.isUpdatePending]),
      );
    });
    expect(after).toEqual([2, false]);
  });
});

describe('controls for a layer', () => {
  test('markup alone picks options, offers columns, and binds both ways', async () => {
    await showLayer(
      '<pf-controls for="dots" options="y: Up, cmap, how, min-alpha, span, fields, agg"></pf-controls>',
    );
    expect(await entriesOf('Up')).toEqual(['default', 'x', 'y', 'v']);
    await press('Up', 'combobox', 'ArrowDown');
    await press('Colour map', 'combobox', 'ArrowDown');
    await click('reversed', 'checkbox');
    await enter('Min alpha', 'spinbutton', '300');
    await enter('Span, from', 'spinbutton', '0');
    await enter('Span, to', 'spinbutton', '9');
    await enter('Fields', 'textbox', 'v: Value');
    expect(await errors()).toEqual(['Must be a number from 0 to 255, not 300.']);
    expect(
      await tab.call(() => [layer.y, layer.cmap, layer.minAlpha ?? null, layer.span, layer.fields]),
    ).toEqual(['v', 'viridis_r', null, [0, 9], [{ column: 'v', label: 'Value' }]]);
    await tab.call(
      () => (layer.setAttribute('how', 'log'), layer.setAttribute('cmap', 'red, blue'), plot.rendered),
    );
    expect([await read('Shading', 'combobox'), await read('Colour map, colours')]).toEqual([
      'log',
      'red, blue',
    ]);

    // Without rows to draw, no reduction costs a kernel.
    await tab.call(() => (layer.x = 'none'));
    await (await find('Reduction', 'combobox')).select('mean');
    await press('Reduction, column', 'combobox', 'End');
    expect(await tab.call(() => layer.agg)).toEqual({ type: 'mean', column: 'v' });
    await (await find('Reduction', 'combobox')).select('by');
    expect(await tab.call(() => layer.agg)).toEqual({ type: 'by', column: 'kind' });
    await tab.call(() => layer.setAttribute('agg', 'by(kind, max(v))'));
    expect(await read('Reduction', 'combobox')).toBe('by(kind, max(v))');
  });

  test('an option that holds a parameter keeps it, and one that is derived is read-only', async () => {
    await showLayer('<pf-controls for="dots"></pf-controls>');
    await tab.call(() => {
      const { param, derived } = pf;
      globalThis.all = param.group({ alpha: param.integer(200), top: param.number(5) });
      Object.assign(layer, {
        alpha: all.alpha,
        span: [0, all.top],
        minAlpha: derived(() => all.alpha.value / 2),
      });
    });
    await enter('Alpha', 'spinbutton', '100');
    await enter('Span', 'spinbutton', '8');
    await enter('Alpha', 'spinbutton', '999');
    expect(await errors()).toEqual(['Must be a number from 0 to 255, not 999.']);
    expect(await values()).toEqual({ alpha: 100, top: 8 });
    expect(await tab.call(() => layer.alpha === all.alpha && layer.span[1] === all.top)).toBe(true);
    expect([
      await read('Min alpha', 'spinbutton'),
      await read('Min alpha', 'spinbutton', 'readOnly'),
    ]).toEqual(['50', true]);
    expect(await controlFindings()).toEqual([]);
  });

  test('a wrong id or option is explained, and a layer that comes later is found', async () => {
    await showLayer('<pf-controls for="later" options="cmpa"></pf-controls>');
    expect(await errors()).toEqual([
      `pf-controls: for must be a layer's id, but no element has the id "later".`,
    ]);
    await tab.call(() => (layer.id = 'later'));
    expect(await errors()).toEqual(['pf-controls: <pf-points> has no option "cmpa". Did you mean "cmap"?']);
  });
});

describe('the player', () => {
  /** Its values collect in `seen`. */
  const showPlayer = (attributes, make = () => pf.param.integer(0, { min: 0, max: 3, label: 'Frame' })) =>
    tab.page.evaluate(`{
      document.body.innerHTML = '<pf-player interval="0" ${attributes}></pf-player>';
      Object.assign(globalThis, { player: document.querySelector('pf-player'), seen: [] });
      player.param = (${make})();
      pf.watch(player.param, (value) => seen.push(value));
    }`);
  const seenAfterFrames = () =>
    tab.call(async () => {
      for (let i = 0; i < 6; i++) await new Promise(requestAnimationFrame);
      return seen;
    });

  test('it plays to the end, and again from the start', async () => {
    await showPlayer('');
    for (let i = 0; i < 2; i++) {
      await click('Play', 'button');
      await until(() => !player.playing);
    }
    expect(await seenAfterFrames()).toEqual([1, 2, 3, 0, 1, 2, 3]);
  });

  test.each([
    ['repeat', [1, 2, 3, 0, 1, 2, 3, 0]],
    ['bounce', [1, 2, 3, 2, 1, 0, 1, 2]],
  ])('it loops by %s, and stops when removed', async (loop, expected) => {
    await showPlayer(`playing loop="${loop}"`);
    await until(() => seen.length >= 8);
    const count = await tab.call(() => (player.remove(), seen.length));
    const after = await seenAfterFrames();
    expect([after.slice(0, 8), after.length]).toEqual([expected, count]);
  });

  test('it follows an end that grows', async () => {
    await showPlayer('playing loop="follow"');
    await until(() => seen.length === 3);
    expect(await seenAfterFrames()).toEqual([1, 2, 3]);
    await tab.call(() => pf.param.configure(player.param, { max: 5 }));
    await until(() => seen.length === 5);
    expect(await tab.call(() => player.playing)).toBe(true);
  });

  test('it never runs ahead of what it waits for, and stops if that fails', async () => {
    await showPlayer('');
    await tab.call(() => {
      player.wait = () => new Promise((resolve, reject) => (globalThis.gate = { resolve, reject }));
      player.play();
    });
    expect(await seenAfterFrames()).toEqual([]);
    await tab.call(() => gate.resolve());
    expect(await seenAfterFrames()).toEqual([1]);
    await tab.call(() => gate.reject(new Error('No frame.')));
    expect([await tab.call(() => player.playing), await errors()]).toEqual([false, ['pf-player: No frame.']]);
  });

  test('its buttons, slider and settings work, here on months', async () => {
    await showPlayer('settings label="Month"', () =>
      pf.param.date('2001-01-01', { min: '2001-01-01', max: '2001-12-01', step: 'month' }),
    );
    await click('Next', 'button');
    await press('Month', 'slider', 'End');
    await press('Loop', 'combobox', 'ArrowDown');
    await click('Next', 'button');
    await click('Previous', 'button');
    expect(await tab.call(() => seen.map((date) => date.getUTCMonth()))).toEqual([1, 11, 0, 11]);
    expect(await tab.page.$eval('pf-player >>> output', ({ textContent }) => textContent)).toBe('2001-12-01');
    expect(await controlFindings()).toEqual([]);
  });

  test('from markup, it has each value of a layer’s option drawn', async () => {
    await showLayer(
      '<pf-player for="dots" option="cmap" values="fire, blues, reds, greys" interval="0"></pf-player>',
    );
    await tab.call(() => {
      globalThis.seen = [];
      plot.addEventListener('pf-render', () => seen.push(layer.cmap));
    });
    await click('Play', 'button');
    await until(() => !player.playing);
    await rendered(tab.page);
    expect(await seenAfterFrames()).toEqual(['blues', 'reds', 'greys']);
  });

  test('a parameter without two ends is explained', async () => {
    await showPlayer('', () => pf.param.number(1, { min: 0, label: 'Time' }));
    expect((await errors())[0]).toContain('pf-player: cannot play through "Time".');
  });
});

// Last, since it leaves the harness.
test('the shape explorer redraws for its controls and its player', async () => {
  await tab.open('shapes.html');
  const picture = async () => {
    await rendered(tab.page);
    const { width, height, at, colors } = await framePixels(tab.page);
    expect(colors).toBeGreaterThan(5);
    return `${Array.from({ length: width }, (_, x) => at(x, height >> 1))}`;
  };
  const pointsSteps = () =>
    tab.page.$eval('pf-plot', async (plot) => (await plot.engine).stats().steps.points);
  await press('Points', 'combobox', 'Home');
  const pictures = [await picture()];
  const before = await pointsSteps();
  await press('Colour map', 'combobox', 'ArrowDown');
  pictures.push(await picture());
  expect(await pointsSteps()).toBe(before);
  await press('Shape', 'combobox', 'ArrowDown');
  await find('Pen', 'group');
  expect(await tab.page.$('aria/Try another')).toBe(null);
  pictures.push(await picture());
  await click('Next', 'button');
  pictures.push(await picture());
  expect(new Set(pictures).size).toBe(4);
  expect(await controlFindings()).toEqual([]);
});
