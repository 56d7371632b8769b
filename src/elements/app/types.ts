// The elements that a document can have, by their tags without "pf-".

export const VIEW_TYPES = ['plot', 'table', 'facets', 'matrix', 'controls', 'player'] as const;

export const LAYER_TYPES = [
  'points',
  'lines',
  'area',
  'segments',
  'rectangles',
  'spikes',
  'trimesh',
  'polygons',
  'quadmesh',
  'image',
  'contours',
  'vectors',
  'graph',
  'histogram',
  'bars',
  'density',
  'density2d',
  'heatmap',
  'traces',
  'rule',
  'text',
  'tiles',
] as const;
