// What is drawn: one input under a pipeline's filters and first step, for any box of any level.
import type { TaskOptions } from '../../core/task.js';
import type { Engine } from '../../engine/engine.js';
import type { AnyCheckedStep } from '../../steps/definition.js';
import type { FilterStep } from '../../steps/traits.js';
import type { Result } from '../../core/values.js';
import { TileSet, type Box, type Units } from '../world.js';

export interface TileSource {
  /** The tiles of a level that may have anything in them. */
  tiles(zoom: number): Promise<TileSet>;
  /** Files are read once for many boxes, so give all at once. A box where nothing was loaded gives undefined. */
  draw(zoom: number, boxes: Box[]): AsyncIterable<Result | undefined>;
  /** A checksum of the data, by which a resumed run knows that it has not changed. */
  identify(): Promise<string>;
  release(): Promise<void>;
}

export interface TileSetup extends TaskOptions {
  engine: Engine;
  filters: FilterStep[];
  /** The step that fills a view. */
  step: AnyCheckedStep;
  units: Units;
  maxZoom: number;
}
