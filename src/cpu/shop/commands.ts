// All that a workshop can be told to do. Stores go by number. A generator can be cancelled; the others keep the
// books, and always run, since the host counts on their effects.
import type { Joint } from '../../aggregate/filter/row-tests.js';
import type { CellOrder, Operand } from '../../analysis/cells/calculation.js';
import type { Operator, SpreadPlan } from '../../image/spread-plan.js';
import { flipRows } from '../../pipeline/stored.js';
import { calculate, findExtremes } from '../cells.js';
import { draw } from '../draw.js';
import { combineMasks, testRows, type TestOrder } from '../filter.js';
import { composite } from '../image/blend.js';
import { regrid, type RegridOrder } from '../image/regrid.js';
import { shade, type ShadeOrder } from '../image/shade.js';
import { spread } from '../image/spread.js';
import type { DrawOrder, ReductionOrder, Shape, Work } from '../orders.js';
import { reductionFor } from '../reductions/index.js';
import type { Memory } from './memory.js';
import type { Piece, Pieces, Values } from './pieces.js';

export interface Shop {
  memory: Memory;
  pieces: Pieces;
}

/** Where a step's pixels and its findings go. */
type Targets = [store: number, findings?: number];

function keepAll({ memory }: Shop, targets: Targets, buffers: (ArrayBuffer | undefined)[]): void {
  targets.forEach((id, i) => id !== undefined && buffers[i] && memory.keep(id, buffers[i]));
}

export const COMMANDS = {
  put: ({ memory }: Shop, id: number, bytes: ArrayBuffer) => memory.keep(id, bytes),
  copy: ({ memory }: Shop, id: number, offset: number, bytes: number) =>
    memory.get(id).slice(offset, offset + bytes),
  copyTopFirst: ({ memory }: Shop, id: number, height: number) =>
    flipRows(new Uint8ClampedArray(memory.get(id)), height).buffer,
  remove: ({ memory }: Shop, id: number) => memory.remove(id),
  free: ({ memory }: Shop, id: number) => memory.free(id),
  recycle: ({ memory }: Shop, bytes: ArrayBuffer) => memory.recycle(bytes),
  trim: ({ memory }: Shop) => memory.trim(),

  putPiece: ({ pieces }: Shop, key: string, chunk: number, piece: Piece) => pieces.put(key, chunk, piece),
  extendPiece: ({ pieces }: Shop, key: string, chunk: number, more: Values) =>
    pieces.extend(key, chunk, more),
  sharePieces: ({ pieces }: Shop, from: string, to: string) => pieces.share(from, to),
  dropPieces: ({ pieces }: Shop, key: string, chunk?: number) => pieces.drop(key, chunk),

  *test(shop: Shop, target: number, order: TestOrder): Work {
    shop.memory.keep(target, yield* testRows(shop, order));
  },
  *combine({ memory }: Shop, target: number, how: Joint, masks: number[], rows: number): Work {
    const [a, b = a] = masks.map((id) => memory.get(id));
    const mask = memory.take(a.byteLength);
    yield* combineMasks(how, a, b, rows, mask);
    memory.keep(target, mask);
  },
  /** This and `mergeState` give the other workshop's buffer back. */
  *mergeMask({ memory }: Shop, target: number, other: ArrayBuffer): Work<ArrayBuffer> {
    yield* combineMasks('or', memory.get(target), other, 0, memory.get(target));
    return other;
  },

  *draw(shop: Shop, target: number, order: DrawOrder): Work {
    shop.memory.keep(target, yield* draw(shop, order));
  },
  *mergeState(
    { memory }: Shop,
    target: number,
    other: ArrayBuffer,
    order: ReductionOrder,
  ): Work<ArrayBuffer> {
    yield* reductionFor(order).merge(memory.get(target), other);
    return other;
  },
  *finishState({ memory }: Shop, target: number, order: ReductionOrder): Work {
    memory.keep(target, yield* reductionFor(order).finish(memory.get(target), memory));
  },

  *regrid(shop: Shop, target: number, order: RegridOrder): Work {
    shop.memory.keep(target, yield* regrid(shop, order));
  },
  *calculate({ memory }: Shop, target: number, order: CellOrder<number>): Work {
    memory.keep(target, yield* calculate(memory, order));
  },
  *extremes({ memory }: Shop, target: number, operands: Operand<number>[], slots: number): Work {
    memory.keep(target, yield* findExtremes(memory, operands, slots));
  },
  *shade(shop: Shop, targets: Targets, source: number, order: ShadeOrder): Work {
    keepAll(shop, targets, yield* shade(shop.memory, shop.memory.get(source), order));
  },
  *spread(shop: Shop, targets: Targets, source: number, shape: Shape, plan: SpreadPlan): Work {
    keepAll(shop, targets, yield* spread(shop.memory, shop.memory.get(source), shape, plan));
  },
  /** `bottom` is a store, or the bytes of one colour. */
  *composite(
    { memory }: Shop,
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
  [Name in N]: Parameters<Commands[Name]> extends [Shop, ...infer Rest] ? [Name, ...Rest] : never;
}[N];
export type ResultOf<N extends CommandName> =
  ReturnType<Commands[N]> extends Work<infer T> ? T : ReturnType<Commands[N]>;
