import { DensityElement } from './layers/analysis/density.js';
import { Density2dElement } from './layers/analysis/density2d.js';
import { HeatmapElement } from './layers/analysis/heatmap.js';
import { TracesElement } from './layers/analysis/traces.js';
import { AppElement } from './app/app.js';
import { BASIC_ELEMENTS } from './basic.js';
import { ControlsElement } from './controls/controls.js';
import { PlayerElement } from './controls/player.js';
import { ColumnElement } from './data/column.js';
import { GraphElement } from './layers/graph/graph.js';
import { BarsElement } from './layers/bars/bars.js';
import { ContoursElement } from './layers/fields/contours.js';
import { HistogramElement } from './layers/bars/histogram.js';
import { PointsElement } from './layers/pixels/points.js';
import { RuleElement } from './layers/annotations/rule.js';
import { TextElement } from './layers/annotations/text.js';
import { TilesElement } from './layers/annotations/tiles.js';
import { VectorsElement } from './layers/fields/vectors.js';
import { FacetsElement } from './link/facets.js';
import { LinkElement } from './link/link.js';
import { MatrixElement } from './link/matrix.js';
import { TableElement } from './link/table.js';
import { PlotElement } from './plot/plot.js';
import { define } from './registry.js';

const ELEMENTS = {
  ...BASIC_ELEMENTS,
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
  'pf-table': TableElement,
  'pf-controls': ControlsElement,
  'pf-player': PlayerElement,
  'pf-facets': FacetsElement,
  'pf-matrix': MatrixElement,
  'pf-app': AppElement,
};

define(ELEMENTS);

type Elements = { [Name in keyof typeof ELEMENTS]: InstanceType<(typeof ELEMENTS)[Name]> };

declare global {
  interface HTMLElementTagNameMap extends Elements {}
}

export { CustomLayer } from './layers/custom-layer.js';
export type { LayerAxis } from './layers/layer-axis.js';
export type { LayerFrame, LayerHit, LayerTask } from './layers/life/tasks.js';
export type { GraphHit, Hit, Neighbor, RowHit } from './events.js';
export type { Bar } from './layers/bars/bars.js';
export * from './layers/pixels/glyph-layers.js';
export type { Bin } from './layers/bars/histogram.js';
export type { RowFormat } from './data/rows.js';
export { exportPlots, type ExportFormat, type ExportOptions } from './save/index.js';
export {
  AppElement,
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
