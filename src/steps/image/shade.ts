import { colorKey, colormap } from '../../core/color/color.js';
import { loadColors } from '../../core/color/named-colors.js';
import { loadOnce } from '../../core/on-demand.js';
import { defaulted, optional } from '../../core/options/schema.js';
import { boolean, choice, number, text } from '../../core/options/types.js';
import { checkSize, shapeOf, storedImage, type GridShape } from '../../core/stored.js';
import { pixelStep } from '../builder.js';
import type { Operation } from '../operation.js';
import { categoryScale, FINDINGS_BYTES, rampScale } from './color-scale.js';
import { gridToShade, rampPaint, type Paint, type ShadeOptions, type ShadePlan } from './shade-plan.js';
import { span } from './shared-options.js';

const operation: Operation<ShadePlan> = {
  webgpu: async () => (await import('./shade.gpu.js')).recordShade,
  cpu: async () => (await import('./shade.cpu.js')).recordShade,
};

const paints = (): Promise<typeof import('./paint.js')> => import('./paint.js');

/** A plain grid needs none of the code that colours categories. */
async function paintOf(grid: GridShape, step: ShadeOptions): Promise<Paint> {
  const isPlain = grid.depth === 1 && !grid.categories && !step.colorKey;
  return isPlain ? rampPaint(step) : (await loadOnce(paints)).planPaint(grid, step);
}

/** Turns a grid into an image. */
export const shade = pixelStep({
  op: 'shade',
  options: {
    /** A named map, a list of CSS colours, or one colour whose alpha varies. */
    cmap: defaulted(colormap, ['lightblue', 'darkblue']),
    /** How values are spread over the colours. */
    how: defaulted(choice('eq_hist', 'log', 'cbrt', 'linear'), 'eq_hist'),
    /** Values are clipped to this range. By default it is their own. */
    span: optional(span),
    /**
     * The value that takes the middle colour of a diverging map. The colours then reach equally far to each side, and
     * `how` spreads the distances from it.
     */
    center: optional(number()),
    /** The alpha of filled pixels. */
    alpha: defaulted(number({ min: 0, max: 255, step: 1 }), 255),
    /** The faintest alpha, where alpha carries the value. */
    minAlpha: defaulted(number({ min: 0, max: 255, step: 1 }), 40),
    /** Under eq_hist, keeps a few distinct values away from the faint end. */
    rescaleDiscreteLevels: defaulted(boolean, false),
    /**
     * Colours by category: a palette's name, a list, or an object that names some or all of them. On a grid without
     * categories, colours by numeric code; other codes stay transparent.
     */
    colorKey: optional(colorKey),
    /** The value at which a category has no weight in the mix. By default it is the grid's minimum. */
    colorBaseline: optional(number()),
    /** Which grid of a summary to shade. By default it is the first. */
    grid: optional(text),
  },
  takes: 'grid',
  gives: 'image',
  margin: () => 0,
  operations: [operation],
  async apply(step, { recording, inputs: [input] }) {
    const grid = gridToShade(input, step.grid);
    checkSize(step.op, { ...grid, format: 'floats', depth: 1 }, recording.maxBytes);
    await loadColors(step);
    const plan = { shape: shapeOf(grid), step, paint: await paintOf(grid, step) };
    return storedImage(grid, await recording.record(operation, plan, [grid.store]));
  },
  shading: {
    gridName: (step) => step.grid,
    async scale(step, input) {
      const { mixed }: ShadeOptions = step;
      if (mixed) return categoryScale((await loadOnce(paints)).paintOfCategories(mixed, step), mixed);
      const grid = gridToShade(input, step.grid);
      const paint = await paintOf(grid, step);
      if (paint.kind !== 'ramp') return categoryScale(paint, grid.categories);
      return {
        kind: 'ramp',
        findingsBytes: FINDINGS_BYTES,
        read: (findings) => rampScale(paint, step, new Float64Array(findings)),
      };
    },
    unclipped: () => ({ how: 'linear' as const, span: undefined, center: undefined }),
    async mixer(step, categories) {
      // With any other baseline, a colour's weight is not in proportion to its rows.
      if (step.colorBaseline) return undefined;
      const { colors } = (await loadOnce(paints)).paintOfCategories(categories, step);
      // The default baseline is the lowest cell.
      return { colors, options: { mixed: categories }, needsEmptyCell: step.colorBaseline === undefined };
    },
  },
  wholeLevel: {
    // With a span and a fixed curve, a value has its colour whatever the others are.
    isNeeded: ({ span, how }, isOneLayer) => !isOneLayer || !span || how === 'eq_hist',
    load: async () => (await import('./shade.level.js')).shadeLevel,
  },
});
