import { settled } from './gestures.js';

/** Puts markup in the page, gives `data` to its links or else to its layers, and waits. The first plot is `plot` there. */
export async function showIn(tab, markup, data) {
  await tab.page.mouse.move(0, 0);
  await tab.call(
    (markup, data) => {
      document.body.innerHTML = markup;
      globalThis.plot = document.querySelector('pf-plot');
      const owners = document.querySelector('pf-link') ? 'pf-link' : 'pf-plot > *';
      for (const owner of document.querySelectorAll(owners)) owner.data = data;
    },
    markup,
    data,
  );
  await settled(tab.page);
}
