import type { Engine } from '../engine/engine.js';
import type { AnyStep } from '../steps/registry.js';
import type { Input } from '../core/values.js';
import type { TileOptions, TileReport } from './options.js';

export type { TileReport };

/** Writes a pipeline's picture of the Web Mercator world as XYZ tiles. The input is null if `load` gives the data. */
export async function renderTiles(
  engine: Engine,
  input: Input | null,
  steps: readonly AnyStep[],
  options: TileOptions,
): Promise<TileReport> {
  return (await import('./pyramid.js')).renderPyramid(engine, input, steps, options);
}
