import {
  points,
  lines,
  area,
  segments,
  rectangles,
  spikes,
  trimesh,
  polygons,
  quadmesh,
  regrid,
} from '../built-in.js';

export * from './shared-options.js';

export const glyphSchemas = {
  points: points.definition.options,
  lines: lines.definition.options,
  area: area.definition.options,
  segments: segments.definition.options,
  rectangles: rectangles.definition.options,
  spikes: spikes.definition.options,
  trimesh: trimesh.definition.options,
  polygons: polygons.definition.options,
  quadmesh: quadmesh.definition.options,
};
export const regridSchema = regrid.definition.options;
