import { html, type TemplateResult } from 'lit';

const PATHS = {
  play: 'M4.5 2.5v11l9-5.5z',
  pause: 'M3.5 2.5h3v11h-3zM9.5 2.5h3v11h-3z',
  back: 'M3 3.5h1.8v9H3zM12.5 3.5v9L5.5 8z',
  forward: 'M11.2 3.5H13v9h-1.8zM3.5 3.5v9l7-4.5z',
  remove: 'M4.5 3.4 8 6.9l3.5-3.5 1.1 1.1L9.1 8l3.5 3.5-1.1 1.1L8 9.1l-3.5 3.5-1.1-1.1L6.9 8 3.4 4.5z',
  open: 'M3.5 5.5h9L8 11z',
  closed: 'M5.5 3.5v9L11 8z',
};

export const icon = (name: keyof typeof PATHS): TemplateResult =>
  html`<svg viewBox="0 0 16 16" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
