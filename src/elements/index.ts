import { CONTROL_ELEMENTS } from './controls/index.js';
import * as layers from './layers.js';
import { PlotElement } from './plot.js';

// Layers first, so that a plot finds its children ready.
const ELEMENTS = {
  'pf-points': layers.PointsElement,
  'pf-lines': layers.LinesElement,
  'pf-area': layers.AreaElement,
  'pf-segments': layers.SegmentsElement,
  'pf-rectangles': layers.RectanglesElement,
  'pf-spikes': layers.SpikesElement,
  'pf-trimesh': layers.TrimeshElement,
  'pf-polygons': layers.PolygonsElement,
  'pf-quadmesh': layers.QuadmeshElement,
  'pf-image': layers.ImageElement,
  'pf-plot': PlotElement,
  ...CONTROL_ELEMENTS,
};

for (const [name, element] of Object.entries(ELEMENTS)) {
  if (!customElements.get(name)) customElements.define(name, element);
}

type Elements = { [Name in keyof typeof ELEMENTS]: InstanceType<(typeof ELEMENTS)[Name]> };

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges into the DOM's own interface
  interface HTMLElementTagNameMap extends Elements {}
}

export type { Hit } from './events.js';
export * from './layers.js';
export { PlotElement };
