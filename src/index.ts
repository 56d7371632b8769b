/// <reference types="@webgpu/types" preserve="true" />
export { defineStep, type StepDefinition } from './analysis/define-step.js';
export { openArchive, saveArchive, type Archive, type ArchiveContent } from './app/archive.js';
export type { AppDocument, ViewState } from './app/document.js';
export { LiveTable } from './data/live/live-table.js';
export type { FileOptions } from './data/read/file-options.js';
export type { Mesh } from './data/read/load-mesh.js';
export { loadMesh, loadTable } from './data/read/loaders.js';
export type { LoadOptions } from './data/read/load-table.js';
export type { FileSource } from './data/read/source.js';
export type { Progress, TaskOptions } from './data/task.js';
export { createEngine, type EngineOptions } from './engine/create-engine.js';
export type { Engine, IndexOptions } from './engine/engine.js';
export type { EngineStats } from './engine/runner.js';
export { PixelfoldError, type ErrorCode } from './errors.js';
export type { RangeReader, StreamFile } from './data/read/ranges.js';
export type { DataSource } from './pipeline/data-source.js';
export { streamSource } from './sources/stream-source.js';
export { sqlSource, type SqlOptions } from './sql/sql-source.js';
export type { TileOptions } from './tiles/options.js';
export { renderTiles, type TileReport } from './tiles/render-tiles.js';
export type { TileStore } from './tiles/stores/store.js';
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
  arithmetic,
  background,
  bundle,
  circularLayout,
  collapse,
  connect,
  contours,
  convolve,
  decimate,
  downsample,
  dynspread,
  filter,
  forceLayout,
  gradient,
  groupBy,
  histogram,
  kde,
  kde2d,
  lines,
  normalize,
  pivot,
  points,
  polygons,
  quadmesh,
  randomLayout,
  rectangles,
  regrid,
  resample,
  rgb,
  rolling,
  rollingOutliers,
  sample,
  segments,
  shade,
  slice,
  spikes,
  spread,
  stack,
  stairs,
  threshold,
  trimesh,
  when,
} from './pipeline/builders.js';
export type { OptionDeclaration } from './pipeline/declarations.js';
export type { DefinedStep } from './pipeline/defined-steps.js';
export type { Step } from './pipeline/steps.js';
export type { Selection } from './pipeline/selection.js';
export type { Grid, Grids, Image, Input, Result } from './pipeline/values.js';
export type { View } from './pipeline/view.js';
