/// <reference types="@webgpu/types" preserve="true" />
export { defineStep, type StepDefinition } from './steps/define-step.js';
export { openArchive, saveArchive, type Archive, type ArchiveContent } from './io/app/archive.js';
export type { AppDocument, ViewState } from './io/app/document.js';
export { LiveTable } from './core/table/live/live-table.js';
export type { FileOptions } from './io/file-options.js';
export type { Mesh } from './io/load-mesh.js';
export { loadMesh, loadTable, openGrid } from './io/loaders.js';
export type { GridFile, GridSlice } from './io/grid/grid-file.js';
export type { GridSource } from './io/grid/open-grid.js';
export type { LoadOptions } from './io/load-table.js';
export type { FileSource } from './io/source.js';
export type { Progress, TaskOptions } from './core/task.js';
export { createEngine, type EngineOptions } from './engine/create-engine.js';
export type { Engine, IndexOptions } from './engine/engine.js';
export type { EngineStats } from './engine/runner.js';
export type { TablePyramid } from './engine/table-pyramid.js';
export { PixelfoldError, type ErrorCode } from './core/errors.js';
export type { RangeReader, StreamFile } from './io/ranges.js';
export type { DataSource } from './core/data-source.js';
export { streamSource } from './sources/stream-source.js';
export { pyramidSource, type PyramidOptions, type PyramidSource } from './sources/pyramid-source.js';
export { sqlSource, type SqlOptions } from './sources/sql/sql-source.js';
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
} from './steps/reductions/reductions.js';
export * from './steps/built-in.js';
export type { OptionDeclaration } from './steps/declarations.js';
export type { DefinedStep } from './steps/defined-steps.js';
export type { Step } from './steps/registry.js';
export type { Selection } from './core/selection.js';
export type { Grid, Grids, Image, Input, Result } from './core/values.js';
export type { View } from './core/view.js';
