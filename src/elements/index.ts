import { DensityElement } from './analysis/density.js';
import { Density2dElement } from './analysis/density2d.js';
import { HeatmapElement } from './analysis/heatmap.js';
import { TracesElement } from './analysis/traces.js';
import { ControlsElement } from './controls/controls.js';
import { PlayerElement } from './controls/player.js';
import { ColumnElement } from './data/column.js';
import { GraphElement } from './graph/graph.js';
import { BarsElement } from './layers/bars.js';
import { ContoursElement } from './layers/contours.js';
import * as glyphs from './layers/glyph-layers.js';
import { HistogramElement } from './layers/histogram.js';
import { PointsElement } from './layers/points.js';
import { RuleElement } from './layers/rule.js';
import { TextElement } from './layers/text.js';
import { TilesElement } from './layers/tiles.js';
import { VectorsElement } from './layers/vectors.js';
import { FacetsElement } from './link/facets.js';
import { LinkElement } from './link/link.js';
import { MatrixElement } from './link/matrix.js';
import { TableElement } from './link/table.js';
import { PlotElement } from './plot/plot.js';

// In this order, each finds ready the link around it, and a plot its layers.
const ELEMENTS = {
  'pf-column': ColumnElement,
  'pf-link': LinkElement,
  'pf-points': PointsElement,
  'pf-lines': glyphs.LinesElement,
  'pf-area': glyphs.AreaElement,
  'pf-segments': glyphs.SegmentsElement,
  'pf-rectangles': glyphs.RectanglesElement,
  'pf-spikes': glyphs.SpikesElement,
  'pf-trimesh': glyphs.TrimeshElement,
  'pf-polygons': glyphs.PolygonsElement,
  'pf-quadmesh': glyphs.QuadmeshElement,
  'pf-image': glyphs.ImageElement,
  'pf-contours': ContoursElement,
  'pf-vectors': VectorsElement,
  'pf-graph': GraphElement,
  'pf-histogram': HistogramElement,
  'pf-bars': BarsElement,
  'pf-density': DensityElement,
  'pf-density2d': Density2dElement,
  'pf-heatmap': HeatmapElement,
  'pf-traces': TracesElement,
  'pf-rule': RuleElement,
  'pf-text': TextElement,
  'pf-tiles': TilesElement,
  'pf-plot': PlotElement,
  'pf-table': TableElement,
  'pf-controls': ControlsElement,
  'pf-player': PlayerElement,
  'pf-facets': FacetsElement,
  'pf-matrix': MatrixElement,
};

for (const [name, element] of Object.entries(ELEMENTS)) {
  if (!customElements.get(name)) customElements.define(name, element);
}

type Elements = { [Name in keyof typeof ELEMENTS]: InstanceType<(typeof ELEMENTS)[Name]> };

declare global {
  interface HTMLElementTagNameMap extends Elements {}
}

export { CustomLayer, type LayerTask } from './analysis/custom-layer.js';
export type { LayerAxis, LayerFrame, LayerHit } from './analysis/result-layer.js';
export type { GraphHit, Hit, Neighbour, RowHit } from './events.js';
export * from './layers/glyph-layers.js';
export {
  BarsElement,
  ColumnElement,
  ContoursElement,
  ControlsElement,
  Density2dElement,
  DensityElement,
  FacetsElement,
  GraphElement,
  HeatmapElement,
  HistogramElement,
  LinkElement,
  MatrixElement,
  PlayerElement,
  PlotElement,
  PointsElement,
  RuleElement,
  TableElement,
  TextElement,
  TilesElement,
  TracesElement,
  VectorsElement,
};
