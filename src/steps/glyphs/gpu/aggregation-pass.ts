// Joins a glyph to a reduction, and runs the pair over the visible blocks of every chunk.
import { maskWords } from '../../../core/table/mask.js';
import keepAll from '../../../../shaders/table/filter/keep-all.wgsl';
import keepMasked from '../../../../shaders/table/filter/keep-masked.wgsl';
import noRuns from '../../../../shaders/reductions/no-runs.wgsl';
import { mapValues } from '../../../core/util.js';
import { wantsLongRuns } from '../../../gpu/adapter-kind.js';
import { chunksOf } from '../../../gpu/chunks.js';
import type { Bindings, Job } from '../../../gpu/job.js';
import type { Constants, Kernel, Shader } from '../../../gpu/shader.js';
import { samplesOf } from '../../reductions/sample-bits.js';
import type { GlyphKernels } from './glyph-passes.js';
import { isMesh, isSegments, primitiveCount } from '../glyph.js';
import { layerCount, type ReductionPlan } from '../../reductions/plan.js';
import { sampleColumns, type PrimitiveSet, type Scene, type Seed } from '../scene.js';
import { blockSize } from '../spatial/blocks.js';
import { blockBatches } from './block-batches.js';
import type { WorkBuffer } from './work.js';

/** The cells that a buffer of state stands for. */
export type Band = { firstCell: number; cells: number };

/** A reduction's part of a kernel. */
export interface Fold extends Kernel {
  /** For glyphs that hand over runs of points: what reductions/point-set.wgsl asks for. */
  runs?(merge: Shader): Shader[];
  /** Apart from the others, so that no other glyph is compiled again for them. */
  runConstants?: Constants;
  /** A bit for each primitive. Only those whose bits are set are drawn. */
  marks?: GPUBuffer;
}

/** As many as reductions/point-set.wgsl tells apart. */
const MAX_RUN_LAYERS = 16;

/** With long runs, fewer blocks than this would be only a few workgroups. */
const FEW_BLOCKS = 128;

const ONE_ROUND = { claiming: 0, segmentMask: 0, lines: 0, starts: [] };

type ReadyPart = PrimitiveSet & { kernels: GlyphKernels };

/** One scene, ready to be folded by any reduction's kernel. */
export class AggregationPass {
  readonly job: Job;
  readonly plan: ReductionPlan;
  /** Pixels times layers. */
  readonly cells: number;
  /** The most samples that one cell can get. */
  readonly maxSamples: number;
  /** Whether most cells get a single sample, as those of a mesh do. */
  readonly isMesh: boolean;
  readonly seed?: Seed;
  readonly #parts: ReadyPart[];
  readonly #work?: WorkBuffer;
  readonly #mask?: GPUBuffer;

