// What is drawn: one input under a pipeline's filters and first step, for any box of any level.
import type { TaskOptions } from '../../core/task.js';
import type { Engine } from '../../engine/engine.js';
import type { Step } from '../../steps/registry.js';
import type { Result } from '../../core/values.js';
import { TileSet, type Box, type Units } from '../world.js';

export interface TileSource {
  /** Those of a level that may have anything in them. */
  tiles(zoom: number): Promise<TileSet>;
  /** It is best given many boxes at once. One where nothing was loaded gives undefined. */
  draw(zoom: number, boxes: Box[]): AsyncIterable<Result | undefined>;
  identify(): Promise<string>;
  release(): Promise<void>;
}

export interface Setting extends TaskOptions {
  engine: Engine;
  /** The filters and the first step. */
  steps: Step[];
  units: Units;
  maxZoom: number;
}
