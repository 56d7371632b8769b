// Folds any rows of a table on the page's own thread, with the code that the CPU backend's workers run.
import { atOnce, inSlices } from '../../../core/pace.js';
import type { Floats, Numbers } from '../../../core/table/numbers.js';
import type { FullView } from '../../../core/view.js';
import { Memory } from '../../../cpu/worker/memory.js';
import { viewsOfPrimitives } from '../../glyphs/copies.js';
import { bins } from '../../glyphs/cpu/bins.js';
import { points } from '../../glyphs/cpu/points.js';
import { BATCH, Samples, type Chunk, type Drawer } from '../../glyphs/cpu/samples.js';
import { Screen } from '../../glyphs/cpu/screen.js';
import type { Glyph } from '../../glyphs/glyph.js';
import { reductionFor } from '../../reductions/cpu/index.js';
import { reductionOrder } from '../../reductions/cpu/order-of.js';
import type { ReductionOrder } from '../../reductions/cpu/orders.js';
import type { Folder } from '../../reductions/cpu/reduction.js';
import { layerCount, type ReductionPlan } from '../../reductions/plan.js';
import { mergeMix, MIX_DEPTH } from '../../reductions/states/mix.js';
import { gatherInto, isEverything, rowsFrom, rowsMeeting, type Clause } from './clauses.js';

const COLUMNS = ['x', 'y', 'values', 'codes'] as const;

/** An aggregate to which each row gives at most one sample, whatever other rows there are. */
export interface Subject {
  order: ReductionOrder;
  layers: number;
  columns: Partial<Record<(typeof COLUMNS)[number], Numbers>>;
  drawer(samples: Samples): Drawer;
}

/** Undefined for a glyph or a reduction that only the backend can aggregate. */
export function subjectOf(glyph: Glyph, view: FullView, plan: ReductionPlan): Subject | undefined {
  const [primitives, ...others] = glyph.primitives(view);
  if (primitives?.kind !== 'points' && primitives?.kind !== 'bins') return undefined;
  if (others.length > 0 || primitives.rows || primitives.scaled) return undefined;
  // Each row is folded into one pixel, so a view that wraps must show no row twice.
  const copies = view.wrap ? viewsOfPrimitives('points', view, [primitives]) : [view];
  if (copies.length > 1) return undefined;
  const order = reductionOrder([primitives], plan, glyph.table.length, view.width * view.height);
  // Values that span too many bits are cut short, in a way that depends on the others and on the backend.
  if (order.kind === 'sums' && order.top === undefined) return undefined;
  const { x, y } = primitives;
  return {
    order,
    layers: layerCount(plan),
    columns: {
      x,
      y: primitives.kind === 'bins' ? undefined : y,
      values: plan.value,
      codes: plan.groups?.codes,
    },
    drawer(samples) {
      const screen = new Screen(
        { bins: view.width, range: copies[0].xRange, scale: view.xScale },
        { bins: view.height, range: view.yRange, scale: view.yScale },
      );
      return primitives.kind === 'bins' ? bins(screen, samples, primitives.edges) : points(screen, samples);
    },
  };
}

/** A worker uses its buffers again. These outlive their task, and a new one is zero without being written. */
class FreshMemory extends Memory {
  override take(bytes: number): ArrayBuffer {
    return new ArrayBuffer(bytes);
  }

  override zeroed(bytes: number): ArrayBuffer {
    return this.take(bytes);
  }
}

export const freshMemory = new FreshMemory();

/** Counts and the digits of sums are whole numbers, so they can be added and subtracted exactly. */
export type Words = Uint32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

/** A reduction's state that stays open for more rows. */
export interface OpenState {
  words: Words;
  folder: Folder;
}

export class RowFolder {
  readonly order: ReductionOrder;
  readonly stateBytes: number;
  /** Set once a sum has met an infinity, which no subtraction would take out again. */
  hasMetInfinity = false;
  readonly #columns: Subject['columns'];
  readonly #kept: Clause;
  readonly #samples: Samples;
  readonly #drawer: Drawer;
  readonly #chunk: Chunk;

  /** It folds only the rows that meet `kept`. */
  constructor({ order, layers, columns, drawer }: Subject, kept: Clause) {
    this.order = order;
    this.stateBytes = reductionFor(order).stateBytes;
    this.#columns = columns;
    this.#kept = kept;
    this.#samples = new Samples(this.open(0).folder, layers);
    this.#drawer = drawer(this.#samples);
    const [x, y, values, codes] = [true, true, columns.values, columns.codes].map(
      (isRead) => isRead && new Float64Array(BATCH),
    );
    this.#chunk = { start: 0, first: 0, length: BATCH, x, y, values, codes, rows: undefined } as Chunk;
  }

  get canSubtract(): boolean {
    return this.order.kind !== 'select';
  }

  /** An empty state, or several in a row. */
  open(copies = 1): OpenState {
    const folder = reductionFor({ ...this.order, cells: copies * this.order.cells }).start(freshMemory);
    const buffer = atOnce(folder.end());
    return { folder, words: this.order.kind === 'sums' ? new Float64Array(buffer) : new Uint32Array(buffer) };
  }

  /** At most a batch of rows. */
  fold(folder: Folder, given: Uint32Array): void {
    const rows = rowsMeeting(this.#kept, given);
    const chunk = this.#chunk;
    for (const name of COLUMNS) {
      const column = this.#columns[name];
      if (column) gatherInto(chunk[name] as Float64Array, column.values, rows);
    }
    chunk.rows = rows;
    this.#draw(folder, chunk, 0, rows.length);
  }

  *foldAll(folder: Folder, length: number): Generator<void> {
    if (!isEverything(this.#kept)) {
      for (const rows of rowsFrom(0, length)) yield this.fold(folder, rows);
      return;
    }
    const chunk = { ...this.#chunk, length, rows: undefined };
    for (const name of COLUMNS) chunk[name] = this.#columns[name]?.values as Floats;
    yield* inSlices(0, length, (from, to) => this.#draw(folder, chunk, from, to), BATCH);
  }

  /** Adds one state to another, or with a `sign` of -1 subtracts it. */
  add(words: Words, others: Words, sign: 1 | -1): void {
    if (this.order.kind === 'mix') {
      for (let at = 0; at < words.length; at += MIX_DEPTH)
        mergeMix(words as Uint32Array, at, others as Uint32Array, at, sign);
    } else {
      for (let i = 0; i < words.length; i++) words[i] += sign * others[i];
    }
  }

  #draw(folder: Folder, chunk: Chunk, from: number, to: number): void {
    if (this.order.kind === 'sums') {
      const values = (chunk.values as Floats).subarray(from, to);
      this.hasMetInfinity ||= values.includes(Infinity) || values.includes(-Infinity);
    }
    this.#samples.folder = folder;
    this.#samples.open(chunk);
    this.#drawer.draw(chunk, from, to);
    this.#samples.close();
  }
}
