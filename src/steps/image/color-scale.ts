// What a shaded image's colours stand for.
import type { Rgba } from '../../core/color/color.js';
import type { Category } from '../../core/table/categories.js';
import type { Paint, ShadeOptions } from './shade-plan.js';

/** How many values eq_hist reports along its scale. */
export const EXAMPLES = 256;
/** Shade's findings are float64 pairs of value and position: the two ends, then the examples. */
export const FINDINGS_BYTES = 16 * (2 + EXAMPLES);

export interface Example {
  value: number;
  /** From 0 to 1 along the colours. */
  position: number;
}

export interface RampScale {
  kind: 'ramp';
  colors: Rgba[];
  how: ShadeOptions['how'];
  low: number;
  high: number;
  /** Under eq_hist, values of the grid itself, ascending. */
  examples: Example[];
}

export interface CategoryScale {
  kind: 'categories';
  entries: { category: Category; color: Rgba }[];
}

export type ColorScale = RampScale | CategoryScale;

export function categoryScale(paint: Paint, categories: Category[] = []): CategoryScale {
  const labels = paint.kind === 'codes' ? paint.codes : categories;
  return { kind: 'categories', entries: labels.map((category, i) => ({ category, color: paint.colors[i] })) };
}

/** Undefined if the image is empty. */
export function rampScale(
  { colors }: Paint,
  how: RampScale['how'],
  findings: Float64Array,
): RampScale | undefined {
  const [low, high, ...examples] = Array.from({ length: findings.length / 2 }, (_, i) => ({
    value: findings[2 * i],
    position: findings[2 * i + 1],
  }));
  if (Number.isNaN(low.value)) return undefined;
  const present = examples.filter(({ value }) => !Number.isNaN(value));
  return { kind: 'ramp', colors, how, low: low.value, high: high.value, examples: present };
}
