// The pipeline that a layer's attributes stand for.
import { NamedColors } from '../../../core/color/named-colors.js';
import { PixelfoldError } from '../../../core/errors.js';
import { checkInput } from '../../../core/input.js';
import { OptionPath } from '../../../core/options/schema.js';
import type { Category } from '../../../core/table/categories.js';
import { isRecord } from '../../../core/util.js';
import { asGiven, type Declaration } from '../../../steps/definition.js';
import { dynspread } from '../../../steps/image/dynspread.js';
import { shade } from '../../../steps/image/shade.js';
import { MAX_SPREAD } from '../../../steps/image/shared-options.js';
import { spread } from '../../../steps/image/spread.js';
import { measuredColumn, type Reduction } from '../../../steps/reductions/reductions.js';
import { definitionNamed, type CheckedStep } from '../../../steps/registry.js';
import { changesUnit, isStep } from '../../../steps/traits.js';
import type { LayerColors } from '../../contracts.js';
import type { Labels } from '../../data/labels.js';
import { optionsFrom } from '../../shared/properties.js';
import { layerShadeSchema } from '../layer-options.js';

/** shade's default runs from light to dark, which on a dark page would hide the densest places. */
const DARK_PAGE_COLORS = ['#2c4a9e', '#4fb4f0', '#f2fbff'];

/** How far `auto` spreads at most, in CSS pixels. */
export const AUTO_SPREAD = 3;

/** What a kind of layer does where its attributes say nothing. */
export interface StepDefaults {
  spread: number | 'auto' | 'none';
  /** Options of the first step, and of `shade`. */
  first?: object;
  shade?: object;
  /** Options of the first step that no attribute changes. */
  fixed?: object;
}

interface LayerDescription {
  name: string;
  /** The step that fills the view. */
  step: Declaration;
  given: Record<string, unknown>;
  input: unknown;
  dark: boolean;
}

/** The steps are for pixels that are `pixelRatio` to a CSS pixel, and have yet to be checked. */
export function layerSteps(
  { name, step, given, input, dark }: LayerDescription,
  defaults: StepDefaults,
  pixelRatio: number,
): unknown[] {
  if (given.steps !== undefined) return given.steps as unknown[];
  const first: Record<string, unknown> = {
    op: step.op,
    ...defaults.first,
    ...optionsFrom(given, step.options),
    ...defaults.fixed,
  };
  if (typeof first.lineWidth === 'number') first.lineWidth *= pixelRatio;
  const [inputSteps, gridSteps] = ['inputSteps', 'gridSteps'].map((option) => {
    const list = given[option] ?? [];
    return Array.isArray(list)
      ? list
      : new OptionPath('invalid-option', name, option).expected('an array of steps', list);
  });
  // The default colours suit the default reduction, and not one that the user has put in its place.
  const hasOtherReduction = given.agg !== undefined && 'agg' in (defaults.first ?? {});
  const shading = {
    op: shade.definition.op,
    rescaleDiscreteLevels: layerShadeSchema.rescaleDiscreteLevels.fallback,
    ...(dark && { cmap: DARK_PAGE_COLORS }),
    ...(!hasOtherReduction && defaults.shade),
    ...optionsFrom(given, shade.definition.options),
  };
  const steps = [...inputSteps, first, ...gridSteps];
  if (!endsInImage(input, steps)) steps.push(shading);
  return [...steps, ...spreading(defaults.spread, pixelRatio)];
}

/** The steps are not checked yet. One that is not known changes nothing here, and is reported later. */
function endsInImage(input: unknown, steps: unknown[]): boolean {
  let isImage = [checkInput(input)].flat()[0].kind === 'image';
  for (const step of steps) {
    const gives = isRecord(step) ? definitionNamed(String(step.op))?.gives : undefined;
    if (gives === 'image' || gives === 'grid') isImage = gives === 'image';
  }
  return isImage;
}

function spreading(radius: StepDefaults['spread'], pixelRatio: number): unknown[] {
  if (radius === 'none' || radius === 0) return [];
  const inPixels = (length: number, most: number): number => Math.min(Math.round(length * pixelRatio), most);
  if (radius === 'auto') return [dynspread({ maxPx: inPixels(AUTO_SPREAD, MAX_SPREAD / 2) })];
  return [spread({ px: inPixels(radius, MAX_SPREAD) })];
}

interface ScaleContext {
  colors: LayerColors;
  labels: Labels;
  reduction?: Reduction;
  categories?: Category[];
}

/** The options that give shading the range of its column, or the range and the colours that it shares with other layers. */
function scaleOptions(
  steps: readonly CheckedStep[],
  given: object,
  { colors, labels, reduction, categories }: ScaleContext,
): object | undefined {
  const palette = 'cmap' in given && typeof given.cmap === 'string' && NamedColors.find(given.cmap);
  if (reduction?.type === 'by' && palette && palette.isPalette) return undefined;
  if (reduction?.type === 'by') return categories && { colorKey: colors.colorKey(categories) };
  // After a step such as normalize, the values are no longer in their column's unit.
  const declared = steps.some(changesUnit) ? undefined : labels.span(measuredColumn(reduction));
  if (colors.name === undefined) return declared && { span: declared };
  if ('how' in given && given.how === 'eq_hist') {
    throw new PixelfoldError(
      'invalid-option',
      'scale: eq_hist ranks each picture on its own, so it cannot be shared. Use log, cbrt or linear.',
    );
  }
  return { how: !reduction || reduction.type === 'count' ? 'log' : 'linear', span: declared ?? colors.span };
}

/** A `shade` that gets options from the layer's colour scale has to be checked again. The other steps stay checked. */
export function withScale(steps: readonly CheckedStep[], context: ScaleContext): { op: string }[] {
  return steps.map((step) => {
    const added = isStep(step, shade) && scaleOptions(steps, asGiven(step), context);
    return added ? { op: step.op, ...added, ...asGiven(step) } : step;
  });
}
