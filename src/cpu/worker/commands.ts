// All that a workshop can be told to do. Stores go by number. A generator can be cancelled; the others keep the
// books, and always run, since the host counts on their effects.
import type { Joint } from '../../steps/table/filter/row-tests.js';
import type { CellOrder, Operand } from '../../steps/grid/calculation.js';
import type { Operator, SpreadPlan } from '../../steps/image/spread-plan.js';
import { flipRows } from '../../core/stored.js';
import { calculate, findExtremes } from '../../steps/grid/calculate.cpu.js';
import { draw } from '../../steps/glyphs/cpu/draw.js';
import { combineMasks, testRows, type TestOrder } from '../../steps/table/filter/row-loops.js';
import { composite } from '../../steps/image/cpu/blend.js';
import { regrid, type RegridOrder } from '../../steps/image/cpu/regrid.js';
import { shade, type ShadeOrder } from '../../steps/image/cpu/shade.js';
import { spread } from '../../steps/image/cpu/spread.js';
import type { DrawOrder, ReductionOrder, Shape, Work } from '../orders.js';
import { reductionFor } from '../../steps/reductions/cpu/index.js';
import type { Memory } from './memory.js';
import type { Piece, Pieces, Values } from './pieces.js';

export interface WorkerState {
  memory: Memory;
  pieces: Pieces;
}

/** Where a step's pixels and its findings go. */
type Targets = [store: number, findings?: number];

function keepAll({ memory }: WorkerState, targets: Targets, buffers: (ArrayBuffer | undefined)[]): void {
  targets.forEach((id, i) => id !== undefined && buffers[i] && memory.keep(id, buffers[i]));
}

export const COMMANDS = {
  put: ({ memory }: WorkerState, id: number, bytes: ArrayBuffer) => memory.keep(id, bytes),
  copy: ({ memory }: WorkerState, id: number, offset: number, bytes: number) =>
    memory.get(id).slice(offset, offset + bytes),
  copyTopFirst: ({ memory }: WorkerState, id: number, height: number) =>
    flipRows(new Uint8ClampedArray(memory.get(id)), height).buffer,
  remove: ({ memory }: WorkerState, id: number) => memory.remove(id),
  free: ({ memory }: WorkerState, id: number) => memory.free(id),
  recycle: ({ memory }: WorkerState, bytes: ArrayBuffer) => memory.recycle(bytes),
  trim: ({ memory }: WorkerState) => memory.trim(),

  putPiece: ({ pieces }: WorkerState, key: string, chunk: number, piece: Piece) =>
    pieces.put(key, chunk, piece),
  extendPiece: ({ pieces }: WorkerState, key: string, chunk: number, more: Values) =>
    pieces.extend(key, chunk, more),
  sharePieces: ({ pieces }: WorkerState, from: string, to: string) => pieces.share(from, to),
  dropPieces: ({ pieces }: WorkerState, key: string, chunk?: number) => pieces.drop(key, chunk),

  *test(worker: WorkerState, target: number, order: TestOrder): Work {
    worker.memory.keep(target, yield* testRows(worker, order));
  },
  *combine({ memory }: WorkerState, target: number, how: Joint, masks: number[], rows: number): Work {
    const [a, b = a] = masks.map((id) => memory.get(id));
    const mask = memory.take(a.byteLength);
    yield* combineMasks(how, a, b, rows, mask);
    memory.keep(target, mask);
  },
  /** This and `mergeState` give the other workshop's buffer back. */
  *mergeMask({ memory }: WorkerState, target: number, other: ArrayBuffer): Work<ArrayBuffer> {
    yield* combineMasks('or', memory.get(target), other, 0, memory.get(target));
    return other;
  },

  *draw(worker: WorkerState, target: number, order: DrawOrder): Work {
    worker.memory.keep(target, yield* draw(worker, order));
  },
  *mergeState(
    { memory }: WorkerState,
    target: number,
    other: ArrayBuffer,
    order: ReductionOrder,
  ): Work<ArrayBuffer> {
    yield* reductionFor(order).merge(memory.get(target), other);
    return other;
  },
  *finishState({ memory }: WorkerState, target: number, order: ReductionOrder): Work {
    memory.keep(target, yield* reductionFor(order).finish(memory.get(target), memory));
  },

  *regrid(worker: WorkerState, target: number, order: RegridOrder): Work {
    worker.memory.keep(target, yield* regrid(worker, order));
  },
  *calculate({ memory }: WorkerState, target: number, order: CellOrder<number>): Work {
    memory.keep(target, yield* calculate(memory, order));
  },
  *extremes({ memory }: WorkerState, target: number, operands: Operand<number>[], slots: number): Work {
    memory.keep(target, yield* findExtremes(memory, operands, slots));
  },
  *shade(worker: WorkerState, targets: Targets, source: number, order: ShadeOrder): Work {
    keepAll(worker, targets, yield* shade(worker.memory, worker.memory.get(source), order));
  },
  *spread(worker: WorkerState, targets: Targets, source: number, shape: Shape, plan: SpreadPlan): Work {
    keepAll(worker, targets, yield* spread(worker.memory, worker.memory.get(source), shape, plan));
  },
  /** `bottom` is a store, or the bytes of one colour. */
  *composite(
    { memory }: WorkerState,
    target: number,
    top: number,
    bottom: number | Uint8Array,
    how: Operator,
  ): Work {
    const image = memory.take(memory.get(top).byteLength);
    const under = new Uint32Array(typeof bottom === 'number' ? memory.get(bottom) : bottom.buffer);
    yield* composite(new Uint32Array(memory.get(top)), under, how, new Uint32Array(image));
    memory.keep(target, image);
  },
};

type Commands = typeof COMMANDS;
export type CommandName = keyof Commands;
export type Command<N extends CommandName = CommandName> = {
  [Name in N]: Parameters<Commands[Name]> extends [WorkerState, ...infer Rest] ? [Name, ...Rest] : never;
}[N];
export type ResultOf<N extends CommandName> =
  ReturnType<Commands[N]> extends Work<infer T> ? T : ReturnType<Commands[N]>;
