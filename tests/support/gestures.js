// Real input, aimed by data units at any plot on the page.

/** Resolves when every plot, table and link is drawn. */
export const settled = (page) =>
  page.evaluate(async () => {
    for (const view of document.querySelectorAll('pf-app, pf-link, pf-facets, pf-plot, pf-table'))
      await view.rendered;
  });

/** Where points are in the window, in whole pixels. Linear axes only; `null` is the middle of an axis. */
export const pixelsOf = (page, selector, points) =>
  page.$eval(
    selector,
    ({ view, shadowRoot }, points) => {
      const { left, bottom, width, height } = shadowRoot.querySelector('.frame').getBoundingClientRect();
      const fraction = (value, [from, to]) => (value === null ? 0.5 : (value - from) / (to - from));
      return points.map(([x, y]) =>
        [left + width * fraction(x, view.xRange), bottom - height * fraction(y, view.yRange)].map(Math.round),
      );
    },
    points,
  );

async function holding(page, keys, action) {
  for (const key of keys) await page.keyboard.down(key);
  await action();
  for (const key of keys) await page.keyboard.up(key);
  await settled(page);
}

export async function drag(page, selector, points, ...keys) {
  const [first, ...rest] = await pixelsOf(page, selector, points);
  await holding(page, keys, async () => {
    await page.mouse.move(...first);
    await page.mouse.down();
    for (const pixel of rest) await page.mouse.move(...pixel, { steps: 2 });
    await page.mouse.up();
  });
}

export async function click(page, selector, point, ...keys) {
  const [pixel] = await pixelsOf(page, selector, [point]);
  await holding(page, keys, () => page.mouse.click(...pixel));
}

/** One finger along some pixels. With only one, it is a tap. */
export async function swipe(page, [first, ...rest]) {
  const session = await page.createCDPSession();
  const touch = (type, ...points) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y]) => ({ x, y })) });
  await session.send('Emulation.setTouchEmulationEnabled', { enabled: true });
  await touch('touchStart', first);
  for (const pixel of rest) await touch('touchMove', pixel);
  await touch('touchEnd');
  await session.detach();
  await settled(page);
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settled(page);
}
