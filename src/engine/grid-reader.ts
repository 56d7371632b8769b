import { remember } from '../core/util.js';
import { byteCount, type PixelsShape } from '../core/stored.js';
import type { Grid } from '../core/values.js';
import type { Node } from './graph.js';
import type { Runner } from './runner.js';
import { viewCells } from './view-cells.js';

const BAND_BYTES = 8 * 2 ** 20;
const MAX_BANDS = 8;

/** Reads a node's grid in bands of rows, and keeps them, so that a moving pointer rarely waits for the GPU. */
export class GridReader {
  readonly shape: PixelsShape;
  readonly #runner: Runner;
  readonly #node: Node;
  readonly #name?: string;
  readonly #bands = new Map<number, Promise<Grid['data']>>();

  /** `name` picks one grid of a summary. */
  constructor(runner: Runner, node: Node, shape: PixelsShape, name?: string) {
    this.shape = shape;
    this.#runner = runner;
    this.#node = node;
    this.#name = name;
  }

  /** One row's cells. */
  async row(row: number): Promise<Grid['data']> {
    const { width, height, depth, format } = this.shape;
    const rowBytes = byteCount({ ...this.shape, height: 1 });
    const bandRows = Math.max(1, Math.floor(BAND_BYTES / rowBytes));
    const start = row - (row % bandRows);
    const band = remember(this.#bands, start, () => {
      if (this.#bands.size >= MAX_BANDS) this.#bands.delete([...this.#bands.keys()][0]);
      const reading = this.#runner.request(async (batch, evaluate) => {
        const value = await evaluate(this.#node);
        const { store } = value.kind === 'grids' ? value.grids[this.#name as string] : value;
        return batch.read(store, start * rowBytes, Math.min(bandRows, height - start) * rowBytes);
      });
      reading.catch(() => this.#bands.delete(start));
      return reading.then((bytes) => viewCells(format, bytes));
    });
    return (await band).subarray((row - start) * width * depth, (row - start + 1) * width * depth);
  }

  /** A pixel's layers. */
  async pixel(column: number, row: number): Promise<number[]> {
    const { depth } = this.shape;
    return [...(await this.row(row)).subarray(column * depth, (column + 1) * depth)];
  }

  isFilled(cell: number): boolean {
    if (this.shape.format === 'colors') return cell >>> 24 > 0;
    return this.shape.format === 'floats'
      ? !Number.isNaN(cell)
      : cell !== (this.shape.format === 'rows' ? -1 : 0);
  }
}
