// Lets each line reach a pixel once, through the segment that covers most of it.
import { segmentMaskOf } from '../glyph.js';
import type { Samples } from './samples.js';

export class OnceALine {
  readonly #samples: Samples;
  readonly #starts: Uint32Array;
  readonly #segmentMask: number;
  /** By pixel: the best score of the current line, and its sample's row, layer and value. */
  readonly #scores: Uint32Array;
  readonly #best: Float64Array;
  readonly #reached: Int32Array;
  #count = 0;
  #line = 0;

  constructor(samples: Samples, starts: Uint32Array, pixels: number) {
    this.#samples = samples;
    this.#starts = starts;
    this.#segmentMask = segmentMaskOf(starts);
    this.#scores = new Uint32Array(pixels);
    this.#best = new Float64Array(3 * pixels);
    this.#reached = new Int32Array(pixels);
  }

  /** If this vertex starts a new line, emits the last line's samples. That changes the current sample. */
  moveTo(vertex: number): void {
    if (vertex < this.#starts[this.#line + 1]) return;
    this.endLine();
    while (vertex >= this.#starts[this.#line + 1]) this.#line++;
  }

  /** Keeps the current sample if it is the pixel's best so far. The score is that of glyphs/once-a-line.wgsl, so that ties go the same way. */
  offer(pixel: number, vertex: number, coverage: number): void {
    const mask = this.#segmentMask;
    const score = ((Math.max(coverage * 2 ** 31, mask + 1) & ~mask) | (~vertex & mask)) >>> 0;
    if (score <= this.#scores[pixel]) return;
    if (this.#scores[pixel] === 0) this.#reached[this.#count++] = pixel;
    this.#scores[pixel] = score;
    this.#best[3 * pixel] = this.#samples.row;
    this.#best[3 * pixel + 1] = this.#samples.layer;
    this.#best[3 * pixel + 2] = this.#samples.value;
  }

  /** Emits the best sample of each pixel that the current line has reached. */
  endLine(): void {
    const samples = this.#samples;
    for (let i = 0; i < this.#count; i++) {
      const pixel = this.#reached[i];
      this.#scores[pixel] = 0;
      samples.row = this.#best[3 * pixel] | 0;
      samples.layer = this.#best[3 * pixel + 1] | 0;
      samples.value = this.#best[3 * pixel + 2];
      samples.emit(pixel);
    }
    this.#count = 0;
  }
}
