// What a backend must know to calculate one grid or image from others. `S` is a block of its storage.
import type { CheckedDefined } from '../defined-steps.js';
import type { Range } from '../../core/options/types.js';
import type { CheckedStep } from '../registry.js';
import type { GridFormat } from '../../core/stored.js';

/** Cell i is value `i * stride + offset` of the store, which picks one layer or takes them all. */
export interface Operand<S> {
  store: S;
  format: GridFormat;
  stride: number;
  offset: number;
  count: number;
}

/** A weight, and how far across and up the cell lies that it multiplies. */
export type Tap = [x: number, y: number, weight: number];

export type Calculation =
  | CheckedStep<'threshold'>
  | (CheckedStep<'gradient'> & { factors: [number, number] })
  | (Pick<CheckedStep<'convolve'>, 'op' | 'edge' | 'normalize'> & { taps: Tap[] })
  /** Without a span, cell i takes its own from slot `i % slots` of the extremes. */
  | { op: 'normalize'; span?: Range; slots: number; clip: boolean }
  | Pick<CheckedStep<'rgb'>, 'op' | 'span' | 'fill'>
  | Pick<CheckedStep<'arithmetic'>, 'op' | 'how'>
  | Pick<CheckedStep<'collapse'>, 'op' | 'agg'>
  | CheckedDefined;

/** In a plan, a store is its index among the operation's inputs. */
export interface ExtremesPlan {
  operands: Operand<number>[];
  slots: number;
}

export const withStore = <S, T>(operand: Operand<S>, store: T): Operand<T> => ({ ...operand, store });

export function mapStores<S, T>(order: CellOrder<S>, map: (store: S) => T): CellOrder<T> {
  return {
    ...order,
    operands: order.operands.map((each) =>
      typeof each === 'number' ? each : withStore(each, map(each.store)),
    ),
    extremes: order.extremes === undefined ? undefined : map(order.extremes),
  };
}

export interface CellOrder<S> {
  calculation: Calculation;
  shape: { width: number; height: number; depth: number };
  /** A number stands for itself in every cell. */
  operands: (Operand<S> | number)[];
  extremes?: S;
}
