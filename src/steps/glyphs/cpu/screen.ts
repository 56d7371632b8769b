// Glyphs work from the low end of each axis. A reversed range mirrors their pixels only here.
import { Binning } from '../../../core/binning.js';
import type { AxisPlan } from './draw-plan.js';

/** Finds the last of some ascending edges that is not above a value. A table over their range narrows the search. */
export class EdgeFinder {
  readonly #edges: Float64Array;
  readonly #low: number;
  readonly #scale: number;
  /** The last edge that lies before each entry. */
  readonly #before: Int32Array;

  constructor(edges: Float64Array, high: number, entries = 4096) {
    this.#edges = edges;
    this.#before = new Int32Array(entries + 2);
    this.#low = edges[0];
    const scale = entries / (high - edges[0]);
    this.#scale = Number.isFinite(scale) ? scale : 0;
    for (let edge = 1; edge < edges.length && edges[edge] <= high; edge++)
      this.#before[this.#entryOf(edges[edge]) + 1] = edge;
    for (let i = 1; i < entries + 2; i++) this.#before[i] = Math.max(this.#before[i], this.#before[i - 1]);
  }

  #entryOf(value: number): number {
    return ((value - this.#low) * this.#scale) | 0;
  }

  /** For a value from the first edge to `high`. */
  find(value: number): number {
    const entry = this.#entryOf(value);
    let found = this.#before[entry];
    for (let last = this.#before[entry + 1]; found < last;) {
      const middle = (found + last + 1) >> 1;
      if (this.#edges[middle] <= value) found = middle;
      else last = middle - 1;
    }
    return found;
  }
}

export class Axis extends Binning {
  /** On a curved scale, looking up the edges is several times quicker than taking logarithms. */
  readonly #finder: EdgeFinder | undefined;
  #edges: Float64Array | undefined = undefined;

  constructor({ bins, range, scale }: AxisPlan) {
    super(bins, range, scale);
    this.#finder = scale === 'linear' ? undefined : new EdgeFinder((this.#edges = this.edges()), this.high);
  }

  /** The lowest value in a bin. */
  edgeAt(bin: number): number {
    return (this.#edges ??= this.edges())[bin];
  }

  holds(value: number): boolean {
    return value >= this.low && value <= this.high;
  }

  /** `binOf`, for a value that the axis holds. */
  binInside(value: number): number {
    if (this.#finder !== undefined) return this.#finder.find(value);
    const bin = (value * this.factor + this.offset) | 0;
    return bin < this.bins ? bin : this.bins - 1;
  }
}

export class Screen {
  readonly x: Axis;
  readonly y: Axis;
  readonly linear: boolean;
  /** The first pixel, and the steps to the next column and row. */
  readonly corner: number;
  readonly across: number;
  readonly up: number;

  constructor(x: AxisPlan, y: AxisPlan) {
    this.x = new Axis(x);
    this.y = new Axis(y);
    this.linear = x.scale === 'linear' && y.scale === 'linear';
    this.corner = (this.x.reversed ? x.bins - 1 : 0) + (this.y.reversed ? (y.bins - 1) * x.bins : 0);
    this.across = this.x.reversed ? -1 : 1;
    this.up = this.y.reversed ? -x.bins : x.bins;
  }

  pixelAt(column: number, row: number): number {
    return (this.corner + Math.imul(column, this.across) + Math.imul(row, this.up)) | 0;
  }

  holds(column: number, row: number): boolean {
    return column >= 0 && column < this.x.bins && row >= 0 && row < this.y.bins;
  }
}
