/// <reference types="@webgpu/types" preserve="true" />
export { LiveTable } from './data/live/live-table.js';
export type { FileOptions } from './data/read/file-options.js';
export { loadMesh, type Mesh } from './data/read/load-mesh.js';
export { loadTable, type LoadOptions } from './data/read/load-table.js';
export type { Progress, Source, TaskOptions } from './data/read/source.js';
export { createEngine, type EngineOptions } from './engine/create-engine.js';
export type { Engine, IndexOptions } from './engine/engine.js';
export type { EngineStats } from './engine/runner.js';
export { PixelfoldError, type ErrorCode } from './errors.js';
export * from './models/index.js';
export * from './params/index.js';
export {
  any,
  by,
  count,
  first,
  firstN,
  last,
  lastN,
  max,
  maxN,
  mean,
  min,
  minN,
  std,
  sum,
  summary,
  variance,
  where,
  type Reduction,
  type Selector,
} from './pipeline/reductions.js';
export {
  area,
  background,
  bundle,
  circularLayout,
  connect,
  contours,
  dynspread,
  filter,
  forceLayout,
  lines,
  points,
  polygons,
  quadmesh,
  randomLayout,
  rectangles,
  regrid,
  segments,
  shade,
  spikes,
  spread,
  stack,
  trimesh,
  type Step,
} from './pipeline/steps.js';
export type { Selection } from './pipeline/selection.js';
export type { Grid, Grids, Image, Input, Result } from './pipeline/values.js';
export type { View } from './pipeline/view.js';
