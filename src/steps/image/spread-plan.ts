// Turns spread and dynspread into lists of offsets, for any backend.
import { PixelfoldError } from '../../core/errors.js';
import { shapeOf, type Shape } from '../../core/stored.js';

export type Operator = 'add' | 'max' | 'min' | 'source' | 'over' | 'saturate';

type Spread = { shape: 'circle' | 'square'; how?: Operator } & (
  { op: 'spread'; px: number; mask?: boolean[][] } | { op: 'dynspread'; maxPx: number; threshold: number }
);

/** The columns and rows from a pixel to each source that reaches it, in grid order. */
export type Mask = [number, number][];

export interface SpreadPlan {
  shape: Shape;
  how: Operator;
  /** One mask; or for dynspread, one for each radius from 0. */
  masks: Mask[];
  /** Set for dynspread. */
  threshold?: number;
}

/** The first is the default. */
const OPERATORS: Record<Shape['format'], [string, Operator[]]> = {
  counts: ['a grid', ['add', 'max', 'min', 'source']],
  floats: ['a grid', ['add', 'max', 'min', 'source']],
  rows: ['row indexes', ['source', 'max', 'min']],
  colors: ['an image', ['over', 'add', 'saturate', 'source']],
};

export function planSpread(source: Shape, step: Spread): SpreadPlan {
  const [what, allowed] = OPERATORS[source.format];
  const how = step.how ?? allowed[0];
  if (!allowed.includes(how)) {
    throw new PixelfoldError(
      'invalid-step',
      `${step.op}: how cannot be "${how}" for ${what}. Use ${allowed.join(', ')}.`,
    );
  }
  return {
    shape: shapeOf(source),
    how,
    masks: masksOf(step),
    threshold: step.op === 'dynspread' ? step.threshold : undefined,
  };
}

export function masksOf(step: Spread): Mask[] {
  const shaped = (radius: number): Mask =>
    toMask(radius, (x, y) => step.shape === 'square' || Math.hypot(x, y) <= radius + 0.5);
  if (step.op === 'dynspread') return Array.from({ length: step.maxPx + 1 }, (_, radius) => shaped(radius));
  const { mask } = step;
  if (!mask) return [shaped(step.px)];
  const radius = (mask.length - 1) / 2;
  return [toMask(radius, (x, y) => mask[radius - y][radius - x])];
}

function toMask(radius: number, reaches: (x: number, y: number) => boolean): Mask {
  const mask: Mask = [];
  for (let y = -radius; y <= radius; y++) {
    for (let x = -radius; x <= radius; x++) if (reaches(x, y)) mask.push([x, y]);
  }
  return mask;
}
