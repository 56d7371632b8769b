import type { Rgba } from '../../core/color/color.js';
import type { Operator } from './spread-plan.js';

/** Lays the first input over a plain `color`, or without one over the second input. */
export interface CompositePlan {
  pixels: number;
  how: Operator;
  color?: Rgba;
}
