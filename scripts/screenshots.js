// Remakes the gallery's thumbnails and the README's picture from a running `npm start`.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser } from './browser.js';
import { root } from './bundle.js';

const origin = process.argv[2] ?? 'http://localhost:5173';
const browser = await launchBrowser();
const page = await browser.newPage();
await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'dark' }]);

async function open(name, width, height) {
  await page.setViewport({ width, height });
  await page.goto(`${origin}/${name}.html`);
  await (await page.$('#sample'))?.click();
  await page.waitForFunction(
    () => [...document.querySelector('pf-plot').children].every((layer) => layer.src ?? layer.data),
    { timeout: 0 },
  );
  await page.evaluate(() => document.querySelector('pf-plot').rendered);
  return page.$('pf-plot >>> .frame');
}

mkdirSync(join(root, 'demos', 'thumbnails'), { recursive: true });
for (const { name } of JSON.parse(readFileSync(join(root, 'demos', 'lib', 'pages.json'), 'utf8'))) {
  const frame = await open(name, 800, 560);
  await frame.screenshot({ path: join(root, 'demos', 'thumbnails', `${name}.webp`), quality: 70 });
}

const { x, y, width, height } = await (await open('index', 1200, 850)).boundingBox();
await page.mouse.move(x + 0.53 * width, y + 0.3 * height);
await page.waitForSelector('pf-plot >>> .tooltip', { visible: true });
await page.screenshot({ path: join(root, 'docs', 'flights.png'), captureBeyondViewport: false });
await browser.close();
