// What a backend must know to spread pixels.
import type { Shape } from '../../core/stored.js';

export type Operator = 'add' | 'max' | 'min' | 'source' | 'over' | 'saturate';

/** The columns and rows from a pixel to each source that reaches it, in grid order. */
export type Mask = [number, number][];

export interface SpreadPlan {
  shape: Shape;
  how: Operator;
  /** One mask; or with a `threshold`, one for each radius from 0. */
  masks: Mask[];
  /** The backend takes the largest mask that leaves at most this share of the pixels touching another. */
  threshold?: number;
}

export function maskWithin(radius: number, reaches: (x: number, y: number) => boolean): Mask {
  const mask: Mask = [];
  for (let y = -radius; y <= radius; y++) {
    for (let x = -radius; x <= radius; x++) if (reaches(x, y)) mask.push([x, y]);
  }
  return mask;
}

export const shapedMask = (shape: 'circle' | 'square', radius: number): Mask =>
  maskWithin(radius, (x, y) => shape === 'square' || Math.hypot(x, y) <= radius + 0.5);

export const farthestIn = (mask: Mask): number => Math.max(0, ...mask.map((offset) => Math.hypot(...offset)));
