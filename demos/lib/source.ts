import { html, render } from 'lit';

const SHARED = ['pixelfold.js', 'site.js'];

async function textOf(name: string): Promise<string> {
  const response = await fetch(name);
  return response.ok ? response.text() : `It could not be loaded: ${response.status}.`;
}

/** Adds a panel with the page's own files, which are fetched when it is first opened. */
export function showSource(main: HTMLElement, page: string): void {
  const scripts = [...document.scripts]
    .map((script) => script.getAttribute('src') ?? '')
    .filter((src) => src && !SHARED.includes(src));
  const documents = [...document.querySelectorAll('pf-app[src]')].map((app) => app.getAttribute('src')!);
  const names = [...documents, page, ...scripts.map((src) => src.replace(/js$/, 'ts'))];
  const panel = main.appendChild(Object.assign(document.createElement('details'), { className: 'source' }));
  const show = (texts: string[]): unknown =>
    render(
      html`<summary>The source of this page</summary>
        ${texts.map(
          (text, i) =>
            html`<h2>${names[i]}</h2>
              <pre>${text}</pre>`,
        )}`,
      panel,
    );
  show([]);
  panel.addEventListener('toggle', async () => show(await Promise.all(names.map(textOf))), { once: true });
}
