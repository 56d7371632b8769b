import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { launchBrowser } from '../scripts/browser.js';
import { bundle, root } from '../scripts/bundle.js';
import { serve } from '../scripts/serve.js';

const outdir = join(root, '.site', 'bench');
await bundle({ entryPoints: ['bench/page.js'], outdir });
const server = await serve([
  ['/', outdir],
  ['/', join(root, 'bench')],
]);

/** The machine's own GPU if it has one, else the software one. */
async function openPage() {
  for (const gpu of ['own', 'software']) {
    const browser = await launchBrowser(gpu);
    const page = await browser.newPage();
    await page.goto(server.url);
    const adapter = await page.evaluate(() => globalThis.bench.adapter()).catch(() => undefined);
    if (adapter !== undefined) return { browser, page, adapter };
    await browser.close();
  }
  throw new Error('The browser has no WebGPU adapter.');
}

const { browser, page, adapter } = await openPage();
try {
  console.log(`Adapter: ${adapter}\n${await browser.version()}, ${availableParallelism()} cores\n`);
  console.log('Million rows a second at 900 × 525. Pixelfold includes the readback.\n');
  const line = (...cells) =>
    console.log(cells.map((cell, i) => (i ? String(cell).padStart(17) : cell.padEnd(12))).join(''));
  line('reduction', 'rows', 'Pixelfold', 'JavaScript loop', 'bare kernel', 'grids agree');
  for (const rows of [1e6, 1e7]) {
    for (const { name, ours, plain, bare, agrees } of await page.evaluate(
      (n) => globalThis.bench.points(n),
      rows,
    )) {
      line(
        name,
        `${rows / 1e6}M`,
        ...[ours, plain, bare].map((ms) => (rows / ms / 1000).toFixed(1)),
        agrees ? 'yes' : 'NO',
      );
      if (!agrees) process.exitCode = 1;
    }
  }
} finally {
  await browser.close();
  server.close();
}
