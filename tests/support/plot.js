// Drives the page's first plot as a user would.

export const rendered = (page) => page.evaluate(() => document.querySelector('pf-plot').rendered);
export const viewOf = (page) => page.evaluate(() => document.querySelector('pf-plot').view);

/** The texts of the plot's own elements that match a selector. */
export const textsOf = (page, selector, host = 'pf-plot') =>
  page.$$eval(`${host} >>> ${selector}`, (all) => all.map((each) => each.textContent.trim()));

export const frameBox = async (page) => (await page.$('pf-plot >>> .frame')).boundingBox();

/** Where a point in data units is in the window. Linear axes only. */
export async function screenPoint(page, x, y) {
  const [box, { xRange, yRange }] = await Promise.all([frameBox(page), viewOf(page)]);
  const fraction = (value, [from, to]) => (value - from) / (to - from);
  return [box.x + box.width * fraction(x, xRange), box.y + box.height * (1 - fraction(y, yRange))];
}

/** Moves the pointer, waits for the tooltip, and returns its lines by label. */
export async function hoverAt(page, x, y, host = 'pf-plot') {
  await page.mouse.move(0, 0);
  await page.waitForSelector(`${host} >>> .tooltip`, { hidden: true });
  await page.mouse.move(x, y);
  await page.waitForSelector(`${host} >>> .tooltip`, { visible: true });
  const [labels, values] = await Promise.all(
    ['dt', 'dd'].map((tag) => textsOf(page, `.tooltip ${tag}`, host)),
  );
  return Object.fromEntries(labels.map((label, i) => [label, values[i]]));
}

/** What is on screen inside the frame: its size, and RGB by position. */
export async function framePixels(page) {
  const { decode } = await import('fast-png');
  const { width, height, channels, data } = decode(
    await page.screenshot({ clip: await frameBox(page), captureBeyondViewport: false }),
  );
  const at = (x, y) => [...data.subarray((y * width + x) * channels, (y * width + x) * channels + 3)];
  const colors = new Set();
  for (let y = 0; y < height; y += 2) for (let x = 0; x < width; x++) colors.add(`${at(x, y)}`);
  return { width, height, at, colors: colors.size };
}

export async function choose(page, label, value) {
  const select = await page.waitForSelector(`xpath///label[normalize-space(text())="${label}"]/select`);
  if ((await select.select(value)).length === 0) throw new Error(`"${label}" offers no "${value}".`);
  await rendered(page);
}
