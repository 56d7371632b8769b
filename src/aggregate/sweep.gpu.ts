// Joins a glyph to a reduction, and runs the pair over every chunk of primitives.
import type { Numbers } from '../data/numbers.js';
import { chunksOf, columnConstants } from '../gpu/chunks.js';
import type { Bindings, Job } from '../gpu/job.js';
import type { Uploadable } from '../gpu/resident-columns.js';
import type { Kernel, Shader } from '../gpu/shader.js';
import type { FullView } from '../pipeline/view.js';
import { glyphKernels, type GlyphKernels } from './glyph-kernels.gpu.js';
import { primitiveCount, type Glyph, type Primitives } from './glyph.js';
import { layerCount, samplesOf, type ReductionPlan } from './reduction-plan.js';
import { straighten } from './straighten.js';
import { linesPerBatch, onceALineRounds, QUEUE, Work, type Round } from './work.gpu.js';

/** The cells that a buffer of state stands for. */
export type Band = { firstCell: number; cells: number };

interface Part {
  primitives: Primitives;
  kernels: GlyphKernels;
  rounds: Round[];
}

/** One glyph, view and set of columns, ready to be folded by any reduction's kernel. */
export class Sweep {
  readonly job: Job;
  readonly plan: ReductionPlan;
  /** Pixels times layers. */
  readonly cells: number;
  /** The most samples that one cell can get. */
  readonly maxSamples: number;
  readonly #parts: Part[];
  readonly #work?: Work;

  constructor(job: Job, glyph: Glyph, view: FullView, plan: ReductionPlan) {
    const pixels = view.width * view.height;
    this.job = job;
    this.plan = plan;
    this.cells = pixels * layerCount(plan);
    let marks = 0;
    this.#parts = glyph.primitives(view).map((given) => {
      const { primitives, view: straight } = straighten(given, view);
      let rounds: Round[] = [
        {
          from: 0,
          to: primitiveCount(primitives),
          batch: { claiming: 0, segmentMask: 0, lines: 0, starts: [] },
        },
      ];
      if (primitives.kind === 'lines' && plan.smoothing?.joins === 'once') {
        rounds = [...onceALineRounds(primitives, pixels)];
        marks = linesPerBatch(primitives.starts.length - 1, pixels) * pixels;
      } else if (primitives.kind === 'triangles' && primitives.of === 'shapes') {
        marks = Math.ceil(glyph.table.length / 32);
      }
      return { primitives, rounds, kernels: glyphKernels(job, primitives, straight, plan) };
    });
    // An area's first segment may fill a column twice.
    this.maxSamples = this.#parts.reduce((sum, { primitives }) => sum + primitives.y.length, 0);
    if (this.#parts.some(({ kernels }) => kernels.second)) this.#work = new Work(job, marks);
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
    for (const part of this.#parts) this.#foldPart(part, reduction, bindings, band);
  }

  #foldPart({ primitives, kernels, rounds }: Part, reduction: Kernel, given: Bindings, band: Band): void {
    const { x, y, rows } = primitives;
    const { value, corners, groups } = this.plan;
    const byPrimitive = (column?: Numbers): Numbers | undefined => column && (rows?.take(column) ?? column);
    const columns = {
      xs: x,
      ys: y,
      rows,
      values: corners ?? byPrimitive(value),
      codes: byPrimitive(groups?.codes),
    };
    const join = (shaders: Shader[]): Kernel => ({
      shaders: [...shaders, ...reduction.shaders],
      constants: {
        ...kernels.constants,
        ...columnConstants('Column', columns.values?.wide ?? false),
        VALUE_WIDE: samplesOf(this.plan).wide,
        HAS_VALUE: value !== undefined,
        HAS_LAYERS: groups !== undefined,
        HAS_ROWS: rows !== undefined,
        QUEUE,
        ...reduction.constants,
      },
    });
    const [first, second] = [join(kernels.first), kernels.second && join(kernels.second)];
    const chunks = [...chunksOf(this.job, primitiveCount(primitives))];

    for (const { from, to, batch } of rounds) {
      for (const { of, ...own } of chunks) {
        const buffers = Object.entries(columns).map(([name, column]: [string, Uploadable | undefined]) => [
          name,
          column ? of(column) : null,
        ]);
        const shared = {
          ...kernels.bindings,
          ...given,
          ...Object.fromEntries(buffers),
          batch,
          work: this.#work?.buffer,
        };
        const last = Math.min(own.end, to - own.start);
        for (let next = Math.max(own.first, from - own.start); next < last;) {
          const count = Math.min(last - next, second ? QUEUE : Infinity);
          const chunk = { ...own, first: next, end: (next += count), layers: layerCount(this.plan), ...band };
          if (second) this.#work?.draw(first, second, { ...shared, chunk }, count);
          else this.job.dispatch(first, { ...shared, chunk }, count);
        }
      }
    }
  }
}
