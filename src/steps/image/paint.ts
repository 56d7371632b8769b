// Chooses the colours of any grid: by its categories, by its codes or along a ramp.
import { categoryColors, MISSING_COLOR } from '../../core/color/category-colors.js';
import type { ColorKey, Rgba } from '../../core/color/color.js';
import { NamedColors } from '../../core/color/named-colors.js';
import { quote } from '../../core/errors.js';
import type { GridShape } from '../../core/stored.js';
import type { Category } from '../../core/table/categories.js';
import { fail, rampPaint, withAlpha, type Paint, type ShadeOptions } from './shade-plan.js';

export function planPaint(
  { depth, categories }: Pick<GridShape, 'depth' | 'categories'>,
  step: ShadeOptions,
): Paint {
  const { cmap, colorKey, alpha } = step;
  if (step.mixed) return { kind: 'mix', colors: [] };
  if (depth > 1 && categories && categories.length !== depth)
    fail('cannot colour the N forms, which give several values a category.');
  if (depth > 1 && !categories && !colorKey) {
    fail(
      `the grid has ${depth} layers but no categories. Use a reduction that gives one value a pixel, or by().`,
    );
  }
  if (step.center !== undefined && (categories || colorKey))
    fail('center is for a colour map, and cannot centre the colours of categories.');
  if (categories?.length === 0) return { kind: 'mix', colors: [MISSING_COLOR] };
  if (categories || depth > 1) {
    const palette = cmap instanceof NamedColors && cmap.isPalette ? cmap : undefined;
    const layers = categories ?? Array.from({ length: depth }, (_, i) => i);
    return { kind: 'mix', colors: categoryColors(layers, colorKey ?? palette, 'shade') };
  }
  if (colorKey) return codeColors(colorKey, alpha);
  return rampPaint(step);
}

/** The colours of the categories of a `by`, whether or not its grid has them as layers. */
export const paintOfCategories = (categories: Category[], step: ShadeOptions): Paint =>
  planPaint({ depth: categories.length, categories }, { ...step, mixed: undefined });

function codeColors(key: ColorKey, alpha: number): Paint {
  if (key instanceof NamedColors && !key.isPalette)
    fail(`the grid has no categories to take colours from ${quote(key.name)}. Give that as cmap.`);
  const entries = Object.entries(key instanceof NamedColors ? key.colors : key).map(
    ([name, color]: [string, Rgba]) => {
      if (name.trim() !== '' && Number.isFinite(Number(name))) return { code: Number(name), color };
      return fail(
        `the grid has no categories, so colorKey needs numbers as keys, not ${quote(name)}. Aggregate with by() to colour by category.`,
      );
    },
  );
  if (entries.length === 0) fail('colorKey is empty.');
  entries.sort((a, b) => a.code - b.code);
  return {
    kind: 'codes',
    codes: entries.map(({ code }) => code),
    colors: entries.map(({ color }) => withAlpha(color, alpha)),
  };
}
