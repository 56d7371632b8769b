// The one definition of which pixel a value falls in, and the edges that let a GPU follow it.
import type { Range } from './options/types.js';
import { TRANSFORMS, type FullView, type Scale } from './view.js';

/** One axis of a view, with its range in ascending order. */
export class Binning {
  readonly bins: number;
  readonly scale: Scale;
  readonly low: number;
  readonly high: number;
  readonly reversed: boolean;
  /** A value's position in pixels is `forward(value) * factor + offset`. */
  readonly factor: number;
  readonly offset: number;
  readonly #forward: (value: number) => number;

  constructor(bins: number, [from, to]: Range, scale: Scale) {
    this.bins = bins;
    this.scale = scale;
    this.low = Math.min(from, to);
    this.high = Math.max(from, to);
    this.reversed = from > to;
    this.#forward = TRANSFORMS[scale].forward;
    this.factor = bins / (this.#forward(this.high) - this.#forward(this.low));
    this.offset = -this.#forward(this.low) * this.factor;
  }

  positionOf(value: number): number {
    return this.#forward(value) * this.factor + this.offset;
  }

  /** The bin that holds a value, counted from the low end, or -1 if it is out of view. */
  binOf(value: number): number {
    return value >= this.low && value <= this.high
      ? Math.min(Math.trunc(this.positionOf(value)), this.bins - 1)
      : -1;
  }

  /** The lowest float64 at or beyond each bin, or each of some. */
  edges(first = 0, count = this.bins): Float64Array {
    const edges = new Float64Array(count).fill(this.low);
    for (let i = first > 0 ? 0 : 1; i < count; i++)
      edges[i] = this.#edge(first + i, edges[i - 1] ?? this.low);
    return edges;
  }

  /** Finds an edge by bisection, starting close around the algebraic answer, which rounding may have moved. */
  #edge(bin: number, previous: number): number {
    if (this.positionOf(previous) >= bin) return previous;
    if (this.positionOf(this.high) < bin) return Infinity;
    let below = previous;
    let above = this.high;
    const estimate = TRANSFORMS[this.scale].inverse((bin - this.offset) / this.factor);
    const margin = Math.max(Math.abs(estimate), Math.abs(previous)) * 2 ** -48;
    if (estimate - margin > below && this.positionOf(estimate - margin) < bin) below = estimate - margin;
    if (estimate + margin < above && this.positionOf(estimate + margin) >= bin) above = estimate + margin;
    for (;;) {
      const middle = below + (above - below) / 2;
      if (middle === below || middle === above) return above;
      if (this.positionOf(middle) >= bin) above = middle;
      else below = middle;
    }
  }
}

/** Bins between given edges. `positionOf` takes them to be even, so it gives only a first guess. */
export class GivenBinning extends Binning {
  readonly #edges: Float64Array;

  constructor(edges: Float64Array) {
    super(edges.length - 1, [edges[0], edges[edges.length - 1]], 'linear');
    this.#edges = edges;
  }

  override edges(): Float64Array {
    return this.#edges.subarray(0, -1);
  }
}

export const binningsOf = (view: FullView): [x: Binning, y: Binning] => [
  new Binning(view.width, view.xRange, view.xScale),
  new Binning(view.height, view.yRange, view.yScale),
];
