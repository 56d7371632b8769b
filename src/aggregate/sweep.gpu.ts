// Joins a glyph to a reduction, and runs the pair over every chunk of rows.
import points from '../../shaders/glyphs/points.wgsl';
import type { Numbers } from '../data/numbers.js';
import type { Bindings, Job } from '../gpu/job.js';
import type { Kernel } from '../gpu/shader.js';
import type { FullView } from '../pipeline/view.js';
import { bindAxes, columnConstants } from './axes.gpu.js';
import type { Glyph } from './glyph.js';
import { layerCount, type ReductionPlan } from './reduction-plan.js';

/** The cells that a buffer of state stands for. */
export type Band = { firstCell: number; cells: number };

export interface Chunk {
  start: number;
  count: number;
  /** This chunk of a column, uploaded when its first pass is about to run. */
  of(column: Numbers | undefined): Bindings[string];
}

export function* chunksOf(job: Job, length: number): Generator<Chunk> {
  const { chunkRows, columns } = job.gpu;
  for (let start = 0; start < length; start += chunkRows) {
    const end = Math.min(start + chunkRows, length);
    yield {
      start,
      count: end - start,
      of: (column) => (column ? () => columns.chunk(column, start, end) : null),
    };
  }
}

/** One glyph, view and set of columns, ready to be folded by any reduction's kernel. */
export class Sweep {
  readonly job: Job;
  /** Pixels times layers. */
  readonly cells: number;
  /** The most samples that one cell can get. */
  readonly maxSamples: number;
  readonly #glyph: Glyph;
  readonly #plan: ReductionPlan;
  readonly #axes: ReturnType<typeof bindAxes>;

  constructor(job: Job, glyph: Glyph, view: FullView, plan: ReductionPlan) {
    this.job = job;
    this.cells = view.width * view.height * layerCount(plan);
    this.maxSamples = glyph.x.length;
    this.#glyph = glyph;
    this.#plan = plan;
    this.#axes = bindAxes(job, view, glyph.x.wide, glyph.y.wide);
  }

  /** Calls `use` with zeroed state for all cells: at once if a binding holds it, else in bands. */
  inBands(bytesPerCell: number, use: (band: Band, state: GPUBuffer) => void): void {
    const size = Math.min(this.cells, Math.floor(this.job.gpu.pool.maxBytes / bytesPerCell));
    const state = this.job.buffer(size * bytesPerCell);
    for (let firstCell = 0; firstCell < this.cells; firstCell += size) {
      this.job.clear(state, size * bytesPerCell);
      use({ firstCell, cells: Math.min(size, this.cells - firstCell) }, state);
    }
  }

  fold(reduction: Kernel, bindings: Bindings, band: Band): void {
    const { x, y } = this.#glyph;
    const { value, groups } = this.#plan;
    const kernel = {
      shaders: [points, ...reduction.shaders],
      constants: {
        ...this.#axes.constants,
        ...columnConstants('Value', value?.wide ?? false),
        HAS_VALUE: value !== undefined,
        HAS_LAYERS: groups !== undefined,
        ...reduction.constants,
      },
    };
    for (const { start, count, of } of chunksOf(this.job, x.length)) {
      const chunk = { start, count, layers: layerCount(this.#plan), ...band };
      const columns = { xs: of(x), ys: of(y), values: of(value), codes: of(groups?.codes) };
      this.job.dispatch(kernel, { ...this.#axes.bindings, ...bindings, ...columns, chunk }, count);
    }
  }
}
