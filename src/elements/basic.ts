// The elements that most pages need.
import { ColumnElement } from './data/column.js';
import * as glyphs from './layers/pixels/glyph-layers.js';
import { PointsElement } from './layers/pixels/points.js';
import { LinkElement } from './link/link.js';
import { PlotElement } from './plot/plot.js';
import { define } from './registry.js';

// In this order, each finds ready the link around it, and a plot its layers.
export const BASIC_ELEMENTS = {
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
  'pf-plot': PlotElement,
};

define(BASIC_ELEMENTS);
