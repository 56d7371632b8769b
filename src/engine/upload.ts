// Grids and images on their way from the user's arrays to a backend.
import { mapValues } from '../core/util.js';
import type { CheckedInput, HostGrid } from '../core/input.js';
import {
  checkSize,
  frameOf,
  storedImage,
  type GridShape,
  type StoredGrid,
  type Stored,
} from '../core/stored.js';
import type { Batch } from './backend.js';
import { formatOf, packPixels } from '../core/pack-pixels.js';

export function upload<S>(
  batch: Batch<S>,
  input: Extract<CheckedInput, { kind: 'grid' | 'grids' | 'image' }>,
): Stored<S> {
  const uploadGrid = (grid: HostGrid): StoredGrid<S> => {
    const { depth, categories } = grid;
    const shape: GridShape = { kind: 'grid', ...frameOf(grid), format: formatOf(grid), depth, categories };
    checkSize('grid', shape, batch.maxBytes);
    return { ...shape, store: batch.upload(packPixels(grid)) };
  };
  if (input.kind === 'grids') return { kind: 'grids', grids: mapValues(input.grids, uploadGrid) };
  if (input.kind === 'grid') return uploadGrid(input);
  checkSize('image', { ...input, format: 'colors', depth: 1 }, batch.maxBytes);
  return storedImage(input, { store: batch.upload(packPixels(input)) });
}
