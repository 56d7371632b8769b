import { afterAll, afterEach, beforeAll, expect, inject } from 'vitest';
import { launchBrowser } from '../../scripts/browser.js';
import { decode, encode } from './codec.js';

/** Runs in the page, which then has what a GPU with only OpenGL ES would offer. */
function offerOnlyCompatibility() {
  const request = navigator.gpu?.requestAdapter.bind(navigator.gpu);
  if (request)
    navigator.gpu.requestAdapter = async (options) =>
      options?.featureLevel === 'compatibility' ? request(options) : null;
}

/**
 * Gives a test file a browser of its own, with one tab. Any uncaught error or GPU warning in it fails the test.
 * `gpu` is as for `launchBrowser`, or 'compatibility' for the software GPU in that mode.
 */
export function useTab(gpu = 'software') {
  const tab = { problems: [] };
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser(gpu === 'compatibility' ? 'software' : gpu);
    tab.page = await browser.newPage();
    if (gpu === 'compatibility') await tab.page.evaluateOnNewDocument(offerOnlyCompatibility);
    tab.page.setDefaultTimeout(120_000);
    await tab.page.setViewport({ width: 1100, height: 800 });
    tab.page.on('pageerror', (error) => tab.problems.push(error.message));
    tab.page.on(
      'console',
      (message) => /Invalid|While |WGSL/.test(message.text()) && tab.problems.push(message.text()),
    );
  });
  afterEach(() => expect(tab.problems.splice(0)).toEqual([]));
  afterAll(() => browser?.close());
  tab.open = async (path) => {
    await tab.page.goto(`${inject('origin')}/${path}`);
    // The script defines the rarer elements only after the page has loaded.
    await tab.page.$$eval(':not(:defined)', (all) =>
      Promise.all(
        all.map(({ localName }) => localName.startsWith('pf-') && customElements.whenDefined(localName)),
      ).then(() => {}),
    );
  };
  return tab;
}

/**
 * A tab with the library as `pf`, and unless `gpu` is 'none' a WebGPU engine as `pf.engine`, whose CPU twin must give the
 * same answers. Without an adapter, every test then fails.
 */
export function useHarness(gpu = 'software') {
  const tab = useTab(gpu);
  beforeAll(async () => {
    await tab.open('tests/support/harness.html');
    if (gpu !== 'none') await tab.page.evaluate(() => pf.start());
  });
  /** Calls a function in the page. Arguments and results may hold typed arrays and NaN. */
  tab.call = async (action, ...args) =>
    decode(
      await tab.page.evaluate(
        `Promise.resolve((${action})(...pf.decode(${JSON.stringify(encode(args))}))).then(pf.encode)`,
      ),
    );
  tab.run = (...args) => tab.call((...given) => pf.engine.run(...given), ...args);
  tab.fail = (...args) => tab.call((...given) => pf.failure(pf.engine.run(...given)), ...args);
  return tab;
}
