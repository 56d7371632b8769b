// Lets each line reach a pixel once, through the segment that covers most of it.
import { segmentMaskOf } from '../glyph.js';
import type { Samples } from './samples.js';

export class OnceALine {
  readonly #samples: Samples;
  readonly #starts: Uint32Array;
  readonly #segmentMask: number;
  /** By pixel: the best bid of the current line, and its sample's row, layer and value. */
  readonly #bids: Uint32Array;
  readonly #offers: Float64Array;
  readonly #reached: Int32Array;
  #count = 0;
  #line = 0;

  constructor(samples: Samples, starts: Uint32Array, pixels: number) {
    this.#samples = samples;
    this.#starts = starts;
    this.#segmentMask = segmentMaskOf(starts);
    this.#bids = new Uint32Array(pixels);
    this.#offers = new Float64Array(3 * pixels);
    this.#reached = new Int32Array(pixels);
  }

  /** Settles the line before this vertex's, if that is still open. It changes the current sample. */
  moveTo(vertex: number): void {
    if (vertex < this.#starts[this.#line + 1]) return;
    this.settle();
    while (vertex >= this.#starts[this.#line + 1]) this.#line++;
  }

  /** Offers the current sample. The bid is that of glyphs/once-a-line.wgsl, so that ties go the same way. */
  bid(pixel: number, vertex: number, coverage: number): void {
    const mask = this.#segmentMask;
    const bid = ((Math.max(coverage * 2 ** 31, mask + 1) & ~mask) | (~vertex & mask)) >>> 0;
    if (bid <= this.#bids[pixel]) return;
    if (this.#bids[pixel] === 0) this.#reached[this.#count++] = pixel;
    this.#bids[pixel] = bid;
    this.#offers[3 * pixel] = this.#samples.row;
    this.#offers[3 * pixel + 1] = this.#samples.layer;
    this.#offers[3 * pixel + 2] = this.#samples.value;
  }

  settle(): void {
    const samples = this.#samples;
    for (let i = 0; i < this.#count; i++) {
      const pixel = this.#reached[i];
      this.#bids[pixel] = 0;
      samples.row = this.#offers[3 * pixel] | 0;
      samples.layer = this.#offers[3 * pixel + 1] | 0;
      samples.value = this.#offers[3 * pixel + 2];
      samples.emit(pixel);
    }
    this.#count = 0;
  }
}
