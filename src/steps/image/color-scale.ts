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
  /** If it is set, `how` places a value by its distance from this, outwards from the middle. */
  center?: number;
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
  { how, center }: Pick<ShadeOptions, 'how' | 'center'>,
  findings: Float64Array,
): RampScale | undefined {
  const [low, high, ...examples] = Array.from({ length: findings.length / 2 }, (_, i) => ({
    value: findings[2 * i],
    position: findings[2 * i + 1],
  }));
  const present = examples.filter(({ value }) => !Number.isNaN(value));
  if (center === undefined) {
    if (Number.isNaN(low.value)) return undefined;
    return { kind: 'ramp', colors, how, low: low.value, high: high.value, examples: present };
  }
  // The findings are distances, and there are none if every value is at the centre.
  const reach = high.value || 0;
  const side = (sign: number): Example[] =>
    present.map(({ value, position }) => ({
      value: center + sign * value,
      position: (1 + sign * position) / 2,
    }));
  const mirrored =
    how === 'eq_hist' ? [...side(-1).reverse(), { value: center, position: 0.5 }, ...side(1)] : [];
  return { kind: 'ramp', colors, how, center, low: center - reach, high: center + reach, examples: mirrored };
}
