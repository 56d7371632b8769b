// Runs a glyph's two passes, through the buffer of glyphs/work.wgsl.
import workShader from '../../../../shaders/glyphs/work.wgsl';
import keepInWork from '../../../../shaders/table/filter/keep-in-work.wgsl';
import { maskWords } from '../../../core/table/mask.js';
import type { Bindings, Job } from '../../../gpu/job.js';
import { sizeOf, type Kernel } from '../../../gpu/shader.js';
import type { Uniforms } from '../../../gpu/uniforms.js';
import { isShapes, segmentMaskOf, type Primitives } from '../glyph.js';
import type { Scene } from '../scene.js';

/** How many primitives the first pass takes at a time, all of which it may queue. */
const QUEUE = 2 ** 18;
/** As many as glyphs/once-a-line.wgsl can hold. */
const MAX_BATCH_LINES = 256;
const MAX_BATCH_MARKS = 2 ** 24;

/** The primitives from `from` to `to`, and for once-a-line.wgsl, what to do with them. */
export interface Round {
  from: number;
  to: number;
  batch: Uniforms;
}

export class WorkBuffer {
  readonly buffer: GPUBuffer;
  readonly queueLength = QUEUE;
  /** A glyph with two passes has no binding to spare, so its mask lies in this buffer. */
  readonly maskShader = keepInWork;
  readonly maskStart: number;
  readonly #job: Job;
  readonly #emptyHeader: GPUBuffer;
  readonly #dispatch: GPUBuffer;
  readonly #maskOffset: number;
  readonly #wraps: boolean;

  constructor(job: Job, scene: Scene, mask?: GPUBuffer) {
    const maskBytes = mask ? 4 * maskWords(scene.rows) : 0;
    this.#job = job;
    this.maskStart = QUEUE + markCount(scene);
    const maskOffset = sizeOf(workShader, 'work', this.maskStart);
    this.#maskOffset = maskOffset;
    this.#wraps = scene.view.wrap === true;
    this.buffer = job.zeroed(maskOffset + maskBytes);
    if (mask) job.copy(mask, 0, this.buffer, maskOffset, maskBytes);
    this.#emptyHeader = job.upload(Uint32Array.of(0, 1, 1, 0, 0));
    this.#dispatch = job.buffer(12, 'indirect');
  }

  /** A shape's next copy may cover a pixel's centre where the last did not, so its mark is cleared. */
  begin(primitives: Primitives): void {
    if (this.#wraps && isShapes(primitives)) this.#job.clear(this.buffer, this.#maskOffset);
  }

  draw(first: Kernel, second: Kernel, bindings: Bindings, count: number, cost: number): void {
    this.#job.copy(this.#emptyHeader, 0, this.buffer, 0, sizeOf(workShader, 'work'));
    this.#job.dispatch(first, bindings, count, cost);
    // A buffer that a pass writes cannot also say how large that pass is.
    this.#job.copy(this.buffer, 0, this.#dispatch, 0, 12);
    this.#job.dispatch(second, bindings, this.#dispatch);
  }
}

/** The words that the glyphs mark: a pixel for each line of a batch, or a bit for each shape. */
function markCount({ parts, view, plan, rows }: Scene): number {
  const pixels = view.width * view.height;
  const counts = parts.map(({ primitives }) => {
    if (primitives.kind === 'lines' && plan.smoothing?.joins === 'once')
      return linesPerBatch(primitives.starts.length - 1, pixels) * pixels;
    return isShapes(primitives) ? Math.ceil(rows / 32) : 0;
  });
  return Math.max(0, ...counts);
}

function linesPerBatch(lines: number, pixels: number): number {
  return Math.max(1, Math.min(lines, MAX_BATCH_LINES, Math.floor(MAX_BATCH_MARKS / pixels)));
}

/** Each batch of lines is drawn twice: to find the segment that covers most of each pixel, and to emit that one. */
export function* onceALineRounds(
  { starts }: Primitives & { kind: 'lines' },
  pixels: number,
): Generator<Round> {
  const size = linesPerBatch(starts.length - 1, pixels);
  const segmentMask = segmentMaskOf(starts);
  for (let line = 0; line + 1 < starts.length; line += size) {
    const own = [...starts.subarray(line, line + size + 1)];
    const to = own.pop() as number;
    for (const claiming of [false, true])
      yield { from: own[0], to, batch: { claiming, segmentMask, lines: own.length, starts: own } };
  }
}
