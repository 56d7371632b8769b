import { PointsElement } from './layers.js';
import { PlotElement } from './plot.js';

// Layers first, so that a plot finds its children ready.
const ELEMENTS = { 'pf-points': PointsElement, 'pf-plot': PlotElement };

for (const [name, element] of Object.entries(ELEMENTS)) {
  if (!customElements.get(name)) customElements.define(name, element);
}

type Elements = { [Name in keyof typeof ELEMENTS]: InstanceType<(typeof ELEMENTS)[Name]> };

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges into the DOM's own interface
  interface HTMLElementTagNameMap extends Elements {}
}

export type { Hit } from './events.js';
export { PlotElement, PointsElement };
