// Remakes the gallery's thumbnails and the README's picture from a running `npm start`.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser } from './browser.js';
import { root } from './bundle.js';

/** How many milliseconds the pages that move need to have something to show. */
const PLAYING = { stream: 4000, 'gill-matsuno': 20_000 };

// Its arguments are the site's address, and the pages to remake, by default all.
const [origin = 'http://localhost:5173', ...only] = process.argv.slice(2);
const browser = await launchBrowser();
const page = await browser.newPage();
await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'dark' }]);

async function open(name, width, height) {
  await page.setViewport({ width, height });
  await page.goto(`${origin}/${name}.html${name === 'network' ? '?nodes=10000' : ''}`);
  if (name === 'multiples') await page.waitForFunction(() => customElements.get('pf-facets'));
  if (name === 'app')
    return page.$eval('pf-app', (app) => app.rendered).then(() => page.$('pf-app >>> pf-plot >>> .frame'));
  await (await page.$('#sample'))?.click();
  await page.waitForFunction(
    () => [...document.querySelector('pf-plot').children].every((layer) => !layer.usesRows || layer.hasRows),
    { timeout: 0 },
  );
  await new Promise((resolve) => setTimeout(resolve, PLAYING[name] ?? 0));
  await page.evaluate(async () => {
    document.querySelector('pf-player')?.pause();
    await (document.querySelector('pf-link, pf-facets') ?? document.querySelector('pf-plot')).rendered;
  });
  return page.$(name === 'multiples' ? 'pf-facets' : 'pf-plot >>> .frame');
}

mkdirSync(join(root, 'demos', 'thumbnails'), { recursive: true });
for (const { name } of JSON.parse(readFileSync(join(root, 'demos', 'lib', 'pages.json'), 'utf8'))) {
  if (only.length > 0 && !only.includes(name)) continue;
  const frame = await open(name, 800, 560);
  await frame.screenshot({ path: join(root, 'demos', 'thumbnails', `${name}.webp`), quality: 70 });
}

const { x, y, width, height } = await (await open('index', 1200, 850)).boundingBox();
await page.mouse.move(x + 0.53 * width, y + 0.3 * height);
await page.waitForSelector('pf-plot >>> .tooltip', { visible: true });
await page.screenshot({ path: join(root, 'docs', 'flights.png'), captureBeyondViewport: false });
await browser.close();