  /** `kernels` has an entry for each of the scene's parts. */
  constructor(job: Job, scene: Scene, kernels: GlyphKernels[], mask?: GPUBuffer) {
    const { parts, view, plan } = scene;
    const pixels = view.width * view.height;
    this.job = job;
    this.plan = plan;
    this.seed = scene.seed;
    this.cells = pixels * layerCount(plan);
    this.#parts = parts.map((part, i) => ({
      ...part,
      visible: kernels[i].rest ?? part.visible,
      kernels: kernels[i],
    }));
    // An area's first segment may fill a column twice.
    this.maxSamples = parts.reduce((sum, { primitives }) => sum + primitives.y.length, 0);
    this.isMesh = parts.every(({ primitives }) => isMesh(primitives));
    this.#mask = mask;
    this.#work = kernels.find(({ second }) => second)?.second?.workFor(job, scene, mask);
  }

  /** The size of a fold's `marks`, or 0 if they cannot be used, or if too many primitives would be marked to repay them. */
  get markBytes(): number {
    if (this.#parts.length !== 1) return 0;
    const [{ primitives, kernels, visible }] = this.#parts;
    const bytes = 4 * maskWords(primitiveCount(primitives));
    const isDense = visible.blocks.length * blockSize(primitives) > 4 * this.cells;
    return kernels.marked && isDense && bytes <= this.job.gpu.pool.maxBytes / 4 ? bytes : 0;
  }

  /** Calls `use` with zeroed state for all cells, and `extraBytes` more: at once if a binding holds it, else in bands. */
  inBands(bytesPerCell: number, use: (band: Band, state: GPUBuffer) => void, extraBytes = 0): void {
    const size = Math.min(this.cells, Math.floor((this.job.gpu.pool.maxBytes - extraBytes) / bytesPerCell));
    const state = this.job.buffer(size * bytesPerCell + extraBytes);
    for (let firstCell = 0; firstCell < this.cells; firstCell += size) {
      this.job.clear(state, size * bytesPerCell + extraBytes);
      use({ firstCell, cells: Math.min(size, this.cells - firstCell) }, state);
    }
  }

  fold(reduction: Fold, bindings: Bindings, band: Band): void {
    for (const part of this.#parts) this.#foldPart(part, reduction, bindings, band);
  }

  #foldPart(part: ReadyPart, reduction: Fold, given: Bindings, band: Band): void {
    const { primitives, kernels } = part;
    const { value, groups } = this.plan;
    this.#work?.begin(primitives);
    const {
      corners,
      values = corners,
      codes,
      rows,
    } = sampleColumns(primitives, this.plan, this.#mask !== undefined);
    const columns = { xs: primitives.x, ys: primitives.y, values, codes, rows, ...kernels.columns };
    let filter = keepAll;
    if (this.#mask) filter = this.#work?.maskShader ?? keepMasked;
    const { marks } = reduction;
    if (marks) filter = keepMasked;
    const join = (shaders: Shader[], more = {}): Kernel => ({
      shaders: [...shaders, ...reduction.shaders, filter],
      constants: {
        COLUMN_WIDE: values?.wide ?? false,
        VALUE_WIDE: samplesOf(this.plan).wide,
        HAS_VALUE: value !== undefined,
        HAS_LAYERS: groups !== undefined,
        HAS_ROWS: columns.rows !== undefined,
        HAS_MASK: this.#mask !== undefined && !marks,
        IS_SEGMENT: isSegments(primitives),
        FOLDS_SPANS: false,
        BLOCK: blockSize(primitives),
        QUEUE: this.#work?.queueLength ?? 0,
        ...kernels.constants,
        ...reduction.constants,
        ...more,
      },
    });
    const runs = (layerCount(this.plan) <= MAX_RUN_LAYERS && reduction.runs) || (() => [noRuns]);
    let firstPass = join(kernels.first, kernels.firstConstants);
    if (marks && kernels.marked)
      firstPass = join([kernels.marked], { ITEMS_PER_LANE: wantsLongRuns(this.job.gpu.device) ? 1024 : 64 });
    else if (kernels.merge)
      firstPass = join([...kernels.first, ...runs(kernels.merge)], reduction.runConstants);
    const secondPass = kernels.second && join(kernels.second.shaders);
    const common = {
      ...kernels.bindings,
      ...given,
      work: this.#work?.buffer ?? null,
      mask: marks ?? this.#mask ?? null,
    };
    const settings = {
      layers: layerCount(this.plan),
      maskStart: this.#work?.maskStart ?? 0,
      ...band,
    };

    const foldsSpans = reduction.constants?.FOLDS_SPANS === true;
    for (const { shaders, constants, bindings, items, work } of kernels.shortcuts?.(foldsSpans) ?? []) {
      const chunk = { ...settings, start: 0, length: 0, first: 0, end: 0, blocks: 0 };
      const unused = { ...mapValues(columns, () => null), blockStarts: [] };
      this.job.dispatch(join(shaders, constants), { ...common, ...unused, chunk, ...bindings }, items, work);
    }
    const hasLongRuns = !marks && Number(kernels.constants.LEAVES) > 1;
    const costs = kernels.costs?.(foldsSpans);
    const chunks = [...chunksOf(this.job, primitiveCount(primitives))];
    for (const { from, to, batch } of kernels.rounds ?? [{ from: 0, to: Infinity, batch: ONE_ROUND }]) {
      for (const { of, start, length, ...own } of chunks) {
        const first = Math.max(start + own.first, from);
        const end = Math.min(start + own.end, to);
        if (first >= end) continue;
        const parts = mapValues(columns, (column) => (column ? of(column) : null));
        for (const { blockStarts, range, work } of blockBatches(part, first, end, costs)) {
          const chunk = { ...settings, start, length, ...range, blocks: blockStarts.length };
          const thinning = hasLongRuns && blockStarts.length < FEW_BLOCKS ? 8 : 1;
          const bindings = { ...common, ...parts, batch, chunk, blockStarts, thinning };
          const items = blockStarts.length * blockSize(primitives) * thinning;
          if (secondPass) this.#work?.draw(firstPass, secondPass, bindings, items, work);
          else this.job.dispatch(firstPass, bindings, items, work);
        }
      }
    }
  }
}
