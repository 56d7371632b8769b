// Antialiased lines. Where joins are `shared`, segments divide each join between them, so that their coverages can be
// added. Otherwise each covers its whole capsule.
import type { Smoothing } from '../../reductions/plan.js';
import { clamp } from '../../../core/util.js';
import type { Chunk, Drawer, Samples } from './samples.js';
import { isVertex } from './lines.js';
import { OnceALine } from './once-a-line.js';
import { Projection } from './projection.js';
import type { Screen } from './screen.js';
import { Stroke } from './stroke.js';

/** Less coverage than this is only the rounding of none. */
const FAINTEST = 2 ** -30;

export function smoothLines(
  screen: Screen,
  samples: Samples,
  { width, starts, closed }: { width: number; starts?: Uint32Array; closed: boolean },
  smoothing: Smoothing,
): Drawer {
  const once = starts && new OnceALine(samples, starts, screen.x.bins * screen.y.bins);
  const pen = new Pen(screen, samples, width, smoothing, once);
  return {
    draw(chunk, from, to) {
      for (let i = from; i < to; i++) {
        once?.moveTo(chunk.start + i);
        // A ring's first and last segments repeat others.
        if (closed && !(isVertex(chunk, i - 1) && isVertex(chunk, i + 2))) continue;
        if (isVertex(chunk, i) && isVertex(chunk, i + 1) && samples.takeSegment(i)) pen.draw(chunk, i);
      }
    },
    end: () => once?.endLine(),
  };
}

class Pen {
  readonly #across: Projection;
  readonly #up: Projection;
  /** Coverage falls to 0 at this distance. */
  readonly #reach: number;
  /** Below 1 for a line that is thinner than a pixel. */
  readonly #strength: number;
  readonly #stroke = new Stroke();
  readonly #previous = new Stroke();
  /** Whether the segment leaves part of its start, or its end cap, to a neighbour. */
  #hasPrevious = false;
  #hasNext = false;

  constructor(
    private readonly screen: Screen,
    private readonly samples: Samples,
    width: number,
    private readonly smoothing: Smoothing,
    private readonly once: OnceALine | undefined,
  ) {
    this.#across = new Projection(screen.x);
    this.#up = new Projection(screen.y);
    this.#reach = (Math.max(width, 1) + 1) / 2;
    this.#strength = Math.min(width, 1);
  }

  /** A column at a time, or for a steep segment a row. */
  draw(chunk: Chunk, i: number): void {
    const { screen, samples } = this;
    const stroke = this.#stroke;
    const reach = this.#reach;
    stroke.set(this.#across, this.#up, chunk, i);
    const { startX, startY, endX, endY, alongX, alongY } = stroke;
    const left = Math.ceil(clamp(Math.min(startX, endX) - reach, 0, screen.x.bins)) | 0;
    const right = Math.floor(clamp(Math.max(startX, endX) + reach, -1, screen.x.bins - 1)) | 0;
    const bottom = Math.ceil(clamp(Math.min(startY, endY) - reach, 0, screen.y.bins)) | 0;
    const top = Math.floor(clamp(Math.max(startY, endY) + reach, -1, screen.y.bins - 1)) | 0;
    if (!stroke.hasLength || left > right || bottom > top) return;

    const sharesJoins = this.smoothing.joins === 'shared';
    this.#hasPrevious = sharesJoins && isVertex(chunk, i - 1);
    this.#hasNext = sharesJoins && isVertex(chunk, i + 2);
    if (this.#hasPrevious) this.#previous.set(this.#across, this.#up, chunk, i - 1);

    const { value } = samples;
    const isNarrow = chunk.values instanceof Float32Array;
    const isSteep = Math.abs(alongY) > Math.abs(alongX);
    const slope = isSteep ? alongX / alongY : alongY / alongX;
    const half = reach / Math.abs(isSteep ? alongY : alongX);
    for (let step = isSteep ? bottom : left; step <= (isSteep ? top : right); step++) {
      const middle = isSteep ? startX + (step - startY) * slope : startY + (step - startX) * slope;
      const first = Math.ceil(clamp(middle - half, isSteep ? left : bottom, 2 ** 30)) | 0;
      const last = Math.floor(clamp(middle + half, -1, isSteep ? right : top)) | 0;
      for (let other = first; other <= last; other++)
        this.#cover(isSteep ? other : step, isSteep ? step : other, chunk.start + i, value, isNarrow);
    }
  }

  #coverageAt(distance: number): number {
    const coverage = this.#reach - distance;
    return coverage < FAINTEST ? 0 : (coverage < 1 ? coverage : 1) * this.#strength;
  }

  #cover(x: number, y: number, vertex: number, value: number, isNarrow: boolean): void {
    const stroke = this.#stroke;
    const previous = this.#previous;
    let coverage;
    // What the previous segment has given already.
    let given = 0;
    if (stroke.isBefore(x, y)) {
      if (this.#hasPrevious && !previous.isAfter(x, y)) return;
      coverage = this.#coverageAt(Math.sqrt((x - stroke.startX) ** 2 + (y - stroke.startY) ** 2));
    } else if (stroke.isAfter(x, y)) {
      if (this.#hasNext) return;
      coverage = this.#coverageAt(Math.sqrt((x - stroke.endX) ** 2 + (y - stroke.endY) ** 2));
    } else {
      coverage = this.#coverageAt(stroke.distanceAcross(x, y));
      if (this.#hasPrevious && previous.hasLength && !previous.isAfter(x, y) && !previous.isBefore(x, y))
        given = this.#coverageAt(previous.distanceAcross(x, y));
    }
    // Coverages are float32, as on the GPU, which keeps their sums short.
    const excess = Math.fround(coverage - given);
    if (!(excess > 0)) return;

    const { samples, once } = this;
    const { weighs } = this.smoothing;
    if (weighs === 'coverage') samples.value = excess;
    else if (weighs === 'product') samples.value = isNarrow ? Math.fround(value * excess) : value * excess;
    const pixel = this.screen.pixelAt(x, y);
    if (once) once.offer(pixel, vertex, excess);
    else if (given > 0) samples.emitSupplement(pixel);
    else samples.emit(pixel);
  }
}
