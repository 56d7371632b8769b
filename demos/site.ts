// What every page of the gallery has: the header, its own source, and switches that set attributes.
import { html, nothing, render } from 'lit';
import pages from './lib/pages.json';
import { showSource } from './lib/source.js';

const here = location.pathname.split('/').pop();

for (const header of document.querySelectorAll<HTMLElement>('site-header')) {
  const links = [...pages, { name: 'benchmark', short: 'Benchmark' }].map(
    ({ name, short }) =>
      html`<a href="${name}.html" aria-current=${here === `${name}.html` ? 'page' : nothing}>${short}</a>`,
  );
  render(
    html`<a class="brand" href="./"><img src="icon.svg" width="20" alt="" />Pixelfold</a>
      <nav>${links}</nav>`,
    header,
  );
}

showSource(document.querySelector('main')!, here || 'index.html');

for (const cards of document.querySelectorAll<HTMLElement>('.cards')) {
  const card = ({ name, title, about }: (typeof pages)[number]): unknown =>
    html`<a href="${name}.html"
      ><img src="thumbnails/${name}.webp" alt="" loading="lazy" />
      <h3>${title}</h3>
      <p>${about}</p></a
    >`;
  render(pages.map(card), cards);
}

// <select data-sets="agg"> sets that attribute on the panel's layer. An option's own data-* attributes set more.
for (const select of document.querySelectorAll<HTMLSelectElement>('select[data-sets]')) {
  select.addEventListener('change', () => {
    const layer = select.closest('.panel')?.querySelector('pf-plot > *');
    const extras = [...select.selectedOptions[0].attributes].filter(({ name }) => name.startsWith('data-'));
    const settings = [
      [select.dataset.sets, select.value],
      ...extras.map(({ name, value }) => [name.slice(5), value]),
    ];
    for (const [name = '', value] of settings) {
      if (value) layer?.setAttribute(name, value);
      else layer?.removeAttribute(name);
    }
  });
}

for (const output of document.querySelectorAll('output[data-backend]')) {
  const plot = output.closest('.panel')?.querySelector('pf-plot');
  const describe = async (): Promise<void> => {
    const { backend } = await plot!.engine;
    const adapter = (await navigator.gpu?.requestAdapter())?.info;
    output.textContent = [
      backend === 'webgpu' ? 'Drawn by WebGPU' : 'Drawn on the CPU',
      adapter?.architecture,
    ]
      .filter(Boolean)
      .join(' · ');
  };
  await customElements.whenDefined('pf-plot');
  // The plot shows its own errors.
  plot?.rendered.then(describe).catch(() => {});
}
